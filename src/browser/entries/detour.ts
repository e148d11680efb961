// Runs first in pages at the proxy's address. The proxy sets the variable ahead of this text.
import type { DetourSetup } from '../../shared/detour.js';
import { keepCookiesOf, presentAsSameOrigin, toProxyFrom } from '../detour/addresses.js';
import { keepAddressOutOfBytes } from '../detour/data.js';
import { detourNavigation } from '../detour/navigation.js';
import { noteDirectLoad, noteTyping } from '../detour/notes.js';
import { detourRequests } from '../detour/requests.js';

declare const sitehooksDetour: DetourSetup;

const HAS_RUN = Symbol.for('sitehooks.detour');

document.currentScript?.remove();
// A library that swaps pages may run the next one's scripts.
if (!(HAS_RUN in window)) {
  Object.defineProperty(window, HAS_RUN, {});
  const toProxy = toProxyFrom(sitehooksDetour.hosts);
  detourRequests(toProxy, sitehooksDetour.origin);
  detourNavigation(toProxy);
  presentAsSameOrigin(sitehooksDetour.hosts);
  keepCookiesOf(sitehooksDetour.origin);
  keepAddressOutOfBytes(window, sitehooksDetour.origin, noteTyping(sitehooksDetour));
  noteDirectLoad(sitehooksDetour.hosts);
}
