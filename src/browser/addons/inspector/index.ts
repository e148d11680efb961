import { listen } from '../kit/hooks.js';
import type { Addon } from '../kit/types.js';
import { Finder } from './finder.js';
import { button } from './panel/dom.js';
import { createHost } from './panel/host.js';
import { createPanel, type Panel } from './panel/panel.js';
import { startRecording } from './recorder.js';

const REFRESH_MS = 250;

/** What `sitehooks dev` gives the inspector, through `hooks.inspect.forDev`. */
export interface DevSetup {
  /** Each function's name, with its `file:line`. */
  readonly places: [string, string][];
  /** The tab that was open before the page reloaded. */
  readonly tab: string | null;
  onTab(tab: string | null): void;
}

export const inspector: Addon = (hooks) => {
  if (hooks.inspect?.forDev) return;
  const finder = new Finder(hooks.core);
  const places = new Map<string, string>();
  let dev: DevSetup | undefined;
  let shadow: ShadowRoot | undefined;
  let panel: Panel | undefined;
  let isRefreshDue = false;

  function refreshSoon(): void {
    if (isRefreshDue || !panel?.frame.isConnected) return;
    isRefreshDue = true;
    setTimeout(() => {
      // Cleared last, so that calls made by our own drawing do not ask for more.
      if (panel?.frame.isConnected) panel.refresh();
      isRefreshDue = false;
    }, REFRESH_MS);
  }

  const recorder = startRecording(hooks, finder, refreshSoon);
  const opener = button(
    { class: 'launcher', 'aria-label': 'Open the sitehooks inspector', onclick: () => open('') },
    'sitehooks',
  );
  listen(hooks.core, (event) => event && refreshSoon());

  function show(shown: HTMLElement): void {
    if (!shadow?.isConnected) shadow = createHost();
    hooks.core.ownUi = shadow.host;
    for (const each of [opener, panel?.frame]) each?.remove();
    shadow.append(shown);
  }

  function close(): void {
    finder.setRecording(false);
    panel?.frame.remove();
    if (!dev) return;
    dev.onTab(null);
    show(opener);
    opener.focus();
  }

  function open(tab: string): void {
    panel ??= createPanel({ ...recorder, hooks, finder, places }, close, (title) => dev?.onTab(title));
    show(panel.frame);
    panel.select(tab);
  }

  hooks.inspect = async (): Promise<void> => open('');
  hooks.inspect.forDev = (setup: DevSetup): void => {
    dev = setup;
    for (const [name, place] of setup.places) places.set(name, place);
    if (setup.tab) open(setup.tab);
    else if (!panel?.frame.isConnected) show(opener);
  };
};
