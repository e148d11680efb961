import type { Channel, Core } from '../../core/seam.js';
import { finishEvent, isDue, ofKind } from '../kit/hooks.js';
import { filterAwaited, runFilters } from './filters.js';
import { requireChannel } from './targets.js';
import type { EventsApi } from './types.js';

export interface Events {
  readonly api: EventsApi;
  /** A channel stands here once for each async run that has not finished, the latest first. */
  readonly asyncRuns: readonly Channel[];
}

export function createEvents(core: Core): Events {
  const asyncRuns: Channel[] = [];

  async function fireInTurn(
    channel: Channel,
    args: unknown[],
    withFilters: boolean,
    start?: unknown,
  ): Promise<unknown> {
    const call = core.beginCall(channel, args);
    // The phase is judged at the call, however long the hooks take.
    const due = call.hooks.filter((hook) => isDue(core, hook));
    let value = start;
    asyncRuns.unshift(channel);
    for (const hook of withFilters ? ofKind(due, 'filter') : []) value = await filterAwaited(core, hook, call, value);
    core.announce('onEvent', call, value);
    for (const hook of ofKind(due, 'action')) await core.runHook(hook, call, value);
    asyncRuns.splice(asyncRuns.indexOf(channel), 1);
    return value;
  }

  // What a filter gives is the site's own affair, so its type is taken on trust.
  const api: EventsApi = {
    doAction(name, ...args) {
      const channel = requireChannel(core, 'doAction', name);
      if (channel) finishEvent(core, core.beginCall(channel, args));
    },
    async doActionAsync(name, ...args) {
      const channel = requireChannel(core, 'doActionAsync', name);
      if (channel) await fireInTurn(channel, args, false);
    },
    applyFilters(name, value, ...args) {
      const channel = requireChannel(core, 'applyFilters', name);
      if (!channel) return value;
      const call = core.beginCall(channel, args);
      return finishEvent(core, call, runFilters(core, call, value)) as typeof value;
    },
    applyFiltersAsync(name, value, ...args) {
      const channel = requireChannel(core, 'applyFiltersAsync', name);
      const filtered = channel ? fireInTurn(channel, args, true, value) : Promise.resolve(value);
      return filtered as Promise<Awaited<typeof value>>;
    },
  };
  return { api, asyncRuns };
}
