// Holds the add-ons' extensions, and makes each target's pipeline from them.
import type { Core, Extension, Hook, Reach } from './seam.js';
import type { LiveCall, LiveChannel, Pipeline } from './state.js';
import type { Callable } from './values.js';

export let extensions: Extension[] = [];
/** Kept apart, since every run of a hook looks here. */
export let hookWatchers: Extension[] = [];
let revision = 0;

export const replan = (): void => {
  revision++;
};

export const extend = (extension: Extension): void => {
  extensions = [...extensions, extension].sort((a, b) => a.order - b.order);
  hookWatchers = extensions.filter(({ watchHook }) => watchHook);
  replan();
};

export const announce: Core['announce'] = (name, ...news) => {
  for (const extension of extensions) (extension[name] as Callable | undefined)?.(...news);
};

export const reachTarget: Reach = (call, args) => (call as LiveCall).perform(call.fn as Callable, call.self, args);

const makePipeline = (channel: LiveChannel): Pipeline => {
  // An empty pipeline stands in meanwhile, in case the target is one of the built-ins that this uses.
  channel.pipeline = { revision, hooks: [], reach: reachTarget };
  const hooks: Hook[] = [...channel.hooks.values(), ...extensions.flatMap(({ lend }) => lend?.(channel) ?? [])];
  hooks.sort((a, b) => a.priority - b.priority || a.serial - b.serial);
  const reach = extensions.reduce((inner, { wrapCall }) => wrapCall?.(inner, hooks, channel) ?? inner, reachTarget);
  channel.pipeline = { revision, hooks, reach };
  return channel.pipeline;
};

/** It is made at a call, so that registering takes constant time. */
export const pipelineOf = (channel: LiveChannel): Pipeline =>
  channel.pipeline?.revision === revision ? channel.pipeline : makePipeline(channel);
