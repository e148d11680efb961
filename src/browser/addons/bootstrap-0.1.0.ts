// Lets today's add-ons work with a pasted snippet of 0.1.0, whose seam had other members, with one-letter names.
// That bootstrap still registers hooks, wraps functions and follows the phases. We mirror its hooks, and run them.

import { SETTING_KEYS } from '../../shared/addon-lists.js';
import { unbound } from '../core/bind.js';
import { beginCall, failHook, runActions, runHook } from '../core/dispatch.js';
import { announce, extend, pipelineOf, replan } from '../core/extensions.js';
import type { PhaseSet } from '../core/phase-set.js';
import { settle } from '../core/promises.js';
import { report, reportUnknownKeys } from '../core/report.js';
import type { BareHooks, Channel, Core, Hook } from '../core/seam.js';
import { createChannel, type LiveChannel, type LiveHook, type Perform, state } from '../core/state.js';
import type { Handle, HookKind } from '../core/types.js';
import { type Callable, type Dictionary, remember } from '../core/values.js';
import { reportOnce } from './kit/say-once.js';

interface OldChannel {
  readonly name: string;
  readonly fn?: Callable;
  /** Its hooks, by id. */ readonly d: Map<string, OldHook>;
  /** Its root. */ readonly r?: object;
  /** Its route. */ readonly R: PropertyKey[];
  /** Whether it is read-only. */ readonly v?: boolean;
  /** How often it has been called. */ readonly b: number;
  /** The phases of its last call. */ readonly g?: PhaseSet;
  /** The actions that the old core runs. Once this is cleared, it asks for them again. */ s?: OldHook[] | undefined;
  /** Calls the function in the old core's stead. */ z?: Perform;
}

interface OldHook extends Pick<Hook, 'id' | 'priority' | 'type' | 'when' | 'once' | 'await' | 'remove'> {
  /** Its channel. */ readonly o: OldChannel;
  /** Its callback. */ readonly Q: Callable;
  /** Its serial. */ readonly p: number;
  /** Its phases. */ readonly J: PhaseSet;
  /** Its origin. */ readonly N: Error;
  /** How often it has run. */ readonly i: number;
  /** How often it has failed. */ readonly F: number;
}

interface OldCore {
  /** The open phases. */ readonly a: PhaseSet;
  /** The settings. */ readonly e: Dictionary;
  /** The channels that have a name. */ readonly C: Map<string, OldChannel>;
  /** The channels that have hooks. */ readonly l: Set<OldChannel>;
  /** The inspector's element. */ P?: EventTarget | undefined;
  /** Gives a target's channel. */ m(target: unknown): OldChannel | undefined;
  /** Prepares a channel's calls. */ w(channel: OldChannel): void;
  /** Hears the news. */ j(event?: string, hook?: OldHook): void;
  /** Ours: each add-on's file has a copy of this code, and they must share one result. */
  adapted?: Core;
}

/** A member that each of 0.1.0's add-ons put on `hooks`. */
const OLD_ADDONS: Dictionary = {
  toolbox: 'addFilter',
  plugins: 'use',
  gtm: 'gtm',
  newrelic: 'newrelic',
  launcher: 'inspect',
};
/** The old core keeps a function wrapped only while it has a hook. This one is not mirrored. */
const KEEPER_ID = 'sitehooks:keeper';

