import { bindArgsAtEnd, unbound } from './bind.js';
import { beginCall, failHook, runActions, runHook } from './dispatch.js';
import { expose } from './expose.js';
import { announce, extend, replan } from './extensions.js';
import { beginPage, latestPhase, trackPhases, waitFor } from './phases.js';
import { settle } from './promises.js';
import { add, addAction, keep, learn } from './register.js';
import { rescanBetweenScripts } from './rescan.js';
import type { BareHooks } from './seam.js';
import { configure } from './settings.js';
import { state } from './state.js';
import { channelOf } from './targets.js';
import type { Phase } from './types.js';
import { page } from './values.js';

/** Gives the page's `hooks`, and makes it if this is the first copy to run. Outside a page it sets no global. */
export const install = (): BareHooks => {
  const present = page.hooks as Partial<BareHooks> | undefined;
  if (present?.core) return present as BareHooks;
  const hooks: BareHooks = {
    addAction,
    addActionEX: addAction,
    bindArgsAtEnd,
    expose: expose as BareHooks['expose'],
    configure,
    waitFor,
    beginPage,
    get phase(): Phase {
      return latestPhase();
    },
    core: {
      state,
      addons: new Map(),
      unbound,
      extend,
      replan,
      channelOf,
      add,
      keep,
      learn,
      beginCall,
      runHook,
      runActions,
      settle,
      failHook,
      announce,
    },
  };
  if (page.document) {
    Object.assign(page, { hooks });
    rescanBetweenScripts();
    trackPhases();
  }
  return hooks;
};
