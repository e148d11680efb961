// Builds a small site for each case, and opens it before and after.
import { createHash } from 'node:crypto';
import { expect } from '@playwright/test';
import { expectOutput, test } from './cases.js';
import type { Driver } from './drivers.js';
import { PROBE } from './pages.js';
import { buildSite, folderWith, readFiles, sitehooks } from './scratch.js';
import { filesIn } from './serve.js';

export const digest = (text: string, algorithm = 'sha256') =>
  `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;

export const page = (body: string, head = '<meta charset="utf-8">') =>
  `<!doctype html><html><head>${head}<script src="/probe.js"></script></head><body>${body}</body></html>`;

export const APP = '<script src="app.js"></script>';

export interface BuiltCase {
  /** Each gets a hook in pre-hooks.js, which logs its name. */
  hooks?: string[];
  app?: string;
  body?: string;
  files?: Record<string, string | Buffer>;
  args?: string[];
  act?: (driver: Driver) => Promise<unknown>;
  /** What the built site logs. Those lines that start with `>` are what the site logged before. */
  logs: string[];
}

export function runBuiltCases(cases: Record<string, BuiltCase>) {
  for (const [title, { hooks = [], app = '', files, body = APP, args = [], act, logs }] of Object.entries(cases)) {
    test(title, async ({ visit }) => {
      const expectLogs = async (root: string, lines: string[]) => {
        const driver = await visit(filesIn(root));
        await act?.(driver);
        await expectOutput(driver, lines);
      };
      const site = folderWith({
        'index.html': page(body),
        'probe.js': PROBE,
        'app.js': app,
        'hooks/pre-hooks.js': hooks.map((name) => `hooks.addAction('${name}', (name) => log(name));`).join('\n'),
        ...files,
      });
      await expectLogs(
        site,
        logs.filter((line) => line.startsWith('>')),
      );

      const { out } = buildSite(site, '--ignore', 'probe.js', ...args);
      await expectLogs(out, logs);

      // A second build changes nothing. That is the same in every engine.
      if (test.info().project.name !== 'Chromium') return;
      const built = readFiles(out);
      expect(sitehooks(['build', out, '--in-place', '--ignore', 'probe.js', ...args]).status).toBe(0);
      expect(readFiles(out)).toEqual(built);
    });
  }
}
