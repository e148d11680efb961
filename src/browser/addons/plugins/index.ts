import { insist, report } from '../../core/report.js';
import { isNear } from '../kit/near.js';
import { ORDER } from '../kit/order.js';
import { reportOnce } from '../kit/say-once.js';
import type { Addon } from '../kit/types.js';
import { trackOwnership } from './ownership.js';
import { createPlugin, type Entry } from './plugin.js';
import type { Plugin, PluginDefinition, PluginsApi } from './types.js';

const DEFINITION_KEYS: (keyof PluginDefinition)[] = [
  'name',
  'version',
  'requires',
  'options',
  'services',
  'setup',
  'install',
  'upgrade',
  'deactivate',
  'uninstall',
];

/** A definition may have members of its own, so only those that look like ours are reported. */
function reportSlips(definition: PluginDefinition): void {
  for (const key of Object.keys(definition)) {
    const meant =
      !DEFINITION_KEYS.some((known) => known === key) && DEFINITION_KEYS.find((known) => isNear(key, known));
    if (meant) report(`Plugin "${definition.name}" has an unknown key "${key}". Did you mean "${meant}"?`);
  }
}

export const plugins: Addon<PluginsApi, 'plugins'> = {
  name: 'plugins',
  create(core, hooks) {
    const entries = new Map<string, Entry>();
    const ownership = trackOwnership(core);

    const unmetOf = (entry: Entry): string[] => entry.requires.filter((name) => !entries.get(name)?.plugin.active);

    function reconcile(): void {
      for (const entry of entries.values()) {
        const shouldRun = entry.isWanted && !unmetOf(entry).length;
        if (shouldRun === entry.isStarted) continue;
        if (shouldRun) entry.start();
        else entry.halt();
        // That may have changed what any other plugin needs.
        reconcile();
      }
    }

    /** Follows what `name` requires down to the cause. `waiting` are the plugins that led here. */
    function reportWait(name: string, waiting: string[]): void {
      const entry = entries.get(name);
      const chain = [...waiting, name];
      const say = (cause: string): void => reportOnce(`Plugin "${chain.join('" requires "')}", which is ${cause}.`);
      if (!entry) say('missing. Load it, or take it out of requires');
      else if (waiting.includes(name)) say('a cycle. Take one of them out of requires');
      else if (unmetOf(entry).length) for (const needed of unmetOf(entry)) reportWait(needed, chain);
      else if (waiting.length) say('not active. Activate it');
    }

    /** Until the page has loaded, what is missing may still be on its way. */
    function reportWaiting(): void {
      if (hooks.phase === 'post') for (const name of entries.keys()) reportWait(name, []);
    }
    core.extend({ order: ORDER.plugins, onChange: reportWaiting });

    const plugin = (name: string): Plugin | undefined => entries.get(name)?.plugin;

    function use(definition: PluginDefinition): Plugin | undefined {
      const name = definition?.name;
      if (insist(typeof name === 'string' && !entries.has(name), 'A plugin', 'a new name', name)) {
        reportSlips(definition);
        entries.set(name, createPlugin(core, definition, ownership, reconcile));
        reconcile();
        setTimeout(reportWaiting);
      }
      return plugin(name);
    }

    // A plugin's options and services have whatever types its definition gave them.
    return { api: { plugin, use: use as PluginsApi['use'] }, service: { ownerOf: ownership.ownerOf } };
  },
};
