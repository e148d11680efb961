import type { OnProgress } from '../engine/seam.js';
import { paint } from '../engine/words.js';

const QUIET_START_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[2K';

export function warn(warnings: Iterable<string>): void {
  for (const warning of warnings) console.error(`${paint('yellow', 'warning:')} ${warning}`);
}

/** One line that redraws itself, on a terminal only, and only once the work has proved long. */
export function showProgress(label: string, stream: NodeJS.WriteStream = process.stderr): OnProgress {
  let nextDraw = performance.now() + QUIET_START_MS;
  let isDrawn = false;
  return (done, total) => {
    if (done === total) {
      if (isDrawn) stream.write(CLEAR_LINE);
    } else if (stream.isTTY && performance.now() >= nextDraw) {
      stream.write(`${CLEAR_LINE}${label} ${done} of ${total}`);
      isDrawn = true;
      nextDraw = performance.now() + REDRAW_MS;
    }
  };
}
