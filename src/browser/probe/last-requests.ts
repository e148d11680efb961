// The browser does not show the command a request that a page makes as it is left, so those are dealt with here.
import { isVendorAddress } from '../../shared/collectors.js';
import { attempt, intercept } from './natives.js';
import type { Notebook } from './notebook.js';

export function guardLastRequests(notebook: Notebook): void {
  function mayGo(method: string, given: unknown, body: unknown): boolean {
    const address = attempt(() => new URL(given instanceof Request ? given.url : String(given), document.baseURI));
    if (address && isVendorAddress(address)) return false;
    const text = typeof body === 'string' || body instanceof URLSearchParams ? String(body) : '';
    if (address && notebook.isLeaving) notebook.add({ type: 'request', method, address: address.href, body: text });
    return true;
  }

  intercept(Navigator.prototype, 'sendBeacon', (args, real) => !mayGo('POST', args[0], args[1]) || real(...args));
  intercept(window, 'fetch', (args, real) => {
    const { method = 'GET', body } = (args[1] ?? {}) as RequestInit;
    return mayGo(method, args[0], body) ? real(...args) : Promise.resolve(new Response(''));
  });
  const source = Object.getOwnPropertyDescriptor(HTMLImageElement.prototype, 'src') as PropertyDescriptor;
  intercept(source, 'set', ([address], real) => (!notebook.isLeaving || mayGo('GET', address, '')) && real(address));
  Object.defineProperty(HTMLImageElement.prototype, 'src', source);
  intercept(XMLHttpRequest.prototype, 'open', ([method, address, ...rest], real) =>
    real(method, !notebook.isLeaving || mayGo(String(method), address, '') ? address : 'data:,', ...rest),
  );
}
