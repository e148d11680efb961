// How long `dev` takes to serve a page after a hook file's edit, against its own start-up.
import { appendFileSync } from 'node:fs';
import { startDev } from '../e2e/support/scratch.js';

export async function timeDev(site: string): Promise<{ startUp: number; afterEdit: number }> {
  const started = performance.now();
  const dev = await startDev([site]);
  /** With its scripts, as a browser would ask for it. */
  const load = async (): Promise<string> => {
    const page = await (await fetch(`${dev.url}p0.html`)).text();
    const urls = Array.from(page.matchAll(/ src="([^"]+)"/g), ([, url = '']) => new URL(url, dev.url));
    return (await Promise.all(urls.map(async (url) => (await fetch(url)).text()))).join('');
  };
  try {
    await load();
    const startUp = performance.now() - started;
    const mark = `edit at ${started}`;
    const edited = performance.now();
    appendFileSync(`${site}/hooks/post-hooks.js`, `\nhooks.addAction('total0_1', () => '${mark}');`);
    if (!(await load()).includes(mark)) throw new Error('dev served the hook file as it was before the edit.');
    return { startUp, afterEdit: performance.now() - edited };
  } finally {
    dev.stop();
  }
}
