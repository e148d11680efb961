import { serviceOf } from '../kit/addons.js';
import { allHooks } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';
import type { Addon } from '../kit/types.js';
import type { ToolboxService } from '../toolbox/types.js';
import { Copier } from './copier.js';
import { DevLink } from './dev-link.js';
import { Finder, type Known } from './finder.js';
import { idleHookCounter } from './idle-hooks.js';
import { createEnclosure } from './panel/enclosure.js';
import { createOpener } from './panel/opener.js';
import { createPanel, type Panel } from './panel/panel.js';
import { startRecording } from './recorder.js';
import type { DevSetup } from './types.js';

const REFRESH_MS = 250;

/** The toolbox must be on the page first, since the panel shows what that says of each hook. */
export const inspector: Addon<undefined, 'inspector'> = {
  name: 'inspector',
  create(core, hooks) {
    // These come first, since a hooked built-in may be called, and recorded, while the rest is made.
    let panel: Panel | undefined;
    let isRefreshDue = false;
    const dev: DevLink = new DevLink((work) => recorder.unnoticed(work), refreshSoon);
    const enclosure = createEnclosure();
    const toolbox = serviceOf(core, 'toolbox') as ToolboxService;
    const copier = new Copier(core);
    const knownOf = (name: string): Known | undefined => dev.functions.get(name);
    const finder = new Finder(core, copier, enclosure.element, knownOf, refreshSoon);
    const recorder = startRecording(core, hooks, finder, copier, refreshSoon);
    const countIdleHooks = idleHookCounter(core, toolbox);
    const opener = createOpener((hasWarning) => {
      open(allHooks(core).length ? (hasWarning ? 'Hooks' : '') : 'Find').focus();
    });

    function refreshSoon(): void {
      if (isRefreshDue || !(dev.isConnected || panel?.frame.isConnected)) return;
      isRefreshDue = true;
      setTimeout(() => {
        if (dev.isConnected) opener.showWarnings(countIdleHooks());
        if (panel?.frame.isConnected) panel.refresh();
        // Cleared last, so that calls made by our own drawing do not ask for more.
        isRefreshDue = false;
      }, REFRESH_MS);
    }

    function close(): void {
      finder.stop();
      enclosure.show(dev.isConnected ? opener.button : undefined);
      panel?.makeRoom();
      dev.remember({ tab: undefined });
      dev.forgetSaved();
      opener.button.focus();
    }

    function open(tab: string): Panel {
      panel ??= createPanel({ ...recorder, core, toolbox, finder, copier, dev }, close, (title) =>
        dev.remember({ tab: title }),
      );
      enclosure.show(panel.frame);
      panel.makeRoom();
      panel.select(tab);
      return panel;
    }

    /** It takes no focus, which the page may want for itself. */
    function showForDev(): void {
      const { tab } = dev.earlier;
      if (tab) open(tab);
      else if (!panel?.frame.isConnected) enclosure.show(opener.button);
      dev.learn();
    }

    function startForDev(setup: DevSetup): void {
      dev.connect(setup);
      finder.handlers.watch();
      const { recording, exposed } = dev.earlier;
      if (recording || exposed) {
        finder.start(exposed ? undefined : recording);
        dev.learn();
      }
      addEventListener('pagehide', () =>
        dev.remember({ recording: finder.isRecording ? finder.recording() : undefined }),
      );
      if (document.readyState === 'loading') addEventListener('DOMContentLoaded', showForDev, { once: true });
      else showForDev();
    }

    core.extend({
      order: ORDER.inspector,
      ownUi: enclosure.element,
      onAdded: refreshSoon,
      onRemoved: refreshSoon,
      onError: refreshSoon,
    });
    return { api: undefined, service: { open: () => open('').focus(), startForDev } };
  },
};
