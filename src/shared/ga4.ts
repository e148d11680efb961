// What GA4's tags take. The adapter warns of these limits in the page, and `sitehooks export` before the import.
const GOOD_NAME = /^[a-z]\w{0,39}$/i;
const RESERVED_PREFIX = /^(ga|google|firebase)_/i;

export const MAX_GA4_PARAMETERS = 25;

/** These keys speak to GTM itself, and never become parameters. */
export const isForContainer = (key: string): boolean => key === 'gtm' || key === '_clear' || key.startsWith('gtm.');

/** For the name of an event or of a parameter. It gives the remedy. */
export function faultInGa4Name(name: string): string | undefined {
  if (!GOOD_NAME.test(name)) return 'Use a name of up to 40 letters, digits and underscores that starts with a letter.';
  if (RESERVED_PREFIX.test(name)) return 'Use a name that does not start with ga_, google_ or firebase_.';
}
