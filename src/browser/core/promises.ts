import { makesFreshPromises } from './built-ins.js';
import type { Core } from './seam.js';
import { isAwaitable } from './values.js';

export const settle: Core['settle'] = (call, result, onValue, onError = () => {}) => {
  if (!isAwaitable(result)) onValue(result);
  // Others may hold this promise, and compare it or catch it. A follower would also lack extras such as `abort`.
  else if (!makesFreshPromises(call.fn) || Object.keys(result).length) result.then(onValue, onError);
  // Listening marks a promise as handled, so the caller gets a follower, which can go unhandled in its place.
  else {
    return result.then(
      (value) => {
        onValue(value);
        return value;
      },
      (error) => {
        onError(error);
        throw error;
      },
    );
  }
  return result;
};
