import { readFileSync } from 'node:fs';
import { build, type Plugin, transform } from 'esbuild';
import { minify } from 'terser';
import { namesFrom, SHORT_NAMES } from './short-names.js';

/** Of the orders tried, these gave the smallest files after gzip. */
const BOOTSTRAP_LETTERS = 'eosinratfpuchdlOywGkSRVLNTgxYzZCBXDFKMAHbQmvUjIEJWPq';
const ADDON_LETTERS = 'ersnatdcloipukEhmQAwfRyUGOLTCxNzKXvqJDbHWFMIjPVgYBZS';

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

/** One browser entry with all that it imports, and the seam's names shortened. */
export async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: 'esm',
    target: 'es2021',
    mangleProps: new RegExp(`^(${Object.keys(SHORT_NAMES).join('|')})$`),
    mangleCache: SHORT_NAMES,
    plugins: [inspectorStaysApart, cssAsText],
  });
  return outputFiles.map((file) => file.text).join('');
}

/** Declarations that share a keyword can be joined, and compress better. esbuild starts each on its own line. */
const withOneKeyword = (code: string): string => code.replace(/^(\s*(?:for \()?)(?:const|var) /gm, '$1let ');

export async function minifiedScript(entry: string): Promise<string> {
  const { code } = await minify(withOneKeyword(await bundle(entry)), {
    ecma: 2020,
    module: true,
    compress: { passes: 3, unsafe_arrows: true, unsafe_methods: true, inline: 1 },
    mangle: { nth_identifier: { get: namesFrom(entry.endsWith('bootstrap.ts') ? BOOTSTRAP_LETTERS : ADDON_LETTERS) } },
    format: { wrap_func_args: false, ascii_only: true },
  });
  // Strict inside the function only, in case a site joins this file to its own.
  return `(()=>{"use strict";${code}})();`;
}
