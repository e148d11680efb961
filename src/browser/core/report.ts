// How we tell a site's owner of a fault. A message names who, what, and the remedy.
export const report = (message: string, ...details: unknown[]): void =>
  console.error(`[sitehooks] ${message}`, ...details);

export const warn = (message: string): void => console.warn(`[sitehooks] ${message}`);

/** Gives `isMet`. Where that is false, it reports that `who` was given `value` in place of what it `needs`. */
export const insist = (isMet: boolean, who: string, needs: string, value: unknown): boolean => {
  if (!isMet) report(`${who} was ignored. Give it ${needs}, not`, value);
  return isMet;
};

export const reportUnknownKeys = (who: string, given: object, known: readonly string[], tell = report): void => {
  for (const key of Object.keys(given)) {
    if (!known.includes(key)) tell(`${who} has an unknown key "${key}". Use one of: ${known.join(', ')}.`);
  }
};
