// Knows which of a visit's requests are still on their way.
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Frame, Request } from 'playwright-core';

/** These may never end, or nothing waits for them. */
const ENDLESS_TYPES = ['eventsource', 'websocket', 'media', 'ping', 'prefetch', 'other'];
const POLL_MS = 10;

/** A popup's first request has none yet. */
export function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    return undefined;
  }
}

export class Traffic {
  startedCount = 0;
  private readonly startTimes = new Map<Request, number>();
  private readonly arriving = new Map<Frame | undefined, Request>();

  constructor(context: BrowserContext) {
    context.on('request', (request) => {
      if (ENDLESS_TYPES.includes(request.resourceType())) return;
      this.startedCount++;
      this.startTimes.set(request, performance.now());
    });
    context.on('requestfinished', (request) => this.startTimes.delete(request));
    context.on('requestfailed', (request) => this.startTimes.delete(request));
    context.on('response', (response) => {
      const request = response.request();
      // One whose body is never read does not finish. The probe waits for those that are read.
      if (request.resourceType() === 'fetch') this.startTimes.delete(request);
      if (request.isNavigationRequest()) this.arriving.set(frameOf(request), request);
    });
  }

  /** A request that is older than `limitMs`, such as a long poll, is no longer waited for. */
  async idle(limitMs: number): Promise<void> {
    const end = performance.now() + limitMs;
    const isAwaited = ([request, start]: [Request, number]): boolean =>
      performance.now() - start < limitMs && !frameOf(request)?.isDetached();
    while (performance.now() < end && [...this.startTimes].some(isAwaited)) await sleep(POLL_MS);
  }

  /** The browser may say nothing more of the requests of a page that has been left. */
  onNavigated(frame: Frame): void {
    const page = this.arriving.get(frame);
    if (!this.arriving.delete(frame)) return;
    for (const request of this.startTimes.keys())
      if (request !== page && frameOf(request) === frame) this.startTimes.delete(request);
  }
}
