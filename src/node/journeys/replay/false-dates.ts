// One replay has a clock that is years ahead. A real server must not be given that date to store.
import type { BrowserContext, Request } from 'playwright-core';
import { isVendorAddress } from '../../../shared/collectors.js';

/** Its year in any form of date, or its day in seconds or milliseconds. */
function patternFor(date: Date): RegExp {
  const seconds = String(date.getTime()).slice(0, 5);
  return new RegExp(String.raw`(?<!\d)(${date.getUTCFullYear()}(\d{4})?|${seconds}\d{5}(\d{3})?)(?!\d)`);
}

/** The replay may then end early, which one on that day is allowed to. */
export async function withholdFalseDates(context: BrowserContext, clockShiftMs: number): Promise<void> {
  const falseDate = patternFor(new Date(Date.now() + clockShiftMs));
  const mayStoreIt = (request: Request): boolean =>
    request.method() !== 'GET' &&
    falseDate.test(`${request.url()} ${request.postData()}`.replace(/%[\da-f]{2}/gi, ' '));
  await context.route(
    (address) => !isVendorAddress(address),
    (route, request) => (mayStoreIt(request) ? route.abort() : route.fallback()).catch(() => {}),
  );
}
