// Gives the site the same random numbers with us as without us. `crypto` is left alone.
import type { ProbeSetup } from '../../shared/probe.js';
import { intercept } from './natives.js';

const RANGE = 2 ** 32;
/** The golden ratio as a fraction of the range: adding it visits every state. */
const STRIDE = 0x9e3779b9;

function scramble(state: number): number {
  const once = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

function sequenceFor(label: string): () => number {
  let state = [...label].reduce((sum, letter) => scramble(sum + letter.charCodeAt(0)), 0);
  const next = (): number => {
    state = (state + STRIDE) >>> 0;
    return scramble(state);
  };
  return () => (next() + next() / RANGE) / RANGE;
}

/** Gives a function that starts the numbers of a step. Hooks have their own, so that they use up none of the site's. */
export function seedRandom({ seed, isMirrored }: ProbeSetup, isInHook: () => boolean): (label: string) => void {
  let forSite: () => number;
  let forHooks: () => number;
  function restart(label: string): void {
    forSite = sequenceFor(`site ${seed} ${label}`);
    forHooks = sequenceFor(`hooks ${seed} ${label}`);
  }
  restart('');
  intercept(Math, 'random', () => ((isInHook() ? forHooks() : forSite()) + (isMirrored ? 0.5 : 0)) % 1);
  return restart;
}
