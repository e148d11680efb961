// Does one step of a journey.
import type { Frame, Page } from 'playwright-core';
import type { Step } from '../../../shared/journey.js';
import { opensPage } from '../../../shared/journey-files.js';
import { withoutQueryOrHash } from '../../rewrite/urls.js';
import { change, click, scroll, waitForElement } from './elements.js';
import type { Visit } from './visit.js';
import { StepError, seconds } from './waiting.js';

/** A journey's own timeout is for finding elements, and is often too short for a page on a busy machine. */
const LOAD_TIMEOUT_MS = 20_000;

function findTarget(visit: Visit, target = 'main'): Frame | undefined {
  if (target === 'main' || !URL.canParse(target)) return visit.mainPage.mainFrame();
  const wanted = visit.addresses.move(target);
  const frames = visit.context.pages().flatMap((page) => page.frames());
  return (
    frames.findLast((frame) => frame.url() === wanted) ??
    frames.findLast((frame) => withoutQueryOrHash(frame.url()) === withoutQueryOrHash(wanted))
  );
}

/** The Recorder goes on calling a tab by the address that it opened with. */
async function frameFor(visit: Visit, step: Step, targets: Map<unknown, Frame>): Promise<Frame> {
  async function find(): Promise<Frame | undefined> {
    const known = targets.get(step.target);
    const target = known && !known.isDetached() ? known : findTarget(visit, step.target);
    if (target) targets.set(step.target, target);
    return (step.frame ?? []).reduce((frame, index) => frame?.childFrames()[index], target);
  }
  return visit.until(find, () => `Timeout: the tab or frame of this step did not open in ${seconds(visit.timeoutMs)}.`);
}

async function navigate(visit: Visit, frame: Frame, url: string): Promise<void> {
  const timeout = Math.max(visit.timeoutMs, LOAD_TIMEOUT_MS);
  const shown = visit.addresses.neutral(url).replace('<site>', '');
  const response = await frame.goto(url, { waitUntil: 'domcontentloaded', timeout }).catch((error: Error) => {
    if (error.name === 'TimeoutError') throw new StepError(`Timeout: ${shown} did not load in ${seconds(timeout)}.`);
    // The page has sent the visitor on at once.
    if (/interrupted by another navigation/.test(error.message)) return null;
    const [cause = error.message] = /net::\w+/.exec(error.message) ?? [];
    const remedy = cause.includes('ERR_CERT_')
      ? 'Its certificate is not trusted. If the site is your own, add --insecure.'
      : 'Check the address, and that its server is running.';
    throw new StepError(`${url} did not open (${cause}). ${remedy}`);
  });
  if (response && response.status() >= 400) visit.errorPages.push(`${shown} answered ${response.status()}`);
}

/** The keyboard has no such key as "é" or "Process". Its text comes with the `change` step that follows. */
async function press(visit: Visit, { keyboard }: Page, type: 'keyDown' | 'keyUp', key: string): Promise<void> {
  await visit.answered(type === 'keyDown' ? keyboard.down(key) : keyboard.up(key)).catch((error: Error) => {
    if (!/Unknown key/.test(error.message)) throw error;
    const isText = [...key].length === 1 || /^(Dead|Process|Unidentified|Compose)$/.test(key);
    if (!isText) throw new StepError(`The key "${key}" cannot be pressed. Mend this step, or take it out.`);
  });
}

async function throttle(page: Page, download: number, upload: number, latency: number): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const speeds = { downloadThroughput: download, uploadThroughput: upload, latency };
  await session.send('Network.enable');
  await session.send('Network.emulateNetworkConditions', { offline: !download && !upload, ...speeds });
}

async function waitForExpression(visit: Visit, frame: Frame, expression: string): Promise<void> {
  let threw = '';
  const holds = (): Promise<boolean> =>
    frame.evaluate(expression).then(Boolean, (error: Error) => {
      threw = ` It threw: ${error.message.split('\n')[0]?.replace('frame.evaluate: ', '')}`;
      return false;
    });
  await visit.until(holds, () => `Timeout: the expression was not true in ${seconds(visit.timeoutMs)}.${threw}`);
}

/** `folder` holds the files that a journey chooses. */
export function stepper(visit: Visit, folder: string): (step: Step) => Promise<void> {
  const targets = new Map<unknown, Frame>();
  return async (step) => {
    const frame = await frameFor(visit, step, targets);
    const page = frame.page();
    page.setDefaultTimeout(visit.patienceMs);
    switch (step.type) {
      case 'navigate':
        return opensPage(step) ? navigate(visit, frame, visit.addresses.move(step.url)) : undefined;
      case 'click':
      case 'doubleClick':
      case 'hover':
        return click(visit, frame, step);
      case 'change':
        return change(visit, frame, step, folder);
      case 'keyDown':
      case 'keyUp':
        return press(visit, page, step.type, step.key);
      case 'scroll':
        return scroll(visit, frame, step.selectors, { x: step.x ?? 0, y: step.y ?? 0 });
      case 'setViewport':
        return page.setViewportSize({ width: Math.round(step.width), height: Math.round(step.height) });
      case 'waitForElement':
        return waitForElement(visit, frame, step);
      case 'waitForExpression':
        return waitForExpression(visit, frame, step.expression);
      case 'emulateNetworkConditions':
        return throttle(page, step.download, step.upload, step.latency);
      case 'close':
        await visit.leave(page);
        return page.close();
    }
  };
}
