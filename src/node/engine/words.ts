// Small parts of messages. Nothing here prints.
import { styleText } from 'node:util';

type Colour = 'green' | 'yellow' | 'red' | 'dim' | 'bold';

export const paint = (colour: Colour, text: string): string =>
  process.stdout.isTTY && process.stdout.hasColors() ? styleText(colour, text) : text;

/** The first use of a locale is slow, and a small site need not wait for it. */
const withCommas = (amount: number): string => (amount < 1000 ? String(amount) : amount.toLocaleString('en'));

export const count = (amount: number, noun: string): string =>
  `${withCommas(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** A layout's fault is on every page, so a message names only the first. */
export const firstOf = ([first, ...others]: string[], noun: string): string =>
  `${first}${others.length ? ` (and ${count(others.length, `more ${noun}`)})` : ''}`;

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
