// Small pages, served from memory.
import { readFileSync } from 'node:fs';
import type { RequestListener, ServerResponse } from 'node:http';
import { buildSync } from 'esbuild';

/** `log` and `say` collect in `out`, and what the console is told collects in `reports`. */
export const PROBE = `window.out = []; window.reports = [];
window.log = (...values) => { out.push(values.map(String).join(' ')); };
window.say = (text) => () => log(text);
window.tick = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
for (const level of ['error', 'warn']) console[level] = (...parts) => { reports.push(parts.map((part) => { try { return String(part); } catch { return '?'; } }).join(' ')); };
addEventListener('error', (event) => log('uncaught', event.error?.message ?? event.message));
addEventListener('unhandledrejection', (event) => log('unhandled', event.reason?.message));`;

export const inline = (...scripts: string[]) => scripts.map((code) => `<script>${code}</script>`).join('');
export const tags = (...names: string[]) => names.map((name) => `<script src="/${name}.js"></script>`).join('');

const bundles = new Map<string, string>();

/** A package from npm, as a classic script. */
export function bundled(code: string) {
  if (!bundles.has(code))
    bundles.set(
      code,
      buildSync({ stdin: { contents: code, resolveDir: 'e2e' }, bundle: true, write: false, logLevel: 'error' })
        .outputFiles[0].text,
    );
  return bundles.get(code) as string;
}

const OLD_SITE = 'e2e/released/0.1.0/snippet';

const LIBRARIES = {
  '/bootstrap-0.1.0.js': () => /<script.*?>(.*?)<\/script>/.exec(readFileSync(`${OLD_SITE}/index.html`, 'utf8'))[1],
  '/addons-0.1.0.js': () => readFileSync(`${OLD_SITE}/hooks/sitehooks/addons.js`),
  '/probe.js': () => PROBE,
  '/jquery.js': () => readFileSync('node_modules/jquery/dist/jquery.js'),
  '/turbo.js': () => readFileSync('e2e/node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js'),
  '/data-layer-helper.js': () => readFileSync('e2e/node_modules/data-layer-helper/dist/data-layer-helper.js'),
};

const OURS = /^\/(bootstrap|addons|gtm|newrelic|toolbox|plugins|inspector|index)\.js$/;

/** Serves `files`, our own scripts and the libraries. `/held` answers only once `/release` has been asked for. */
export function pagesFrom(files: Record<string, string | (() => string)>, headers = {}): RequestListener {
  const held: ServerResponse[] = [];
  let isReleased = false;
  return (request, response) => {
    const path = (request.url as string).replace(/\?.*/, '');
    isReleased ||= path === '/release';
    if (path === '/held' || path === '/release') {
      held.push(response);
      if (isReleased) for (const each of held.splice(0)) each.end();
      return;
    }
    const found = files[path] ?? LIBRARIES[path] ?? (OURS.test(path) ? readFileSync(`dist${path}`) : undefined);
    const type = path.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(found === undefined ? 404 : 200, { 'content-type': `${type}; charset=utf-8`, ...headers });
    response.end(typeof found === 'function' ? found() : found);
  };
}
