import { afterAll, expect, test } from 'vitest';
import { folderWith, readFiles, removeScratch, sitehooks, writeFiles } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

test.each([
  [{}, 'hooks/post-hooks.js', 'hooks/sitehooks/addons.js'],
  [{ '_config.yml': '' }, '_includes/init-hooks.html', 'assets/js/sitehooks/addons.js'],
  [
    { '_config.yml': '\ufeffsource: src\r\nincludes_dir: parts\r\n' },
    'src/parts/init-hooks.html',
    'src/assets/js/sitehooks/addons.js',
  ],
])("run again on %j, it upgrades our files and keeps the owner's", (files, owners, ours) => {
  const site = folderWith(files);
  sitehooks(['init'], site);
  const fresh = readFiles(site);
  expect(Object.keys(fresh)).toEqual(expect.arrayContaining([owners, ours]));
  writeFiles(site, { [owners]: 'mine', [ours]: 'old' });
  expect(sitehooks(['init', site]).stdout).toContain(`upgraded ${ours}`);
  expect(readFiles(site)).toEqual({ ...fresh, [owners]: 'mine' });
});

test('an include in format 1 is upgraded', () => {
  const site = folderWith({
    '_config.yml': '',
    '_includes/sitehooks.html': '{%- comment -%}\nWritten by `sitehooks init` (format 1)',
  });
  expect(sitehooks(['init', site]).stdout).toContain('upgraded _includes/sitehooks.html');
});

test.each([
  [{ '_config.yml': '', '_includes/sitehooks.html': 'mine' }, /was not written by this command/],
  [{ '_config.yml': 'a: [' }, /not valid YAML/],
  [{ '_config.yml': 'source: ../elsewhere' }, /outside/],
  [{ hooks: 'a file' }, /Cannot write/],
])('it refuses %j, and writes nothing', (files, message) => {
  const site = folderWith(files);
  expect(sitehooks(['init', site])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(readFiles(site)).toEqual(files);
});

test.each(['init', 'build', 'check', 'list', 'dev'])('%s has help, and refuses a missing folder', (command) => {
  expect(sitehooks([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: sitehooks ${command}`),
  });
  expect(sitehooks([command, 'missing'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('missing does not exist'),
  });
});
