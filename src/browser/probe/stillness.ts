// Waits until the page has stopped changing.
import { attempt, intercept, realFrame, realTimeout } from './natives.js';
import type { Timers } from './timers.js';

/** A page that never stops is waited for this long in each step. Frames, since a busy machine draws fewer. */
const MAX_FRAMES = 45;
/** A frame that is out of sight is not drawn. */
const FRAME_LIMIT_MS = 100;
/** A longer animation is something that the visitor watches, and not a transition. */
const MAX_TRANSITION_MS = 1000;

const nextFrame = (): Promise<void> =>
  new Promise((resolve) => {
    realFrame(() => realTimeout(resolve));
    realTimeout(resolve, FRAME_LIMIT_MS);
  });

function finishTransitions(): boolean {
  const running = document
    .getAnimations()
    .filter(({ playState }) => playState === 'running')
    .filter(({ effect }) => Number(effect?.getComputedTiming().endTime) <= MAX_TRANSITION_MS);
  for (const animation of running) attempt(() => animation.finish());
  return running.length > 0;
}

export interface Stillness {
  wait(): Promise<void>;
  isReading(): boolean;
  beginStep(): void;
}

export function watchStillness(timers: Timers): Stillness {
  let hasChanged = false;
  let frames = 0;
  let unfinished = 0;
  const noteChange = (): void => {
    hasChanged = true;
  };
  const everything = { subtree: true, childList: true, characterData: true, attributes: true };
  new MutationObserver(noteChange).observe(document, everything);
  addEventListener('scroll', noteChange, true);

  // The command sees requests, but not the database, nor the reading of a body.
  for (const owner of [Response.prototype, Blob.prototype])
    for (const method of ['json', 'text', 'blob', 'arrayBuffer', 'formData'].filter((each) => each in owner))
      intercept(owner, method, (args, real) => {
        unfinished++;
        return (real(...args) as Promise<unknown>).finally(() => realTimeout(() => unfinished--));
      });

  function waitForEnd(work: EventTarget, ...endings: string[]): EventTarget {
    unfinished++;
    for (const type of endings) work.addEventListener(type, () => realTimeout(() => unfinished--));
    return work;
  }
  intercept(IDBFactory.prototype, 'open', (args, real) => waitForEnd(real(...args) as EventTarget, 'success', 'error'));
  intercept(IDBDatabase.prototype, 'transaction', (args, real) =>
    waitForEnd(real(...args) as EventTarget, 'complete', 'abort'),
  );

  const idleWork = new Set<unknown>();
  intercept(window, 'requestIdleCallback', ([work, options], real) => {
    const id = real(
      (deadline: IdleDeadline) => idleWork.delete(id) && (work as IdleRequestCallback)(deadline),
      options,
    );
    idleWork.add(id);
    return id;
  });
  intercept(window, 'cancelIdleCallback', ([id], real) => idleWork.delete(id) && real(id));
  const hasWork = (): boolean => timers.hasWorkSoon() || idleWork.size > 0 || unfinished > 0;

  return {
    async wait() {
      do {
        hasChanged = false;
        await nextFrame();
      } while ((finishTransitions() || hasChanged || hasWork()) && ++frames < MAX_FRAMES);
    },
    isReading: () => unfinished > 0,
    beginStep() {
      frames = 0;
    },
  };
}
