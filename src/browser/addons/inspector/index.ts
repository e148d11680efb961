import { serviceOf } from '../kit/addons.js';
import { ORDER } from '../kit/order.js';
import type { Addon } from '../kit/types.js';
import type { ToolboxService } from '../toolbox/types.js';
import { Finder } from './finder.js';
import { button } from './panel/dom.js';
import { createHost } from './panel/host.js';
import { createPanel, type Panel } from './panel/panel.js';
import { startRecording } from './recorder.js';
import type { DevSetup } from './types.js';

const REFRESH_MS = 250;

/** The toolbox must be on the page first, since the panel shows what that says of each hook. */
export const inspector: Addon<undefined, 'inspector'> = {
  name: 'inspector',
  create(core, hooks) {
    const shadow = createHost();
    const finder = new Finder(core, shadow.host);
    const places = new Map<string, string>();
    const toolbox = serviceOf(core, 'toolbox') as ToolboxService;
    let dev: DevSetup | undefined;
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

    const recorder = startRecording(core, hooks, finder, refreshSoon);
    const opener = button(
      { class: 'launcher', 'aria-label': 'Open the sitehooks inspector', onclick: () => open('') },
      'sitehooks',
    );
    core.extend({
      order: ORDER.inspector,
      ownUi: shadow.host,
      onAdded: refreshSoon,
      onRemoved: refreshSoon,
      onError: refreshSoon,
    });

    function show(shown: HTMLElement): void {
      // Outside <body>, which a site may replace, or transform so that nothing in it can be fixed.
      if (!shadow.isConnected) document.documentElement.append(shadow.host);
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
      panel ??= createPanel({ ...recorder, core, toolbox, finder, places }, close, (title) => dev?.onTab(title));
      show(panel.frame);
      panel.select(tab);
    }

    function startForDev(setup: DevSetup): void {
      dev = setup;
      for (const [name, place] of setup.places) places.set(name, place);
      if (setup.tab) open(setup.tab);
      else if (!panel?.frame.isConnected) show(opener);
    }

    return { api: undefined, service: { open: () => open(''), startForDev } };
  },
};
