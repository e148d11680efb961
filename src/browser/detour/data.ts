// A script that reads `location` gets the proxy's address. The proxy puts the site's back in a request, as far as it
// can read one. This does so earlier, where a text becomes bytes that may be signed, packed or sent as a file.
import { withSitesAddress } from '../../shared/detour.js';
import { at, changeArguments } from './patching.js';

/** `scope` is where `btoa` is defined. `isMeant` says whether the proxy's address is to stay. */
export function keepAddressOutOfBytes(scope: object, origin: string, isMeant: () => boolean): void {
  const restored = (data: unknown): unknown =>
    typeof data === 'string' && !isMeant() ? withSitesAddress(data, location.host, origin) : data;
  changeArguments(scope, 'btoa', at(0, restored));
  changeArguments(TextEncoder.prototype, 'encode', at(0, restored));
  changeArguments(WebSocket.prototype, 'send', at(0, restored));
  changeArguments(globalThis, 'Blob', (args) => {
    const [parts, options] = args as [unknown, BlobPropertyBag?];
    // A worker or a frame that is made of it must find its way to the proxy.
    const mayRun = /script|html/i.test(options?.type ?? '');
    return Array.isArray(parts) && !mayRun ? [parts.map(restored), options] : args;
  });
}
