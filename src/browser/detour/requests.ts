// Sends what a script asks of its own site through the proxy.
import type { ToProxy } from './addresses.js';
import { at, changeArguments } from './patching.js';

const WRITTEN_SCRIPT = /(<script\b[^>]*?\ssrc=["']?)([^\s"'>]+)/gi;

export function detourRequests(toProxy: ToProxy): void {
  const first = at(0, toProxy);
  for (const name of ['fetch', 'Request', 'EventSource', 'WebSocket', 'Worker', 'SharedWorker'])
    changeArguments(window, name, first);
  changeArguments(XMLHttpRequest.prototype, 'open', at(1, toProxy));
  changeArguments(Navigator.prototype, 'sendBeacon', first);
  changeArguments(window.ServiceWorkerContainer?.prototype, 'register', first);

  const loaders = [
    [HTMLScriptElement, 'src'],
    [HTMLIFrameElement, 'src'],
    [HTMLImageElement, 'src'],
    [HTMLLinkElement, 'href'],
  ] as const;
  // What is in an editor is the owner's text.
  const mayChange = (element: unknown): boolean => !(element as HTMLElement).isContentEditable;
  for (const [{ prototype }, name] of loaders)
    changeArguments(prototype, name, (args, element) => (mayChange(element) ? first(args, element) : args));
  changeArguments(Element.prototype, 'setAttribute', (args, element) =>
    loaders.some(([kind, name]) => element instanceof kind && args[0] === name) && mayChange(element)
      ? at(1, toProxy)(args, element)
      : args,
  );

  const inMarkup = (text: unknown): unknown =>
    typeof text === 'string' ? text.replace(WRITTEN_SCRIPT, (_, start, url) => start + toProxy(url)) : text;
  for (const name of ['write', 'writeln']) changeArguments(Document.prototype, name, (args) => args.map(inMarkup));
}
