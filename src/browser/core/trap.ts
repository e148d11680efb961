import { beginCall, runActions } from './dispatch.js';
import { reachTarget } from './extensions.js';
import { isBelowPatch, notingEntry } from './patches.js';
import type { LiveChannel, Perform, Pipeline } from './state.js';
import type { Callable } from './values.js';

const reachOf = (channel: LiveChannel): Pipeline['reach'] => (channel.pipeline as Pipeline).reach;

/**
 * Gives what takes each call of `wrapper`. With `isNew`, the actions get the result as their `this`.
 * It is our only frame below the site's function, unless an add-on stands in the call. Each further frame, and each
 * variable of this one, shortens how deep that function can recurse.
 */
export const trapFor =
  (channel: LiveChannel, wrapper: Callable | undefined, perform: Perform, isNew?: boolean): Perform =>
  (fn, self, args) => {
    let enter = perform;
    if (channel.hasSeveral && channel.inside !== wrapper) {
      enter = notingEntry(channel, wrapper, perform);
      if (isBelowPatch(channel, wrapper)) return enter(fn, self, args);
    }
    const call = beginCall(channel, args);
    call.fn = fn;
    call.self = self;
    call.perform = enter;
    const result = reachOf(channel) === reachTarget ? enter(fn, self, args) : reachOf(channel)(call, args);
    if (isNew) call.self = result;
    return runActions(call, result);
  };
