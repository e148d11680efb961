// Replays journeys with the Recorder's own library, which compares nothing.
import { createRunner, PuppeteerRunnerExtension, parse } from '@puppeteer/replay';
import puppeteer from 'puppeteer-core';
import { CHROMIUM_ARGS, PROGRAMS } from '../../scripts/programs.js';
import { FEATURES_OFF } from '../../src/node/journeys/browser.js';
import { filesIn, serve } from './serve.js';

/** One after another in one browser, each with a fresh profile. */
export async function replayPlainly(folder: string, recordings: string[]): Promise<void> {
  const server = await serve(filesIn(folder));
  const browser = await puppeteer.launch({
    executablePath: PROGRAMS.Chromium.find(),
    args: [...CHROMIUM_ARGS, '--no-sandbox', FEATURES_OFF],
  });
  try {
    for (const recording of recordings) {
      const context = await browser.createBrowserContext({ downloadBehavior: { policy: 'deny' } });
      const page = await context.newPage();
      const flow = parse(JSON.parse(recording.replace(/http:\/\/127\.0\.0\.1:\d+/g, server.url)));
      await (await createRunner(flow, new PuppeteerRunnerExtension(browser, page, { timeout: 30_000 }))).run();
      await context.close();
    }
  } finally {
    await browser.close();
    server.close();
  }
}
