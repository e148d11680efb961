import { listen } from '../kit/hooks.js';
import { insist, reportOnce } from '../kit/page.js';
import type { Addon } from '../kit/types.js';
import { trackOwnership } from './ownership.js';
import { createPlugin, type Entry } from './plugin.js';
import type { PluginDefinition } from './types.js';

export const plugins: Addon = (hooks) => {
  if (hooks.use) return;
  const entries = new Map<string, Entry>();
  const asOwner = trackOwnership(hooks.core);

  const unmet = (entry: Entry | undefined): string[] =>
    entry?.requires.filter((name) => !entries.get(name)?.plugin.active) ?? [];

  const reconcile = (): void => {
    for (const entry of entries.values()) {
      const shouldRun = entry.isWanted && !unmet(entry)[0];
      if (shouldRun === entry.isStarted) continue;
      if (shouldRun) entry.start();
      else entry.halt();
      // That may have changed what any other plugin needs.
      reconcile();
    }
  };

  /** `"a" requires "b" requires "c", which is missing.` */
  const reportWait = (name: string, chain: string[] = []): void => {
    const entry = entries.get(name);
    const cause = chain.includes(name) ? 'a cycle' : !unmet(entry)[0] && (entry ? 'not active' : 'missing');
    if (!cause) for (const needed of unmet(entry)) reportWait(needed, [...chain, name]);
    else if (chain[0]) reportOnce(`Plugin "${[...chain, name].join('" requires "')}", which is ${cause}.`);
  };

  /** Until the page has loaded, what is missing may still be on its way. */
  const reportWaiting = (event?: string): void => {
    if (!event && hooks.phase === 'post') for (const name of entries.keys()) reportWait(name);
  };
  listen(hooks.core, reportWaiting);

  hooks.plugin = (name: string) => entries.get(name)?.plugin;
  hooks.use = (definition: PluginDefinition) => {
    const name = definition?.name;
    if (insist(typeof name === 'string' && !entries.has(name), 'a new name', name)) {
      entries.set(name, createPlugin(hooks, definition, asOwner, reconcile));
      reconcile();
      setTimeout(reportWaiting);
    }
    return hooks.plugin(name);
  };
};
