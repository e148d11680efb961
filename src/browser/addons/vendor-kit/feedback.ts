// A hook on the network that reports to a vendor would report the vendors' own requests, without end.
import { VENDOR_REQUESTS } from '../../../shared/addon-lists.js';
import type { Call, Channel, Core } from '../../core/seam.js';
import { isObject, page } from '../../core/values.js';
import { allHooks, valueAt } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';

function isVendorUrl(given: unknown): boolean {
  try {
    const url = new URL(given instanceof Request ? given.url : String(given), document.baseURI);
    const hasAll = (keys: readonly string[]): boolean => keys.every((key) => url.searchParams.has(key));
    return VENDOR_REQUESTS.some(
      ({ address, queries }) => address.test(url.hostname + url.pathname) && (!queries || queries.some(hasAll)),
    );
  } catch {
    return false;
  }
}

const keyOf = ({ route }: Channel): PropertyKey | undefined => route[route.length - 1];
const ownerOf = ({ root, route }: Channel): unknown => valueAt(root, route.slice(0, -1));

/** Gives a test for whether the code that is running now was set off by a vendor's own request. */
export function guardAgainstFeedback(core: Core): () => boolean {
  const xhrPrototype = page.XMLHttpRequest?.prototype;
  const urlOfXhr = new WeakMap<object, unknown>();
  let isNotingUrls = false;

  /** Only `open` is told where a request goes. It is patched, since a hook would show in the owner's lists. */
  function noteUrlsIfNeeded({ channel }: { channel: Channel }): void {
    if (isNotingUrls || !xhrPrototype || channel.route.length < 1) return;
    const owner = ownerOf(channel);
    if (owner !== xhrPrototype && !(owner instanceof XMLHttpRequest)) return;
    isNotingUrls = true;
    xhrPrototype.open = new Proxy(xhrPrototype.open, {
      apply(open, request, args) {
        if (isObject(request)) urlOfXhr.set(request, args[1]);
        return Reflect.apply(open, request, args);
      },
    });
  }

  function urlOf({ channel, self, args }: Call): unknown {
    const key = keyOf(channel);
    if (self instanceof XMLHttpRequest) return key === 'open' ? args[1] : urlOfXhr.get(self);
    if (key === 'sendBeacon' && self === navigator) return args[0];
    if (key === 'fetch' && ownerOf(channel) === page) return args[0];
  }

  core.extend({ order: ORDER.vendors, onAdded: noteUrlsIfNeeded });
  allHooks(core).forEach(noteUrlsIfNeeded);

  return () => {
    // A hook may also have left a listener on a request, which reports later.
    const urls = [urlOfXhr.get(page.event?.target as object)];
    for (let call = core.state.current; call; call = call.outer) urls.push(urlOf(call));
    return urls.some((url) => url !== undefined && isVendorUrl(url));
  };
}
