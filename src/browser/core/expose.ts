import { write } from './reflect.js';
import { insist } from './report.js';
import type { LiveChannel } from './state.js';
import { channelOf } from './targets.js';
import { type Callable, isFunction } from './values.js';
import { adopt, wrap, wrapBody } from './wrapper.js';

/**
 * What code from the build says of the function that it passes. Built sites hold these words, so they never change.
 * They ride on `expose` so that such code also works under the bootstrap of 0.1.0, which ignores them.
 */
type Role =
  /** It was made just now, and only its wrapper will ever be seen. */
  | 'made'
  /** It may be known elsewhere, or be no function at all. */
  | 'held'
  /** It runs its own hooks, by passing its body at each call. */
  | 'shell'
  /** It is the body of a function, or of a constructor. */
  | 'body'
  | 'new';

export const expose = (name: unknown, given: unknown, role?: Role): unknown => {
  const channel = channelOf(name) as LiveChannel;
  const fn = given as Callable;
  const isValid = role
    ? isFunction(fn)
    : insist(!!channel, 'hooks.expose', 'a name', name) &&
      insist(isFunction(fn), `hooks.expose("${channel.name}")`, 'a function', fn);
  if (!isValid) return given;
  if (role === 'body' || role === 'new') return wrapBody(channel, fn, role === 'new');
  if (role === 'shell') {
    adopt(channel, fn, fn);
    channel.shell = fn;
  }
  const wrapper = wrap(channel, fn);
  if (role === 'made' && fn.prototype?.constructor === fn) write(fn.prototype, 'constructor', wrapper);
  return wrapper;
};
