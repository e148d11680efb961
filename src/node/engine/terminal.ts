import { styleText } from 'node:util';

const QUIET_START_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[2K';

type OnProgress = (done: number, total: number) => void;
type Colour = 'green' | 'yellow' | 'red' | 'dim' | 'bold';

export const paint = (colour: Colour, text: string): string =>
  process.stdout.isTTY && process.stdout.hasColors() ? styleText(colour, text) : text;

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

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

/** Pads every column but the last. One very long cell does not widen its column. */
export function alignColumns(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries())
      widths[column] = Math.min(44, Math.max(widths[column] ?? 0, cell.length));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
