// From Save hook to one event in production, on a site with a server.
import { writeFileSync } from 'node:fs';
import { minify_sync } from 'terser';
import { PROGRAMS } from '../scripts/programs.js';
import { expect, record, saveHook, test } from './support/dev.js';
import { freePort } from './support/ports.js';
import { CLI, folderWith, readFiles, sitehooks } from './support/scratch.js';
import { addFern, eventsIn, PLAIN_FORM } from './support/stacks.js';

const APP = `const addTodo = (title) => { document.title = title; };
document.querySelector('input + button').addEventListener('click', () => addTodo(document.querySelector('input').value));`;

/** As many do, it loads the minified script only in production. */
const templateWith = (snippet: string) => `<!doctype html><meta charset="utf-8">${snippet}<?= '${PLAIN_FORM}' ?>
<script src="<?= isset($_GET['live']) ? 'app.min.js' : 'app.js' ?>"></script>`;

test('init public, dev, Save hook and build in place, with PHP', { tag: '@stacks' }, async ({ page, start }) => {
  test.skip(!PROGRAMS.PHP.find(), 'PHP is not installed');
  test.slow();
  const cwd = folderWith({ 'public/index.php': '', 'public/app.js': APP, 'public/app.min.js': minify_sync(APP).code });
  const snippet = sitehooks(['init', 'public'], cwd).stdout.match(/^<(script|link).*/gm);
  writeFileSync(`${cwd}/public/index.php`, templateWith(snippet.join('')));
  const php = await start(['-S', `127.0.0.1:${await freePort()}`, '-t', 'public'], { program: 'php', cwd });

  await page.goto((await start([CLI, 'dev', php.url, '--port', '0'], { cwd })).url);
  await record(page);
  await addFern(page);
  await saveHook(page, 'addTodo(', { event: 'todo_added', ticks: ['fern'] });
  expect(sitehooks(['build', 'public', '--in-place'], cwd)).toMatchObject({ status: 0, stderr: '' });

  for (const query of ['', '?live']) {
    await page.goto(`${php.url}/${query}`);
    await addFern(page);
    await expect.poll(() => eventsIn(page)).toEqual([expect.stringMatching(/^todo_added/)]);
  }
  const json = Object.keys(readFiles(cwd)).filter((path) => path.endsWith('.json'));
  expect(json.sort()).toEqual(['journeys/todo-added.json', 'sitehooks.config.json']);
});