function adapt(old: OldCore, addAction: (...given: unknown[]) => Handle): Core {
  const channels = new WeakMap<OldChannel, LiveChannel>();
  /** What the hook that is being added has, beyond what the old core knows of. */
  let adding: { kind: HookKind; origin: Error } | undefined;

  const mirrorChannel = (source: OldChannel): LiveChannel =>
    remember(channels, source, () => ({
      ...createChannel(source.name, source.r, source.R),
      callCount: source.b,
      calledIn: source.g,
      get fn() {
        return source.fn;
      },
      get obstacle() {
        return source.v ? 'read-only' : undefined;
      },
    }));

  function mirrorHook(source: OldHook): LiveHook {
    const channel = mirrorChannel(source.o);
    const hook: LiveHook = {
      ...source,
      kind: 'action',
      origin: source.N,
      ...adding,
      channel,
      callback: source.Q,
      serial: source.p,
      phases: source.J,
      runCount: source.i,
      errorCount: source.F,
      isRunning: false,
    };
    adding = undefined;
    channel.hooks.set(hook.id, hook);
    channel.pipeline = undefined;
    return hook;
  }

  function onRemoved({ id, o: source }: OldHook): void {
    const channel = mirrorChannel(source);
    const hook = channel.hooks.get(id) as LiveHook;
    hook.isRemoved = true;
    channel.hooks.delete(id);
    channel.pipeline = undefined;
    announce('onRemoved', hook);
  }

  function onChange(): void {
    state.openPhases = old.a;
    // The old include passed `addons` on, though it was for the include itself.
    const { addons: _, ...settings } = old.e;
    reportUnknownKeys('hooks.configure', settings, SETTING_KEYS, reportOnce);
    announce('onChange');
  }

  old.j = (event, hook) => {
    if (!hook) onChange();
    else if (hook.id === KEEPER_ID) return;
    else if (event === 'added') announce('onAdded', mirrorHook(hook));
    else if (event === 'removed') onRemoved(hook);
  };
  old.w = (source) => {
    source.z = (fn, self, args) => {
      const channel = mirrorChannel(source);
      const call = Object.assign(beginCall(channel, args), { fn, self });
      return runActions(call, pipelineOf(channel).reach(call, args));
    };
  };
  for (const source of [...old.l, ...old.C.values()]) source.s = undefined;
  for (const source of old.l) source.d.forEach(mirrorHook);
  onChange();

  return {
    state: {
      settings: old.e,
      get openPhases() {
        return old.a;
      },
      get named() {
        return new Map(Array.from(old.C, ([name, source]) => [name, mirrorChannel(source)]));
      },
      get watched() {
        return new Set(Array.from(old.l, mirrorChannel));
      },
      get current() {
        return state.current;
      },
    },
    addons: new Map(),
    unbound: { get: (fn: Callable & { M?: Callable }) => unbound.get(fn) ?? fn.M },
    extend(extension) {
      old.P = extension.ownUi ?? old.P;
      extend(extension);
    },
    channelOf(target) {
      const source = old.m(target);
      return source && mirrorChannel(source);
    },
    add(kind, origin, given) {
      adding = { kind, origin };
      const handle = addAction(...given);
      adding = undefined;
      return handle;
    },
    keep: ({ name }: Channel) => void addAction(name, () => {}, { id: KEEPER_ID }),
    replan,
    beginCall,
    runHook,
    runActions,
    settle,
    failHook,
    announce,
  };
}

/** The seam of the page's bootstrap, of whichever release. Gives nothing where add-ons of 0.1.0 have taken it. */
export function coreOf(hooks: BareHooks, addonName: string): Core | undefined {
  if ('extend' in hooks.core) return hooks.core;
  const old = hooks.core as OldCore;
  const hasOldAddons = !old.adapted && Object.values(OLD_ADDONS).some((member) => `${member}` in hooks);
  if (!hasOldAddons) {
    old.adapted ??= adapt(old, hooks.addAction as (...given: unknown[]) => Handle);
    return old.adapted;
  }
  if (`${OLD_ADDONS[addonName]}` in hooks) return;
  const complain = async (): Promise<void> =>
    report(
      `The ${addonName} add-on cannot work beside add-ons of 0.1.0. Run sitehooks init again, and publish its files.`,
    );
  complain();
  // The old `inspect` calls itself until the inspector has replaced it.
  if (addonName === 'inspector') Object.assign(hooks, { inspect: complain });
}
