// Waits until the page has stopped changing.
import { attempt, realFrame, realTimeout } from './natives.js';
import type { Timers } from './timers.js';
import { watchWork } from './work.js';

/** A page that never stops is waited for this long in each step. Frames, since a busy machine draws fewer. */
const MAX_FRAMES = 45;
/** A page that talks to a worker without end would take too long. */
const FRAMES_WITH_REPLIES = 4;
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
  isWorking(): boolean;
  beginStep(): void;
}

export function watchStillness(timers: Timers): Stillness {
  let hasChanged = false;
  let frames = 0;
  const work = watchWork();
  const noteChange = (): void => {
    hasChanged = true;
  };
  const everything = { subtree: true, childList: true, characterData: true, attributes: true };
  new MutationObserver(noteChange).observe(document, everything);
  addEventListener('scroll', noteChange, true);

  return {
    async wait() {
      do {
        hasChanged = false;
        if (frames < FRAMES_WITH_REPLIES) await work.replies();
        await nextFrame();
      } while (
        (finishTransitions() || hasChanged || timers.hasWorkSoon() || work.isUnfinished()) &&
        ++frames < MAX_FRAMES
      );
    },
    isWorking: work.isUnfinished,
    beginStep() {
      frames = 0;
    },
  };
}
