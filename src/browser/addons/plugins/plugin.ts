// One plugin's life: configured, installed or upgraded, set up, stopped.
import { insist, report } from '../../core/report.js';
import type { Core } from '../../core/seam.js';
import type { Handle, HookKind } from '../../core/types.js';
import { isAwaitable, isFunction } from '../../core/values.js';
import { serviceOf } from '../kit/addons.js';
import { allHooks, fire } from '../kit/hooks.js';
import type { Ownership } from './ownership.js';
import { isOlder, type Stored, storeFor } from './storage.js';
import type { Options, Plugin, PluginDefinition } from './types.js';

type Step = 'setup' | 'install' | 'upgrade' | 'deactivate' | 'uninstall';

export interface Entry {
  readonly plugin: Plugin;
  readonly requires: string[];
  /** Should run, as soon as what it requires does. */
  isWanted: boolean;
  /** From the start of its install until it stops. */
  isStarted: boolean;
  start(): void;
  halt(): void;
}

/** `reconcile` starts and stops plugins to match what is wanted. */
export function createPlugin(
  core: Core,
  definition: PluginDefinition,
  { asOwner, ownerOf }: Ownership,
  reconcile: () => void,
): Entry {
  const { name, version = 1 } = definition;
  const store = storeFor(name);
  const made = new Map<string, unknown>();
  let services = definition.services;
  /** What an install or an upgrade has saved. It is written only if that succeeds. */
  let draft: Stored | undefined;

  function setWanted(isWanted: boolean): void {
    entry.isWanted = isWanted;
    reconcile();
  }

  /** Runs one of the definition's functions, which may be async. If it fails, the plugin stops. */
  function attempt(step: Step, onDone = (): void => {}, fromVersion?: Stored['version']): void {
    const onError = (error: unknown): void => {
      report(`Plugin "${name}" failed in ${step}, and is off. Mend it:`, error);
      draft = undefined;
      if (entry.isStarted) setWanted(false);
    };
    let result: unknown;
    try {
      result = asOwner(name, () => definition[step]?.(plugin, fromVersion));
    } catch (error) {
      onError(error);
      return;
    }
    if (isAwaitable(result)) result.then(onDone, onError);
    else onDone();
  }

  function setUp(): void {
    if (draft) store.write(draft);
    draft = undefined;
    if (!entry.isStarted || plugin.active) return;
    attempt('setup', () => {
      plugin.active = entry.isStarted;
      if (plugin.active) fire(core, `plugin:${name}:loaded`, plugin);
      reconcile();
    });
  }

  const adderOf =
    (kind: HookKind) =>
    (...given: unknown[]): Handle => {
      const origin = new Error();
      if (kind !== 'action' && !serviceOf(core, 'toolbox'))
        report(`Plugin "${name}" adds a hook that only the toolbox can run. Load toolbox.js or addons.js.`);
      const handle = asOwner(name, () => core.add(kind, origin, given));
      // Its async code may go on after it has been stopped.
      if (!entry.isStarted) handle.remove();
      return handle;
    };

  const plugin: { -readonly [Key in keyof Plugin]: Plugin[Key] } = {
    name,
    active: false,
    options: { ...definition.options },
    addAction: adderOf('action'),
    addActionEX: adderOf('action'),
    addFilter: adderOf('filter'),
    addAround: adderOf('around'),
    addErrorAction: adderOf('error'),
    service(id) {
      const make: unknown = services?.[id];
      insist(make !== undefined, `service() of plugin "${name}"`, 'the name of one of its services', id);
      if (!isFunction(make)) return make;
      if (!made.has(id)) made.set(id, make(plugin));
      return made.get(id);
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
      const config = { ...offered, ...serviceOf(core, 'toolbox')?.applyFilters(`plugin:${name}:config`, offered) };
      plugin.options = config.options;
      services = config.services;
      made.clear();
      entry.isWanted = entry.isStarted = !config.stop;
      if (config.stop) return;

      const isNew = stored === null && (definition.install || definition.upgrade);
      if (isNew || (stored && isOlder(stored.version, version))) {
        draft = { version, options: { ...stored?.options } };
        attempt(isNew ? 'install' : 'upgrade', setUp, stored?.version);
      } else setUp();
    },
    halt() {
      const wasActive = plugin.active;
      plugin.active = entry.isStarted = false;
      if (wasActive) attempt('deactivate');
      for (const hook of allHooks(core)) if (ownerOf(hook) === name) hook.remove();
    },
  };
  return entry;
}
