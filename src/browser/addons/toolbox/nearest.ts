// Finds the name that a misspelt one may have been meant as.
import type { Channel, Core } from '../../core/seam.js';
import { isObject } from '../../core/values.js';
import { valueAt } from '../kit/hooks.js';
import { isNear } from '../kit/near.js';

/** A shorter name is near to too many. */
const MIN_LENGTH = 4;

/** The path with its first missing key replaced by each key that is there. */
function pathsBeside({ root, route }: Channel): string[] {
  const missing = route.findIndex((_, step) => !valueAt(root, route.slice(0, step + 1)));
  const owner = missing < 0 ? undefined : valueAt(root, route.slice(0, missing));
  if (!isObject(owner)) return [];
  return Object.getOwnPropertyNames(owner).map((key) =>
    route.map((each, step) => (step === missing ? key : String(each))).join('.'),
  );
}

export function nearestName(core: Core, channel: Channel): string | undefined {
  if (channel.name.length < MIN_LENGTH) return;
  const inUse = [...core.state.named.values()].filter(({ fn, callCount }) => fn || callCount).map(({ name }) => name);
  return [...inUse, ...pathsBeside(channel)].find((name) => isNear(channel.name, name));
}
