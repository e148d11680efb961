// What the tests of Next.js, Docusaurus, Angular and the two dev servers share.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { WEBPACK_FRAMEWORKS_FOLDER } from '../../scripts/packages.js';
import { expect, expose, panelOf, record } from './dev.js';
import { NO_TELEMETRY, projectBeside } from './installed.js';
import { filesIn, serve } from './serve.js';

export const projectOf = (files: Record<string, string>) => projectBeside(WEBPACK_FRAMEWORKS_FOLDER, files);

/** The path of a command in that folder, though another folder may have the same package. */
export function binOf(name: string) {
  const folder = resolve(WEBPACK_FRAMEWORKS_FOLDER, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return resolve(folder, typeof bin === 'string' ? bin : (Object.values(bin)[0] as string));
}

/** Runs a script with Node to its end. */
export const run = (cwd: string, ...args: string[]): Promise<{ hasFailed: boolean; said: string }> =>
  new Promise((done) => {
    const env = { ...process.env, ...NO_TELEMETRY, NO_UPDATE_NOTIFIER: '1' };
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      done({ hasFailed: !!error, said: stripVTControlCharacters(stdout + stderr) }),
    );
  });

/** The lines that judge a hook. */
export const verdictsIn = (said: string) =>
  said.match(/[✓✗?] +\S+(?= +hooks\/)/g)?.map((line) => line.replace(/ +/, ' '));

export async function serveFolder(folder: string) {
  const { url, close } = await serve(filesIn(folder));
  return { url, stop: close };
}

/** `store` is how it imports the module that has `addTodo`. */
export const reactForm = (store: string) => `import { useEffect, useState } from 'react';
  import { addTodo } from '${store}';
  export default function Form() {
    const [draft, setDraft] = useState('');
    const [todos, setTodos] = useState(['first']);
    const [isReady, setReady] = useState(false);
    useEffect(() => setReady(true), []);
    return <main data-ready={isReady || undefined}>
      <input aria-label="Title" value={draft} onChange={(event) => setDraft(event.target.value)} />
      <button onClick={() => setTodos([...todos, addTodo(draft)])}>Add</button>
      <ul>{todos.map((todo, index) => <li key={index}>{todo}</li>)}</ul>
    </main>;
  }`;

/** A compiler lays it out anew, so the browser has other text than the file. */
export const VENDOR_CART = `const addToCart=sku=>sku;
  if(typeof document==="object")document.addEventListener("click",e=>{if(e.target.id==="buy")addToCart('fern')});export{};`;

/** For a dev server's page that has a button `#buy`, and has imported `VENDOR_CART` from `file`. */
export async function expectExposing(page, file: string) {
  await record(page);
  await page.click('#buy');
  await expose(page, file);
  // The bundler may reload the page once more.
  await expect(async () => {
    await page.click('#buy');
    await expect(panelOf(page)).toContainText('addToCart("fern")', { timeout: 2000 });
  }).toPass({ timeout: 60_000 });
}

export const STORE = `export const addTodo = (title = '') => title.trim();`;
