import { bindArgsAtEnd } from './bind.js';
import { beginCall, runActions, runHook } from './dispatch.js';
import { latestPhase, trackPhases, waitFor } from './phases.js';
import { isAwaitable, settle } from './promises.js';
import { addAction } from './register.js';
import { failHook } from './report.js';
import { rescanBetweenScripts } from './rescan.js';
import type { Host } from './seam.js';
import { configure } from './settings.js';
import { state } from './state.js';
import { channelOf, expose } from './targets.js';
import type { Phase } from './types.js';
import { page } from './values.js';

/** Gives the page's `hooks`, and makes it if this is the first copy to run. Outside a page it sets no global. */
export const install = (): Host => {
  if (page.hooks?.core) return page.hooks;
  const hooks: Host = {
    addAction,
    addActionEX: addAction,
    bindArgsAtEnd,
    expose,
    configure,
    waitFor,
    get phase(): Phase {
      return latestPhase();
    },
    core: Object.assign(state, { channelOf, beginCall, runHook, runActions, isAwaitable, settle, failHook }),
  };
  if (page.document) {
    page.hooks = hooks;
    rescanBetweenScripts();
    trackPhases();
  }
  return hooks;
};
