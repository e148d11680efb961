// SvelteKit builds the client code of a page with `csr = false` too, but runs it only after a link from a page with scripts.
import { basename, dirname, join } from 'node:path';
import { isWithin } from '../../engine/paths.js';
import type { Doubt } from '../../engine/seam.js';
import { readText } from '../../engine/text-file.js';
import { isFile } from '../bundler/resolve.js';

const CSR_OPTION = /^\s*export\s+const\s+csr\b[^=\n]*=\s*([^\s;]+)/m;
const OFF_IN_PRODUCTION = ['false', 'dev'];

/** The files that may set a page's options. The first that sets one wins. */
function optionFilesOf(page: string, root: string): string[] {
  const starts = [join(dirname(page), '+page')];
  for (let folder = dirname(page); folder !== root && isWithin(root, folder); folder = dirname(folder))
    starts.push(join(folder, '+layout'));
  return starts.flatMap((start) => ['.js', '.ts', '.server.js', '.server.ts'].map((ending) => start + ending));
}

/** Gives nothing for a file that is no page, or a page that always has its scripts. */
export function doubtAboutPage(path: string, root: string): Doubt | undefined {
  if (basename(path) !== '+page.svelte') return;
  const [csr = ''] = optionFilesOf(path, root)
    .filter(isFile)
    .flatMap((file) => CSR_OPTION.exec(readText(file))?.[1] ?? []);
  if (OFF_IN_PRODUCTION.includes(csr))
    return {
      cause: `its page has csr = ${csr}, so a visitor who opens it directly gets no scripts`,
      remedy: 'Set csr = true for that page, or hook a function of another page',
    };
}
