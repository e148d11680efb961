// The docs' line for each library that swaps pages with no load, against the real library.
import { execFileSync } from 'node:child_process';
import { PROGRAMS } from '../scripts/programs.js';
import { examplesIn } from './support/doc-examples.js';
import { expect, test } from './support/fixtures.js';
import { astroProjectWith, node } from './support/installed.js';
import { bundled, PROBE } from './support/pages.js';
import { buildSite, folderWith } from './support/scratch.js';
import { filesIn } from './support/serve.js';

const LINES = examplesIn('docs/phases.md')
  .find(({ heading }) => heading === 'Page transitions')
  .code.split('\n');

const BODY = (next: string) =>
  `<main id="swup"><a id="next" href="/${next}">next</a><button id="act" onclick="draw()">act</button></main>`;

const twoPages = (script: string) =>
  folderWith({
    'index.html': `<!doctype html><head><script src="/library.js"></script></head><body>${BODY('two.html')}</body>`,
    'two.html': `<!doctype html><head><script src="/library.js"></script></head><body>${BODY('')}</body>`,
    'library.js': bundled(script),
  });

/** Each makes a site that calls `draw` when it has drawn a page that came with no load. */
const SITES = {
  Turbo: () => twoPages(`import '@hotwired/turbo'; addEventListener('turbo:render', () => draw());`),
  Swup: () =>
    twoPages(
      `import Swup from 'swup'; addEventListener('DOMContentLoaded', () => new Swup({ animationSelector: false }).hooks.on('content:replace', () => draw()));`,
    ),
  Astro() {
    const astroPage = (next: string) => `---\nimport { ClientRouter } from 'astro:transitions';\n---
      <html><head><meta charset="utf-8"><ClientRouter /></head><body>${BODY(next)}<script is:inline data-astro-rerun>if (location.pathname !== '/') draw();</script></body></html>`;
    const project = astroProjectWith({
      'src/pages/index.astro': astroPage('two/'),
      'src/pages/two.astro': astroPage(''),
    });
    node(project, 'node_modules/astro/astro.js', 'build');
    return `${project}/dist`;
  },
  MkDocs() {
    test.skip(!PROGRAMS.MkDocs.find(), 'MkDocs is not installed');
    const project = folderWith({
      'mkdocs.yml': `site_name: a\nsite_url: http://127.0.0.1/\nplugins: []\ntheme: { name: material, font: false, features: [navigation.instant] }\nextra_javascript: [site.js]`,
      'docs/index.md': BODY('two/'),
      'docs/two.md': BODY(''),
      'docs/site.js': `document$.subscribe(() => location.pathname !== '/' && draw());`,
    });
    execFileSync('mkdocs', ['build', '--quiet'], { cwd: project, stdio: 'pipe' });
    return `${project}/site`;
  },
};

for (const [library, makeSite] of Object.entries(SITES)) {
  const tag = ['Astro', 'MkDocs'].includes(library) ? '@stacks' : [];
  test(`${library}: init and pre hooks run for the next page too, once each`, { tag }, async ({ open, page }) => {
    const hooks = folderWith({
      'init-hooks.js': `const types = ['init', 'pre', 'post']; window.draw = () => {};`,
      'pre-hooks.js': `const isFirstRun = true; for (const type of types) hooks.addAction('draw', say(type), 0, type);`,
      'post-hooks.js': LINES.find((line) => line.includes(`// ${library}`)),
    });
    await page.addInitScript(PROBE);
    await open(filesIn(buildSite(makeSite(), '--hooks', hooks).out));
    await page.waitForLoadState('networkidle');
    await page.evaluate(`log('first page')`);
    await page.click('#next');
    await page.waitForFunction('out.length >= 4');
    await page.click('#act');
    expect(await page.evaluate('[out, reports]')).toEqual([['first page', 'init', 'pre', 'post', 'post'], []]);
  });
}
