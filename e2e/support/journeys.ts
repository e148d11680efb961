// Writes journeys as the Recorder does, and runs `sitehooks test` on them.
import { execFile } from 'node:child_process';
import { PROGRAMS } from '../../scripts/programs.js';
import { CLI, type Ran } from './scratch.js';

/** Nothing listens there. */
export const RECORDED_AT = 'http://localhost:1';

const on = (selectors: (string | string[])[]): object => ({
  target: 'main',
  selectors: selectors.map((each) => [each].flat()),
});

export const navigate = (path = '/'): object => ({ type: 'navigate', url: RECORDED_AT + path });
export const click = (...selectors: (string | string[])[]): object => ({
  type: 'click',
  ...on(selectors),
  offsetX: 3,
  offsetY: 3,
});
export const follow = (selector: string): object => ({ ...click(selector), assertedEvents: [{ type: 'navigation' }] });
export const change = (selector: string, value: string): object => ({ type: 'change', ...on([selector]), value });
export const press = (key: string): object[] => ['keyDown', 'keyUp'].map((type) => ({ type, target: 'main', key }));

export const journey = (title: string, ...steps: (object | object[])[]): string =>
  JSON.stringify({ title, steps: steps.flat() });

/** For the last argument of `sitehooksTest`. The headless shell is quicker, but few users have it. */
export const inWholeBrowser = (): object => ({ CHROME_PATH: PROGRAMS.Chromium.find() });

/** It does not block, since the caller may be the server. */
export function sitehooksTest(cwd: string, args: string[] = [], more: object = {}): Promise<Ran> {
  const env = { ...process.env, CHROME_PATH: PROGRAMS.HeadlessShell.find() ?? PROGRAMS.Chromium.find(), ...more };
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [CLI, 'test', ...args], { cwd, env }, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
  });
}
