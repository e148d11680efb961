import { distance } from 'fastest-levenshtein';

/** How many letters may differ for one word to count as a slip for another. */
export const maxSlipIn = (word: string): number => Math.min(2, Math.ceil(word.length / 3));

/** The choice that `word` may have been meant as. */
export function nearestOf(word: string, choices: readonly string[]): string | undefined {
  const apart = (choice: string): number => distance(word.toLowerCase(), choice.toLowerCase());
  const [nearest] = choices.toSorted((a, b) => apart(a) - apart(b));
  return nearest !== undefined && apart(nearest) <= maxSlipIn(word) ? nearest : undefined;
}
