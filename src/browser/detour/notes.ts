// Tells the proxy what only the page can know.
import { type DetourSetup, mentions, NOTE_PATH, type Note } from '../../shared/detour.js';

// Kept from the start, so that no hook takes our request for the site's.
const { open, send } = XMLHttpRequest.prototype;

function tellProxy(note: Note, { waits }: { waits: boolean }): void {
  const request = new XMLHttpRequest();
  open.call(request, 'POST', `${location.origin}${NOTE_PATH}?${new URLSearchParams(note)}`, !waits);
  send.call(request);
}

function textBeforeCaret(): string {
  const { focusNode, focusOffset } = getSelection() ?? {};
  return focusNode?.textContent?.slice(0, focusOffset) ?? '';
}

/** What it gives says whether the proxy's address is meant as it stands in this page. */
export function noteTyping({ origin, isVerbatim }: DetourSetup): () => boolean {
  let isMeant = isVerbatim;
  // What is pasted has most likely come from the address bar, where the site's address would have been.
  function onInput(event: Event): void {
    const { inputType, data } = event as InputEvent;
    if (isMeant || inputType !== 'insertText' || !data) return;
    const field = event.composedPath()[0] as HTMLInputElement;
    const typed = field.value?.slice(0, field.selectionEnd ?? undefined) ?? textBeforeCaret();
    isMeant = mentions(typed.slice(-(location.host.length + data.length - 1)), location.host, origin);
    // The proxy must know before any form is sent.
    if (isMeant) tellProxy({ typed: 'yes' }, { waits: true });
  }
  addEventListener('input', onInput, true);
  return () => isMeant;
}

export function noteDirectLoad(hosts: string[]): void {
  const observer = new PerformanceObserver((list) => {
    for (const { name } of list.getEntries()) {
      const [, host = '', path = ''] = /^https?:\/\/([^/]+)([^?#]*)/.exec(name) ?? [];
      if (!hosts.includes(host)) continue;
      observer.disconnect();
      return tellProxy({ loaded: path }, { waits: false });
    }
  });
  observer.observe({ type: 'resource' });
}
