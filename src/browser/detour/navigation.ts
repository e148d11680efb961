// Keeps the tab at the proxy's address when it follows a link, sends a form, or is sent on by a script.
import type { ToProxy } from './addresses.js';
import { at, changeArguments } from './patching.js';

// Kept from the start, since the site may hook or replace them.
const { setTimeout } = window;
const { getAttribute, setAttribute } = Element.prototype;

export function detourNavigation(toProxy: ToProxy): void {
  /** Only until the browser has read it, since the page's markup may be saved. */
  function redirectBriefly(element: Element | null | undefined, name: string): void {
    const written = element && getAttribute.call(element, name);
    const ours = toProxy(written);
    if (!written || !ours || ours === written) return;
    setAttribute.call(element, name, ours);
    setTimeout(() => getAttribute.call(element, name) === ours && setAttribute.call(element, name, written));
  }

  /** Ahead of the site's listeners, so that a router takes a link for its own, and after them, since they may set one. */
  function around<Type extends keyof WindowEventMap>(
    type: Type,
    listener: (event: WindowEventMap[Type]) => void,
  ): void {
    for (const capture of [true, false]) addEventListener(type, listener, capture);
  }

  function onPress(pressed: unknown[]): void {
    const link = pressed.find((each) => each instanceof HTMLAnchorElement || each instanceof HTMLAreaElement);
    if (!link?.isContentEditable) redirectBriefly(link, 'href');
  }
  for (const type of ['click', 'auxclick', 'contextmenu'] as const)
    around(type, (event) => onPress(event.composedPath()));
  // A link that is made for one download or one new tab is not in the page, so its event does not come by here.
  changeArguments(HTMLElement.prototype, 'click', (args, element) => {
    onPress([element]);
    return args;
  });

  function onSubmit({ target, submitter }: SubmitEvent): void {
    redirectBriefly(target as Element, 'action');
    redirectBriefly(submitter, 'formaction');
  }
  around('submit', onSubmit);
  // That event does not leave a shadow root.
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (this: Element, options) {
    const root = attachShadow.call(this, options);
    root.addEventListener('submit', onSubmit as EventListener, true);
    return root;
  };
  changeArguments(HTMLFormElement.prototype, 'submit', (args, form) => {
    redirectBriefly(form as Element, 'action');
    return args;
  });

  changeArguments(window, 'open', at(0, toProxy));
  for (const name of ['pushState', 'replaceState']) changeArguments(History.prototype, name, at(2, toProxy));

  // `location` cannot be patched, so this is the only way to learn that a script has set it.
  window.navigation?.addEventListener('navigate', (event) => {
    const { url } = event.destination;
    const ours = toProxy(url);
    if (ours === url || !event.cancelable || event.formData) return;
    event.preventDefault();
    location[event.navigationType === 'replace' ? 'replace' : 'assign'](ours);
  });
}
