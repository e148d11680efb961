import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { build, type Plugin, transform } from 'esbuild';
import { minify } from 'terser';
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
    target: 'es2021',
    plugins: [inspectorStaysApart, addonListsAsValues, cssAsText],
  });
  return outputFiles.map((file) => file.text).join('');
}

export async function minifiedScript(source: string): Promise<string> {
  const { code } = await minify(await bundle(source), {
    ecma: 2020,
    module: true,
    // Moving a function to its one caller would make a new closure at each call.
    compress: { passes: 3, inline: 1, reduce_funcs: false },
    format: { wrap_func_args: false, ascii_only: true },
  });
  // Strict inside the function only, in case a site joins this file to its own.
  return `(()=>{"use strict";${code}})();`;
}
