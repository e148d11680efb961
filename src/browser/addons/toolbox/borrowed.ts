// Hooks that run for a name other than their own: those on `*`, and those on a deprecated name.
import { hooksOn, listen, replanAll, standingFor } from '../kit/hooks.js';
import { insist, warnOnce } from '../kit/page.js';
import type { Channel, Host } from '../kit/types.js';

/** The kind of a hook that does nothing but keep a function wrapped. */
export const PLACEHOLDER = 'placeholder';

/** Gives `deprecate`. */
export const lendHooks = (hooks: Host): ((oldName: string, newName: string) => void) => {
  const { core } = hooks;
  const { prepare } = core;
  const star = core.channelOf('*');
  const successors = new Map<Channel, Channel>();

  core.prepare = (channel, own) => {
    // `*` would otherwise hear of its own adding and failing. A set's loop also visits what is added on the way.
    const lenders = new Set(/^hooks:/.test(channel.name) ? [channel] : [channel, star]);
    for (const lender of lenders) {
      if (lender !== channel) own.push(...hooksOn(lender));
      for (const [old, successor] of successors) if (successor === lender) lenders.add(old);
    }
    prepare(channel, own);
  };

  const onChange = (channel: Channel): void => {
    const successor = successors.get(channel);
    if (successor || channel === star) replanAll(core);
    if (successor && channel.byId.size) warnOnce(`"${channel.name}" is deprecated. Use "${successor.name}".`);
  };
  listen(core, (event, hook) => event && onChange(hook.channel));

  return (oldName, newName) => {
    const old = core.channelOf(oldName);
    const successor = core.channelOf(newName);
    // The core reports whichever is no name.
    hooks.addAction(
      old ? newName : oldName,
      standingFor(onChange, () => {}, PLACEHOLDER),
      { id: PLACEHOLDER },
    );
    if (!insist(old, 'a name', oldName) || !successor) return;
    successors.set(old as Channel, successor);
    onChange(old as Channel);
  };
};
