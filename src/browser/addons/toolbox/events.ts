import { fire, isDue } from '../kit/hooks.js';
import { insist } from '../kit/page.js';
import type { Channel, Core, Hook } from '../kit/types.js';
import { filterAwaited, runFilters } from './filters.js';

/** A channel stands here once for each async run that has not finished, the latest first. */
export const asyncRuns: Channel[] = [];

const filtersOf = (channel: Channel): Hook[] => channel.sorted?.filter((hook) => hook.hookKind === 'filter') ?? [];

export const eventApi = (core: Core): object => {
  const channelOf = (name: unknown): Channel | undefined =>
    insist(core.channelOf(name), 'a name', name) as Channel | undefined;

  const fireNow = (name: unknown, args: unknown[], withFilters?: boolean, value?: unknown): unknown => {
    const channel = channelOf(name);
    return channel
      ? fire(core, channel, args, () =>
          withFilters ? runFilters(core, filtersOf(channel), channel, undefined, value, args) : value,
        )
      : value;
  };

  const fireInTurn = async (
    name: unknown,
    args: unknown[],
    withFilters?: boolean,
    start?: unknown,
  ): Promise<unknown> => {
    const channel = channelOf(name);
    let value = start;
    if (!channel) return value;
    // The phase is judged at the call, however long the hooks take.
    const due = (hooks: Hook[]): Hook[] => hooks.filter((hook) => isDue(core, hook));
    const actions = due(core.beginCall(channel));
    asyncRuns.unshift(channel);
    for (const hook of withFilters ? due(filtersOf(channel)) : [])
      value = await filterAwaited(core, hook, channel, undefined, value, args);
    for (const hook of actions) await core.runHook(hook, channel, undefined, value, args);
    asyncRuns.splice(asyncRuns.indexOf(channel), 1);
    return value;
  };

  return {
    doAction: (name: unknown, ...args: unknown[]) => fireNow(name, args),
    applyFilters: (name: unknown, value: unknown, ...args: unknown[]) => fireNow(name, args, true, value),
    doActionAsync: (name: unknown, ...args: unknown[]) => fireInTurn(name, args),
    applyFiltersAsync: (name: unknown, value: unknown, ...args: unknown[]) => fireInTurn(name, args, true, value),
  };
};
