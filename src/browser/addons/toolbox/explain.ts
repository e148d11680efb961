import { insist } from '../kit/page.js';
import { serialise, textOf } from '../kit/serialise.js';
import type { Channel, Core, Hook, Untyped } from '../kit/types.js';
import { callsSinceAdded, inRunOrder, isEvent, rowOf } from './list.js';

const BUILD = 'a const or a local function, which needs the build step: run sitehooks build.';

/** Alike but for case and a slip of two letters in one place. */
const isNear = (one: string, other: string): boolean => {
  // What both start with and end with is the same text, and up to two letters lie between.
  return one !== other && /^(.*).{0,2}(.*)\n\1.{0,2}\2$/i.test(`${one}\n${other}`);
};

const suggest = (core: Core, { name, root, route }: Channel): string => {
  const known = [...core.named.values()].filter((each) => each.fn || each.callCount).map((each) => each.name);
  let object: Untyped = root;
  for (const key of route as string[]) {
    if (!object?.[key])
      for (const each of Object.getOwnPropertyNames(object ?? {})) known.push(name.replace(key, each));
    object = object?.[key];
  }
  const near = name[3] && known.find((each) => isNear(name, each));
  return near ? ` Did you mean "${near}"?` : '';
};

const stateOf = (core: Core, channel: Channel): string => {
  if (channel.blocked) return 'is read-only.';
  if (!channel.root) return `is ${BUILD}`;
  if (channel.callCount) return `was called ${channel.callCount} time(s).`;
  if (channel.fn) return 'is attached, but was never called.';
  if (isEvent(channel)) return `was never fired.${suggest(core, channel)}`;
  return `was never defined.${suggest(core, channel)} If it exists, it is likely ${BUILD}`;
};

const verdictOn = (hook: Hook): string => {
  const { runCount, errorCount, channel } = hook;
  const calledIn = channel.calledIn as number;
  if (hook.held) return 'is paused: resume it.';
  if (errorCount) return `is failing: ${textOf(serialise(hook.lastError, [], 'message') ?? serialise(hook.lastError))}`;
  if (runCount) return `ran ${runCount} time(s).`;
  if (!callsSinceAdded(hook)) return hook.missed ? 'was added too late.' : 'has not run.';
  if (hook.phaseBits & calledIn) return hook.when ? 'was held back by when.' : 'has not run.';
  return `is for the ${hook.type} phase, but the call was in ${calledIn & 1 ? 'init' : calledIn & 2 ? 'pre' : 'post'}: change its type.`;
};

export const explain = (core: Core, target: unknown): unknown => {
  const channel = insist(core.channelOf(target), 'a name', target) as Channel | undefined;
  if (!channel) return '';
  const verdicts = inRunOrder(channel).map((hook) => `\nThe hook at ${rowOf(hook).source} ${verdictOn(hook)}`);
  return `"${channel.name}" ${verdicts[0] ? stateOf(core, channel) + verdicts.join('') : `has no hooks.${suggest(core, channel)}`}`;
};
