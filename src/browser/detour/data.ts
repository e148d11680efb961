// A script that reads `location` gets the proxy's address. The proxy puts the site's back in a request, as far as it
// can read one. This does so where it cannot.
import { type DetourSetup, mentions, VERBATIM_PATH, withSitesAddress } from '../../shared/detour.js';
import { at, changeArguments } from './patching.js';

// Kept from the start, so that no hook takes our request for the site's.
const { open, send } = XMLHttpRequest.prototype;

/** It waits for the answer, so that the proxy knows before any form is sent. */
function tellProxy(): void {
  const request = new XMLHttpRequest();
  open.call(request, 'POST', location.origin + VERBATIM_PATH, false);
  send.call(request);
}

export function keepAddressOutOfData({ origin, isVerbatim }: DetourSetup): void {
  let isMeant = isVerbatim;
  const restored = (data: unknown): unknown =>
    typeof data === 'string' && !isMeant ? withSitesAddress(data, location.host, origin) : data;
  changeArguments(window, 'btoa', at(0, restored));
  changeArguments(WebSocket.prototype, 'send', at(0, restored));

  // What is pasted has most likely come from the address bar, where the site's address would have been.
  function onInput(event: Event): void {
    const { inputType, data } = event as InputEvent;
    if (isMeant || inputType !== 'insertText' || !data) return;
    const field = event.composedPath()[0] as HTMLInputElement;
    const typed = field.value?.slice(0, field.selectionEnd ?? undefined) ?? textBeforeCaret();
    isMeant = mentions(typed.slice(-(location.host.length + data.length - 1)), location.host);
    if (isMeant) tellProxy();
  }
  addEventListener('input', onInput, true);
}

function textBeforeCaret(): string {
  const { focusNode, focusOffset } = getSelection() ?? {};
  return focusNode?.textContent?.slice(0, focusOffset) ?? '';
}
