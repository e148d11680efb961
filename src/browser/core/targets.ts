import { NOT_A_PATH } from '../../shared/names.js';
import { descriptorOf } from './reflect.js';
import { createChannel, type LiveChannel, state } from './state.js';
import { type Callable, isFunction, isObject, page, remember } from './values.js';
import { channelOfOriginal, channelsOfWrapper, wrap } from './wrapper.js';

const memberChannels = new WeakMap<object, Map<PropertyKey, LiveChannel>>();

const byName = (name: string): LiveChannel =>
  remember(state.named, name, () => createChannel(name, page, NOT_A_PATH.test(name) ? [] : name.split('.')));

const byMember = (object: object, key: PropertyKey): LiveChannel =>
  object === page
    ? byName(String(key))
    : remember(
        remember(memberChannels, object, () => new Map()),
        key,
        () => createChannel(String(key), object, [key]),
      );

const byIdentity = (fn: Callable): LiveChannel => {
  // By descriptor, since reading some of window's members forces layout or throws.
  const name = [fn.name, ...Object.keys(page)].find((key) => descriptorOf(page, key)?.value === fn);
  const channel = name ? byName(name) : createChannel(fn.name);
  wrap(channel, fn);
  return channel;
};

export const channelOf = (target: unknown): LiveChannel | undefined => {
  if (target && typeof target === 'string') return byName(target.replace(/^window\./, ''));
  if (isFunction(target))
    return channelsOfWrapper.get(target)?.[0] ?? channelOfOriginal.get(target) ?? byIdentity(target);
  if (isObject(target) && isObject(target[0]) && target[1] != null)
    return byMember(target[0], target[1] as PropertyKey);
};
