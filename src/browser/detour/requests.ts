// Sends what a script asks of its own site through the proxy.
import type { ToProxy } from './addresses.js';
import { at, changeArguments } from './patching.js';

const WRITTEN_SCRIPT = /(<script\b[^>]*?\ssrc=["']?)([^\s"'>]+)/gi;

/** Those that a page and a worker both have. `scope` is where `fetch` is defined. */
function detourFetching(toProxy: ToProxy, scope: object): void {
  const first = at(0, toProxy);
  changeArguments(scope, 'fetch', first);
  for (const name of ['Request', 'EventSource', 'WebSocket', 'Worker', 'SharedWorker'])
    changeArguments(globalThis, name, first);
  changeArguments(globalThis.XMLHttpRequest?.prototype, 'open', at(1, toProxy));
  changeArguments(globalThis.Cache?.prototype, 'add', first);
  changeArguments(
    globalThis.Cache?.prototype,
    'addAll',
    at(0, (all) => Array.from(all as unknown[], toProxy)),
  );
}

export function detourWorkerRequests(toProxy: ToProxy, scope: object): void {
  detourFetching(toProxy, scope);
  changeArguments(scope, 'importScripts', (args) => args.map(toProxy));
}

export function detourRequests(toProxy: ToProxy, origin: string): void {
  const first = at(0, toProxy);
  detourFetching(toProxy, window);
  changeArguments(Navigator.prototype, 'sendBeacon', first);
  changeArguments(window.ServiceWorkerContainer?.prototype, 'register', first);

  const loaders = [
    [HTMLScriptElement, 'src'],
    [HTMLIFrameElement, 'src'],
    [HTMLImageElement, 'src'],
    [HTMLLinkElement, 'href'],
    [HTMLMediaElement, 'src'],
  ] as const;
  /** An editor's content is the owner's text. A picture may get into one, so the proxy must be able to undo the change. */
  function loadedBy(element: unknown): (address: unknown) => unknown {
    const mustBeExact = !(element instanceof HTMLScriptElement || element instanceof HTMLLinkElement);
    const mayChange = (address: unknown): boolean =>
      !(element as HTMLElement).isContentEditable && (!mustBeExact || String(address).startsWith(`${origin}/`));
    return (address) => (mayChange(address) ? toProxy(address) : address);
  }
  for (const [{ prototype }, name] of loaders)
    changeArguments(prototype, name, (args, element) => args.map(loadedBy(element)));
  changeArguments(Element.prototype, 'setAttribute', (args, element) =>
    loaders.some(([kind, name]) => element instanceof kind && args[0] === name)
      ? at(1, loadedBy(element))(args, element)
      : args,
  );

  const inMarkup = (text: unknown): unknown =>
    typeof text === 'string' ? text.replace(WRITTEN_SCRIPT, (_, start, url) => start + toProxy(url)) : text;
  for (const name of ['write', 'writeln']) changeArguments(Document.prototype, name, (args) => args.map(inMarkup));
}
