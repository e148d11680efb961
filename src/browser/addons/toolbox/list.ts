import { callbackName, hooksOn } from '../kit/hooks.js';
import type { Channel, Hook } from '../kit/types.js';
import { isListed } from './control.js';
import type { HookRow } from './types.js';

export const isEvent = ({ name }: Channel): boolean => /[:*]/.test(name);

/** The first frame is the function that added the hook, and the second is its caller. */
const sourceOf = ({ birth }: Hook): string => birth.stack?.match(/[^\s(@]+:\d+(?=:\d+\)?$)/gm)?.[1] ?? '';

export const callsSinceAdded = (hook: Hook): number => hook.channel.callCount - (hook.missed ?? 0);

const statusOf = ({ held, channel }: Hook): HookRow['status'] => {
  if (held) return 'paused';
  if (channel.blocked || !channel.root) return 'unreachable';
  return channel.fn || isEvent(channel) ? 'attached' : 'waiting';
};

export const rowOf = (hook: Hook): HookRow => ({
  target: hook.channel.name,
  kind: (hook.hookKind ?? 'action') as HookRow['kind'],
  id: hook.id,
  callback: callbackName(hook),
  priority: hook.priority,
  type: hook.type,
  plugin: hook.ownedBy ?? null,
  source: sourceOf(hook),
  status: statusOf(hook),
  runs: hook.runCount,
  skipped: hook.hookKind === 'error' ? 0 : Math.max(0, callsSinceAdded(hook) - hook.runCount),
  errors: hook.errorCount,
});

/** The kinds run in the order of the alphabet: around, error, filter, then actions, whose kind is undefined. */
export const inRunOrder = (channel: Channel | undefined): Hook[] =>
  hooksOn(channel)
    .filter(isListed)
    .sort((a, b) => `${a.hookKind}`.localeCompare(`${b.hookKind}`) || a.priority - b.priority || a.serial - b.serial);
