import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const GTAG = '<!doctype html><script async src="https://www.googletagmanager.com/gtag/js?id=G-1"></script>';
const MODE = `hooks.configure({ gtm: { mode: 'gtag' } });`;
const ADVICE = expect.stringMatching(/sends nothing from index\.html.*mode: 'gtag'/);

function check(files: object) {
  const site = folderWith({
    'index.html': GTAG,
    'app.js': 'function save() {}',
    'hooks/post-hooks.js': `hooks.gtm.track('save', 'saved');\nfireGTMTag({ event: 'seen' });`,
    ...files,
  });
  const { hooks, warnings } = JSON.parse(sitehooks(['check', '.', '--json'], site).stdout);
  return [hooks[0].status, hooks[0].message, warnings];
}

test.each([{}, { 'hooks/init-hooks.js': `// ${MODE}` }])('with only gtag.js, check names the mode: %j', (files) => {
  expect(check(files)).toEqual(['unverified', ADVICE, [ADVICE]]);
});

test.each([
  { 'hooks/init-hooks.js': MODE },
  { 'index.html': `${GTAG}<script>dataLayer.push({ 'gtm.start': Date.now() });</script>` },
  { 'consent.js': `load('/metrics/?id=GTM-ABC123');` },
  { 'index.html': '<!doctype html><p>Paste /gtag/js here.' },
])('it says nothing of a site with %j', (files) => {
  expect(check(files)).toEqual(['ok', expect.any(String), []]);
});
