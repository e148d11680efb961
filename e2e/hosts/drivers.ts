// Takes a case's site through one host, and gives what a user would see of it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { ask } from '../support/dev.js';
import { astroProjectWith, NO_TELEMETRY, projectWith } from '../support/installed.js';
import { freePort } from '../support/ports.js';
import { CLI, folderWith, readFiles } from '../support/scratch.js';
import { filesIn, serve } from '../support/serve.js';
import { ASTRO, bundlerProject, VITE } from '../support/stacks.js';
import type { Case } from './cases.js';

export interface Outcome {
  /** The process has ended with an error. */
  readonly hasFailed: boolean;
  said(): string;
  /** A file of the site's, by its address. */
  get?(path: string): Promise<Buffer>;
  /** The site's own code, as a browser gets it. */
  code?(): Promise<string>;
}

/** `atEnd` takes what is to be done when the test is over. */
export type Driver = (given: Case, atEnd: (stop: () => void) => void) => Promise<Outcome>;

const APP = 'const addTodo = () => 1; const clearAll = () => 2; globalThis.kept = [addTodo, clearAll];';

const under = (folder: string, files = {}) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [join(folder, path), content]));

const pageOf = ({ head = '' }: Case, tag: string) =>
  `<!doctype html><html><head><meta charset="utf-8">${head}<title>Todos</title></head><body>${tag}</body></html>`;

/** The case's files. `sources` and `published` are the folders for its scripts and for its other page. */
function filesOf(given: Case, sources: string, published: string, more = {}) {
  const {
    config,
    hooks = { 'post-hooks.js': `hooks.addAction('addTodo', () => {});` },
    code = '',
    beside,
    other,
  } = given;
  return {
    'sitehooks.config.json': JSON.stringify({ ...more, ...config }),
    ...under('hooks', hooks),
    ...under(sources, { 'app.js': APP + code, ...beside }),
    ...under(published, other && { 'other.html': other.bytes }),
  };
}

const folderFiles = (given: Case, site = 'site', config = {}) => ({
  ...filesOf(given, site, site, config),
  // Each script has a tag, since the proxy learns of an import only when a browser follows it.
  [join(site, 'index.html')]: pageOf(
    given,
    ['app.js', ...Object.keys(given.beside ?? {})]
      .map((name) => (name.endsWith('.js') ? `<script type="module" src="/${name}"></script>` : ''))
      .join(''),
  ),
});

function launch(cwd: string, args: string[], program = process.execPath) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...NO_TELEMETRY } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  return { child, said: () => stripVTControlCharacters(output), ended: once(child, 'close') };
}

async function built(cwd: string, args: string[], out: string): Promise<Outcome> {
  const { said, ended } = launch(cwd, args);
  const [status] = await ended;
  const folder = join(cwd, out);
  const isSitesOwn = (path: string) => path.endsWith('.js') && !/(^|\/)(site)?hooks\//.test(path);
  const scripts = () =>
    Object.entries(existsSync(folder) ? readFiles(folder) : {}).filter(([path]) => isSitesOwn(path));
  return {
    hasFailed: status !== 0,
    said,
    get: async (path) => readFileSync(join(folder, path.replace(/\?.*/, '').replace(/^\/$/, 'index.html'))),
    code: async () => scripts().join('\n'),
  };
}

async function served(given: Case, cwd: string, args: string[], sources: string, atEnd): Promise<Outcome> {
  const port = await freePort();
  const { child, said, ended } = launch(cwd, [...args, '--port', port]);
  atEnd(() => child.kill());
  const isUp = new Promise((resolve) => child.stdout.on('data', () => said().includes(`:${port}`) && resolve(true)));
  if ((await Promise.race([isUp, ended])) !== true) return { hasFailed: true, said };
  const get = async (path: string) =>
    (
      await ask(`http://127.0.0.1:${port}`, path.replace(/^(?!\/)/, '/'), {
        accept: /\.js\b/.test(path) ? '*/*' : 'text/html',
      })
    ).bytes;
  const scripts = ['app.js', ...Object.keys(given.beside ?? {})].filter((name) => name.endsWith('.js'));
  // Some servers know of a page only once it is opened.
  await get('/');
  return {
    hasFailed: false,
    said,
    get,
    code: async () => (await Promise.all(scripts.map((name) => get(sources + name)))).join('\n'),
  };
}

export const build: Driver = (given) =>
  built(folderWith(folderFiles(given)), [CLI, 'build', 'site', '--out', 'out'], 'out');

export const check: Driver = async (given) => {
  const { hasFailed, said } = await built(folderWith(folderFiles(given)), [CLI, 'check', 'site'], 'site');
  return { hasFailed, said };
};

export const dev: Driver = (given, atEnd) =>
  served(given, folderWith(folderFiles(given)), [CLI, 'dev', 'site'], '/', atEnd);

export const proxy: Driver = async (given, atEnd) => {
  const project = folderWith(folderFiles(given));
  const site = await serve(filesIn(join(project, 'site')));
  atEnd(site.close);
  return served(given, project, [CLI, 'dev', site.url], '/', atEnd);
};

export const jekyll: Driver = async (given) => {
  const files = folderFiles(given, 'source', { site: '_site', out: '_site' });
  const project = folderWith({ ...files, '_config.yml': 'source: source' });
  await launch(project, ['build', '--quiet'], 'jekyll').ended;
  return built(project, [CLI, 'build'], '_site');
};

/** For a plugin that leaves pages to another step. */
export const bundler =
  (recipe): Driver =>
  async (given) => {
    const project = bundlerProject(recipe, { ...filesOf(given, 'src', 'public'), 'src/main.js': `import './app.js';` });
    return { ...(await built(project, ['build.js'], 'dist')), get: undefined };
  };

const viteProject = (given: Case) =>
  projectWith(
    {
      ...filesOf(given, 'src', 'public'),
      'index.html': pageOf(given, '<script type="module" src="/src/app.js"></script>'),
      'vite.config.js': `import sitehooks from 'sitehooks/vite'; export default { plugins: [sitehooks({ inject: true })] };`,
    },
    'vite',
  );

export const viteBuild: Driver = (given) => built(viteProject(given), [VITE, 'build'], 'dist');
export const viteDev: Driver = (given, atEnd) =>
  served(given, viteProject(given), [VITE, '--host', '127.0.0.1'], '/src/', atEnd);

const astroProject = (given: Case) =>
  astroProjectWith({
    ...filesOf(given, 'src', 'public'),
    'src/pages/index.astro': pageOf(
      { ...given, head: given.head?.replaceAll('<script', '<script is:inline') },
      `<script>import '../app.js';</script>`,
    ),
    'astro.config.js': `import sitehooks from 'sitehooks/astro';
      export default { integrations: [sitehooks()], devToolbar: { enabled: false }, vite: { build: { assetsInlineLimit: 0 } } };`,
  });

export const astroBuild: Driver = (given) => built(astroProject(given), [ASTRO, 'build'], 'dist');
export const astroDev: Driver = (given, atEnd) =>
  served(given, astroProject(given), [ASTRO, 'dev', '--host', '127.0.0.1'], '/src/', atEnd);
