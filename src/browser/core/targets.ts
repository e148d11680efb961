import { createChannel, type LiveChannel } from './live-channel.js';
import { insist } from './report.js';
import { state } from './state.js';
import type { AnyFunction, Untyped } from './types.js';
import { descriptorOf, isFunction, isObject, page, remember } from './values.js';
import { channelOfOriginal, channelsOfProxy, wrap } from './wrapper.js';

const memberChannels = new WeakMap<object, Map<PropertyKey, LiveChannel>>();

/** An event (`cart:updated`), a name with its file (`app.js#render`) and `*` are not on `window`. */
const NOT_A_PATH = /[:#*]/;

const byName = (name: string): LiveChannel =>
  remember(state.named, name, () =>
    createChannel(name, page, ...(NOT_A_PATH.test(name) ? [] : name.split('.'))),
  ) as LiveChannel;

const byMember = (object: object, key: PropertyKey): LiveChannel =>
  object === page
    ? byName(String(key))
    : remember(
        remember(memberChannels, object, () => new Map()),
        key,
        () => createChannel(String(key), object, key),
      );

const byIdentity = (fn: AnyFunction): LiveChannel => {
  // By descriptor, since reading some of window's members forces layout or throws.
  const name = [fn.name, ...Object.keys(page)].find((key) => descriptorOf(page, key)?.value === fn);
  const channel = name ? byName(name) : createChannel(fn.name);
  wrap(channel, fn);
  return channel;
};

export const channelOf = (target: Untyped): LiveChannel | undefined => {
  if (isFunction(target))
    return channelsOfProxy.get(target)?.[0] ?? channelOfOriginal.get(target) ?? byIdentity(target);
  if (target && typeof target === 'string') return byName(target.replace(/^window\./, ''));
  if (isObject(target?.[0]) && target[1] != null) return byMember(target[0], target[1]);
};

export const expose = (name: Untyped, fn: Untyped): Untyped => {
  const channel = channelOf(name) as LiveChannel;
  return insist(channel, 'a name or a function', name) && insist(isFunction(fn), 'a function', fn)
    ? wrap(channel, fn)
    : fn;
};
