// One plugin's life: configured, installed or upgraded, set up, stopped.
import { adder, allHooks, fireNamed } from '../kit/hooks.js';
import { insist, isFunction, report } from '../kit/page.js';
import type { Host, Untyped } from '../kit/types.js';
import type { AsOwner } from './ownership.js';
import { type Stored, storeFor } from './storage.js';
import type { Options, PluginDefinition } from './types.js';

const ADDERS = ['addAction', 'addActionEX', 'addFilter', 'addAround', 'addErrorAction'];

export interface Entry {
  readonly plugin: Untyped;
  readonly requires: string[];
  /** Should run, as soon as what it requires does. */
  isWanted: boolean;
  /** From the start of its install until it stops. */
  isStarted: boolean;
  start(): void;
  halt(): void;
}

/** `reconcile` starts and stops plugins to match what is wanted. */
export const createPlugin = (
  hooks: Host,
  definition: PluginDefinition,
  asOwner: AsOwner,
  reconcile: () => void,
): Entry => {
  const { core } = hooks;
  const { name, version = 1 } = definition;
  const store = storeFor(name);
  let made: Options = {};
  let services = definition.services;
  /** What an install or an upgrade has saved. It is written only if that succeeds. */
  let draft: Stored | undefined;

  const setWanted = (isWanted: boolean): void => {
    entry.isWanted = isWanted;
    reconcile();
  };

  /** Runs one of the definition's functions, which may be async. If it fails, the plugin stops. */
  const attempt = (
    step: 'setup' | 'install' | 'upgrade' | 'deactivate' | 'uninstall',
    onDone = (): void => {},
    ...args: unknown[]
  ): void => {
    const onError = (error: unknown): void => {
      report(`Plugin "${name}" failed in ${step}:`, error);
      draft = undefined;
      if (entry.isStarted) setWanted(false);
    };
    let result: Untyped;
    try {
      result = asOwner(name, () => (definition[step] as Untyped)?.(plugin, ...args));
    } catch (error) {
      onError(error);
      return;
    }
    if (core.isAwaitable(result)) result.then(onDone, onError);
    else onDone();
  };

  const setUp = (): void => {
    if (draft) store.write(draft);
    draft = undefined;
    if (!entry.isStarted || plugin.active) return;
    attempt('setup', () => {
      plugin.active = entry.isStarted;
      if (plugin.active) fireNamed(core, `plugin:${name}:loaded`, plugin);
      reconcile();
    });
  };

  const plugin: Untyped = {
    name,
    active: false,
    options: { ...definition.options },
    service(id: string): unknown {
      const make = services?.[id];
      if (!isFunction(make)) return insist(make, `a service of "${name}"`, id);
      made[id] ??= make(plugin);
      return made[id];
    },
    saveOptions(changes: Options): boolean {
      // Read afresh, since another tab may have saved.
      const stored = draft ?? store.read() ?? { version, options: {} };
      stored.options = { ...stored.options, ...changes };
      plugin.options = { ...plugin.options, ...changes };
      return !!draft || store.write(stored);
    },
    activate: () => setWanted(true),
    deactivate: () => setWanted(false),
    uninstall(): void {
      setWanted(false);
      attempt('uninstall', () => store.write(null));
    },
  };

  for (const method of ADDERS) {
    plugin[method] = adder(core, (...args) => {
      const handle = asOwner(name, () => hooks[method](...args));
      // Its async code may go on after it has been stopped.
      if (!entry.isStarted) handle.remove();
      return handle;
    });
  }

  const entry: Entry = {
    plugin,
    requires: [definition.requires ?? []].flat(),
    isWanted: true,
    isStarted: false,
    start() {
      const stored = store.read();
      const offered = {
        options: { ...definition.options, ...stored?.options },
        services: { ...definition.services },
        stop: false,
      };
      const config = { ...offered, ...hooks.applyFilters?.(`plugin:${name}:config`, offered) };
      plugin.options = config.options;
      services = config.services;
      made = {};
      entry.isWanted = entry.isStarted = !config.stop;
      if (config.stop) return;

      const isNew = stored === null && (definition.install || definition.upgrade);
      if (isNew || (stored && stored.version < version)) {
        draft = { version, options: { ...stored?.options } };
        attempt(isNew ? 'install' : 'upgrade', setUp, stored?.version);
      } else setUp();
    },
    halt() {
      const wasActive = plugin.active;
      plugin.active = entry.isStarted = false;
      if (wasActive) attempt('deactivate');
      for (const hook of allHooks(core)) if (hook.ownedBy === name) hook.remove();
    },
  };
  return entry;
};
