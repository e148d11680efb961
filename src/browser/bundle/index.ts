// Does for a bundle what our tags do for a page, in the same order.
import type { Bundle } from '../../shared/bundle.js';
import { keepCalls } from '../catch-up/keeper.js';
import { holdLoading } from '../core/phases.js';
import type { BareHooks } from '../core/seam.js';
import { page } from '../core/values.js';
import { bundlesRunOn, installFromModule } from './install.js';
import { placeHooks, runScript } from './scripts.js';
import { isInStepWithPage, whenScriptsHaveCome } from './timing.js';

/** Call this ahead of the bootstrap, so that `then` comes before it closes a phase. */
function afterSitesCode(isInStep: boolean, then: () => void): void {
  if (isInStep) addEventListener('DOMContentLoaded', then, { capture: true, once: true });
  else {
    const release = holdLoading();
    whenScriptsHaveCome(() => {
      then();
      release();
    });
  }
}

export function startBundle(bundle: Bundle): void {
  const run = (scripts: Bundle['addons']): void => {
    for (const script of scripts) runScript(script, bundle.base);
  };
  const present = (page.hooks as Partial<BareHooks> | undefined)?.core;
  if (present && (bundlesRunOn(present)?.has(bundle.version) ?? true)) {
    // Our tags, or another copy of this module, have brought the hook files. The snippet brings no dev tools.
    if (!present.addons?.has('inspector')) run(bundle.tools);
    return;
  }

  const isInStep = !bundle.startsLate && isInStepWithPage();
  // Otherwise the wait may be long, so only code that needs it gets it.
  const waits = isInStep || bundle.lateNeedsSite;
  afterSitesCode(isInStep, () => {
    if (waits) run(bundle.late);
    // The hooks that it has added get their calls in a microtask.
    if (keeper) queueMicrotask(keeper.stop);
  });
  const { core, configure } = installFromModule();
  bundlesRunOn(core)?.add(bundle.version);
  placeHooks(core);
  if (bundle.settings) configure(bundle.settings);
  core.learn?.(bundle.handlings);
  run([...bundle.addons, ...bundle.tools, ...bundle.early, ...(waits ? [] : bundle.late)]);
  const keeper = waits && bundle.lateTargets.length ? keepCalls(core) : undefined;
  keeper?.awaitTargets(bundle.lateTargets);
}
