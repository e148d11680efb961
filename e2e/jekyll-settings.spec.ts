// Which `_config.yml` speaks for a folder.
import { ask, expect, test } from './support/dev.js';
import { folderWith, readFiles, sitehooks } from './support/scratch.js';

const PAGE = '<!doctype html><script src="app.js"></script>';
const SETTINGS = 'sitehooks:\n  consent: pending\n';

for (const [name, site, files, applies, warning = /^$/] of [
  ['its own', '_site', { '_config.yml': SETTINGS }, true],
  ['one that names it', 'out/www', { '_config.yml': `${SETTINGS}destination: out/www` }, true],
  ['one in docs/, run from above', '_site', { 'docs/_config.yml': SETTINGS }, true],
  ['one with no other output', 'public', { '_config.yml': SETTINGS }, true],
  [
    'one whose assets it has',
    'public',
    { 'docs/_config.yml': SETTINGS, 'docs/assets/a.css': '', 'public/assets/a.css': '' },
    true,
  ],
  ["a manual's", 'public', { 'docs/_config.yml': SETTINGS, 'docs/index.md': '' }, false],
  [
    'one that builds elsewhere',
    'public',
    { '_config.yml': SETTINGS, '_site/index.html': '' },
    false,
    /not used.*"destination"/,
  ],
])
  test(`a folder ${applies ? 'takes' : 'does not take'} the settings of ${name}`, () => {
    const project = folderWith({ ...files, [`${site}/index.html`]: PAGE, 'hooks/post-hooks.js': '' });
    expect(sitehooks(['build', site, '--in-place'], project)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(warning),
    });
    expect(/data-configure="[^"]*pending/.test(readFiles(project)[`${site}/index.html`])).toBe(applies);
  });

for (const [baseurl, linked] of [
  ['/blog', '/blog/'],
  ['/blog', '/preview/'],
])
  test(`with baseurl ${baseurl}, dev serves a site whose links start ${linked} there`, async ({ dev, page }) => {
    const project = folderWith({
      '_config.yml': `baseurl: ${baseurl}`,
      '_site/index.html': `<!doctype html><script src="${linked}app.js"></script>`,
      '_site/app.js': 'const start = () => {}; start();',
      '_site/hooks/pre-hooks.js': `hooks.addAction('start', () => { document.title = 'hooked'; });`,
    });
    const url = await dev(`${project}/_site`);
    expect([new URL(url).pathname, (await ask(url, '/')).location]).toEqual([linked, linked]);
    await page.goto(url);
    await expect(page).toHaveTitle('hooked');
  });

test('defer says where to set it for a page with the include', () => {
  const include = '<script data-sitehooks data-configure="null"></script><script src="/assets/js/sitehooks/addons.js"';
  const said = (rest) => {
    const site = folderWith({ 'index.html': `<!doctype html>${include}${rest}></script>`, 'hooks/post-hooks.js': '' });
    return sitehooks(['build', site, '--in-place', '--defer']).stderr;
  };
  expect([said(''), said(' defer')]).toEqual([expect.stringMatching(/index\.html has the include.*_config\.yml/), '']);
});
