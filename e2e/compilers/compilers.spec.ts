// Each toolchain builds the same modules without our plugin and with it. The page must do the same, and each hook must run.
import { readFileSync } from 'node:fs';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { expect, test } from '../support/fixtures.js';
import { node, projectWith, saidBy } from '../support/installed.js';
import { buildSite, readFiles, writeFiles } from '../support/scratch.js';
import { filesIn } from '../support/serve.js';
import type { Sample } from './samples.js';
import { LIBRARIES, TOOLCHAINS, type Toolchain } from './toolchains.js';

const PAGE = '<!doctype html><title>Samples</title><script src="main.js"></script>';
const MARKED = `export const fail = (): never => { throw new Error('marker'); }; window.samples.fail = () => typeof fail;`;

function projectFor({ tools, script, samples, compilerOptions, isCommonJs }: Toolchain) {
  const names = new Set(samples.flatMap(({ calls }) => calls));
  const hasTypes = samples.some(({ file }) => /\.tsx?$/.test(file));
  const files = [...samples, ...(hasTypes ? [{ file: 'marked.ts', code: MARKED }] : [])];
  const options = { strict: true, target: 'es2022', module: 'esnext', moduleResolution: 'bundler', jsx: 'react' };
  const more = { sourceMap: true, skipLibCheck: true, types: [], lib: ['es2022', 'dom'], ...compilerOptions };
  return projectWith(
    {
      ...(isCommonJs && { 'package.json': '{}' }),
      'build.mjs': `const [outDir, ours] = process.argv.slice(2); ${script}`,
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...options, ...more }, include: ['src'] }),
      'src/globals.d.ts': `interface Window { samples: Record<string, () => unknown> }
        declare module 'react'; declare module 'react-dom'; declare module 'react-dom/client';
        declare namespace JSX { interface IntrinsicElements { [tag: string]: object } }`,
      'src/start.js': 'window.samples = {};',
      'src/main.js': ['start.js', ...files.map(({ file }) => file)].map((file) => `import './${file}';`).join('\n'),
      ...Object.fromEntries(files.map(({ file, code }) => [`src/${file}`, code])),
      'hooks/pre-hooks.js': [...names, ...(hasTypes ? ['fail'] : [])]
        .map((name) => `hooks.addAction('${name}', () => calls.push('${name}'));`)
        .join('\n'),
    },
    ...tools,
    ...LIBRARIES,
  );
}

const runSamples = (page) =>
  page.evaluate(async () => {
    const results = {};
    for (const [name, run] of Object.entries(window.samples)) results[name] = await run();
    return results;
  });

function originOfMarker(folder: string) {
  const { 'main.js': code, 'main.js.map': map } = readFiles(folder);
  const above = code.slice(0, code.search(/['"`]marker/)).split('\n');
  const { source, line, column } = originalPositionFor(new TraceMap(map), {
    line: above.length,
    column: above.at(-1).length,
  });
  return { file: source?.replace(/.*\//, ''), line, column };
}

for (const [name, toolchain] of Object.entries(TOOLCHAINS))
  test(`${name} builds what it built without us`, { tag: '@stacks' }, async ({ open, page }) => {
    test.setTimeout(240_000);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.addInitScript('window.calls = []');
    const project = projectFor(toolchain);
    const calls = toolchain.samples.flatMap((sample) => sample.calls);
    node(project, 'build.mjs', 'plain');
    writeFiles(project, { 'plain/index.html': PAGE });
    await open(filesIn(`${project}/plain`));
    const expected = await runSamples(page);
    expect([errors, Object.keys(expected).length >= toolchain.samples.length]).toEqual([[], true]);

    await test.step('with the plugin', async () => {
      node(project, 'build.mjs', 'hooked', 'ours');
      writeFiles(project, { 'hooked/index.html': PAGE });
      await open(filesIn(`${project}/hooked`));
      expect(errors).toEqual([]);
      // Only the bundle can have brought `hooks`.
      await page.evaluate(readFileSync(`${project}/hooks/pre-hooks.js`, 'utf8'));
      expect(await runSamples(page)).toEqual(expected);
      expect(await page.evaluate('calls')).toEqual(calls);
      if ('fail' in expected) expect(originOfMarker(`${project}/hooked`)).toEqual(originOfMarker(`${project}/plain`));
    });

    if (toolchain.alsoAsFolder)
      await test.step('with sitehooks build on the plain output', async () => {
        await open(filesIn(buildSite(`${project}/plain`, '--hooks', `${project}/hooks`, '--strict').out));
        expect(await runSamples(page)).toEqual(expected);
        expect([errors, await page.evaluate('calls')]).toEqual([[], calls]);
      });
  });

const SUBCLASS: Sample = {
  file: 'subclass.ts',
  code: `class Shelf { size: number; constructor(size: number) { this.size = size; } }
    class Rack extends Shelf { rows = 2; constructor(size: number) { super(size); } }
    window.samples.subclass = () => ({ ...new Rack(1) });`,
  calls: [],
};

for (const [name, useDefineForClassFields, size] of [
  ['Vite', true, 5],
  ['Vite', false, 1],
  ['Rollup with its TypeScript plugin', false, 5],
] as const)
  test(`${name}, with useDefineForClassFields ${useDefineForClassFields}: an around hook changes what super gets, or a warning says why not`, {
    tag: '@stacks',
  }, async ({ open, page }) => {
    test.setTimeout(240_000);
    const project = projectFor({
      ...TOOLCHAINS[name],
      samples: [SUBCLASS],
      compilerOptions: { useDefineForClassFields },
    });
    const hook = `hooks.addAround('Rack', (next) => next([5]));`;
    writeFiles(project, { 'hooks/pre-hooks.js': hook });
    const said = saidBy(project, 'build.mjs', 'hooked', 'ours');
    writeFiles(project, { 'hooked/index.html': PAGE });
    await open(filesIn(`${project}/hooked`));
    await page.addScriptTag({ path: 'dist/toolbox.js' });
    await page.evaluate(hook);
    expect((await runSamples(page)).subclass).toEqual({ size, rows: 2 });
    expect(said.includes('An around hook on Rack (src/subclass.ts:2) starts after its super(…) call')).toBe(size === 1);
  });
