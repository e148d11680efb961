// Servers that end with their test, and the steps that a person takes in the inspector.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import { test as base, expect } from './fixtures.js';
import { NO_TELEMETRY } from './installed.js';
import { startDev } from './scratch.js';

export const test = base.extend({
  dev: async ({ context: _ }, use) => {
    const servers = [];
    await use(async (...args) => servers[servers.push(await startDev(args)) - 1].url);
    for (const server of servers) server.stop();
  },
  /** Runs a script with Node, or another program, until it has printed its address. */
  start: async ({ context: _ }, use) => {
    const children = [];
    await use(
      async (
        args: string[],
        { cwd = '.', program = process.execPath, ready = /http:\/\/127[\w.:/]+/, env = {} } = {},
      ) => {
        const child = spawn(program, args, { cwd, env: { ...process.env, ...NO_TELEMETRY, ...env } });
        let output = '';
        const said = () => stripVTControlCharacters(output);
        children.push(child);
        for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
        await expect.poll(said, { timeout: 120_000 }).toMatch(ready);
        return { url: ready.exec(said())[0].replace(/\/$/, ''), said, stop: () => child.kill() };
      },
    );
    for (const child of children) child.kill();
  },
});

/** Sends the path as it is, which `fetch` would tidy. With a body, it is a POST. */
export async function ask(url: string, path: string, headers = {}, sent?: string) {
  const [response] = await once(request(url, { path, headers, method: sent ? 'POST' : 'GET' }).end(sent), 'response');
  const bytes = await buffer(response);
  const { statusCode: status } = response;
  return { status, bytes, body: String(bytes), headers: response.headers, location: response.headers.location };
}

export const panelOf = (page) => page.getByRole('region', { name: 'sitehooks inspector' });
export const rowsOf = (page) => panelOf(page).locator('.card').first().locator('.ran');

/** For a button among the panel's results. Playwright repeats a click if a redraw replaces its button, though the panel has had it. */
export const pressOnce = (button) => button.press('Enter');

/** With no hook yet, the panel opens on Find. */
export async function record(page) {
  await page.getByRole('button', { name: 'Open the sitehooks inspector' }).click();
  await page.getByRole('button', { name: 'Record' }).click();
}

/** Presses Find's button for a skipped file, and waits for the reload. */
export const expose = (page, file: string) =>
  Promise.all([page.waitForEvent('load'), pressOnce(page.getByRole('button', { name: `Expose ${file}` }))]);

/** Fills in the form of the first row that has `name`, and waits for the reload. */
export async function saveHook(page, name: string, { event = 'it_happened', ticks = [], kind = 'GTM event' } = {}) {
  await pressOnce(
    rowsOf(page).filter({ hasText: name }).first().getByRole('button', { name: 'Save hook', exact: true }),
  );
  await page.getByLabel('Event name').fill(event);
  await page.getByRole('radio', { name: kind }).check();
  for (const tick of ticks) await page.getByRole('checkbox', { name: tick }).first().check();
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Save', exact: true }).click()]);
  await expect(panelOf(page).locator('.saved')).toContainText('waiting', { timeout: 60_000 });
}

export { expect };
