import { readFileSync } from 'node:fs';
import { build, type Plugin, transform } from 'esbuild';
import { minify } from 'terser';

/** The module fetches the inspector only when it is opened. */
const inspectorStaysApart: Plugin = {
  name: 'inspector-stays-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /entries\/inspector\.js$/ }, () => ({ path: './inspector.js', external: true }));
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

/** One browser entry with all that it imports. */
export async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: 'esm',
    target: 'es2021',
    plugins: [inspectorStaysApart, cssAsText],
  });
  return outputFiles.map((file) => file.text).join('');
}

export async function minifiedScript(entry: string): Promise<string> {
  const { code } = await minify(await bundle(entry), {
    ecma: 2020,
    module: true,
    // Moving a function to its one caller would make a new closure at each call.
    compress: { passes: 3, inline: 1, reduce_funcs: false },
    format: { wrap_func_args: false, ascii_only: true },
  });
  // Strict inside the function only, in case a site joins this file to its own.
  return `(()=>{"use strict";${code}})();`;
}
