import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { build, type Plugin, transform } from 'esbuild';
import { type MinifyOptions, minify } from 'terser';
import * as addonLists from '../src/shared/addon-lists.js';

/** The module fetches the inspector only when it is opened. */
const inspectorStaysApart: Plugin = {
  name: 'inspector-stays-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /entries\/inspector\.js$/ }, () => ({ path: './inspector.js', external: true }));
  },
};

/** A page gets these lists as values, without the descriptions that they are made from. */
const addonListsAsValues: Plugin = {
  name: 'addon-lists-as-values',
  setup(bundler) {
    const whole = { depth: null, maxArrayLength: null };
    const lines = Object.entries(addonLists).map(([name, list]) => `export const ${name} = ${inspect(list, whole)};`);
    bundler.onLoad({ filter: /addon-lists\.ts$/ }, () => ({ contents: lines.join('\n') }));
  },
};

const cssAsText: Plugin = {
  name: 'css-as-text',
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path), { loader: 'css', minify: true });
      return { contents: code, loader: 'text' };
    });
  },
};

/** Some code in src/browser/, with all that it imports. */
export async function bundle(code: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: code, resolveDir: 'src/browser' },
    bundle: true,
    write: false,
    format: 'esm',
    // This also turns `const` into `let`, which terser does not.
    minifySyntax: true,
    target: 'es2021',
    plugins: [inspectorStaysApart, addonListsAsValues, cssAsText],
  });
  return outputFiles.map((file) => file.text).join('');
}

const terserOptions = (isCore: boolean): MinifyOptions => ({
  ecma: 2020,
  module: true,
  // The core is in every hooked call, where moving a function to its one caller would make a new closure each time.
  // It also reads properties for their getters' sake, which no add-on does.
  compress: { passes: 3, inline: 1, reduce_funcs: !isCore, pure_getters: !isCore },
  format: { wrap_func_args: false, ascii_only: true },
});

const TERSER_VERSION = JSON.parse(readFileSync('node_modules/terser/package.json', 'utf8')).version;
const CACHE = 'node_modules/.cache/sitehooks';

/** Terser takes most of a build's time, and every run of the tests builds. */
async function minified(code: string, options: MinifyOptions): Promise<string> {
  const key = createHash('sha256')
    .update(JSON.stringify([code, options, TERSER_VERSION]))
    .digest('hex');
  const path = `${CACHE}/${key}`;
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    // Under another name first, so that a build that is cut short leaves no half of a script.
    const partial = `${path}-${process.pid}`;
    writeFileSync(partial, (await minify(code, options)).code as string);
    renameSync(partial, path);
  }
  return readFileSync(path, 'utf8');
}

/** Strict inside the function only, in case a site joins this file to its own. */
export const minifiedScript = async (source: string, isCore: boolean): Promise<string> =>
  `(()=>{"use strict";${await minified(await bundle(source), terserOptions(isCore))}})();`;
