// Hooks that run for a name other than their own: those on `*`, and those on a deprecated name.
import type { Channel, Core, Hook } from '../../core/seam.js';
import { hooksOn } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';
import { warnOnce } from '../kit/say-once.js';
import { requireChannel } from './targets.js';

export interface Lending {
  /** The hooks that run for this channel, though they were added under a name that it has replaced. */
  inheritedBy(channel: Channel): Hook[];
  deprecate(oldName: string, newName: string): void;
}

export function lendHooks(core: Core): Lending {
  const star = core.channelOf('*');
  const successors = new Map<Channel, Channel>();

  function inheritedBy(channel: Channel): Hook[] {
    const names = new Set([channel]);
    // A set's loop also visits what is added on the way, so this follows a chain of renamings.
    for (const name of names) for (const [old, successor] of successors) if (successor === name) names.add(old);
    names.delete(channel);
    return [...names].flatMap(hooksOn);
  }

  function lend(channel: Channel): Hook[] {
    // `*` would otherwise hear of its own adding and failing.
    const isOurs = channel === star || channel.name.startsWith('hooks:');
    // A built-in may be wrapped for a hook that is yet to come, or for the inspector.
    const hearsStar = !isOurs && (channel.hooks.size > 0 || !(channel.isBuiltIn || channel.handling === 'early'));
    return [...inheritedBy(channel), ...(hearsStar ? hooksOn(star) : [])];
  }

  function onChange({ channel }: { channel: Channel }): void {
    const successor = successors.get(channel);
    if (successor || channel === star) core.replan();
    if (successor && channel.hooks.size) warnOnce(`"${channel.name}" is deprecated. Use "${successor.name}".`);
  }

  core.extend({ order: ORDER.toolbox, lend, onAdded: onChange, onRemoved: onChange });
  return {
    inheritedBy,
    deprecate(oldName, newName) {
      const old = requireChannel(core, 'deprecate', oldName);
      const successor = old && requireChannel(core, 'deprecate', newName);
      if (!successor) return;
      core.keep(successor);
      successors.set(old, successor);
      onChange({ channel: old });
    },
  };
}
