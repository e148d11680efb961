import type { Core } from './seam.js';
import { BuiltInPromise, isAwaitable } from './values.js';

export const settle: Core['settle'] = (_call, result, onValue, onError = () => {}) => {
  if (!isAwaitable(result)) onValue(result);
  // A follower would lack this one's extras, such as `abort`.
  else if (result.constructor !== BuiltInPromise || Object.keys(result).length) result.then(onValue, onError);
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
