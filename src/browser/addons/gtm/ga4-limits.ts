// These limits bind GA4's tags, not the data layer, so nothing is cut.
import { warnOnce } from '../kit/say-once.js';
import { textOf } from '../kit/serialise.js';
import type { Fields } from '../vendor-kit/types.js';
import { rootOf } from './model.js';

const GOOD_NAME = /^[a-z]\w{0,39}$/i;
const RESERVED_PREFIX = /^(ga|google|firebase)_/i;
const E_MAIL_ADDRESS = /\w@[\w-]+\.\w/;
const MAX_PARAMETERS = 25;
const MAX_VALUE = 100;
const LONGER_VALUES: Record<string, number> = { page_location: 1000, page_referrer: 420, page_title: 300 };

/** These keys speak to GTM itself, and never become parameters. */
const isForContainer = (key: string): boolean => key === 'gtm' || key === '_clear' || key.startsWith('gtm.');

function faultInName(name: string): string | undefined {
  if (!GOOD_NAME.test(name)) return 'Use a name of up to 40 letters, digits and underscores that starts with a letter.';
  if (RESERVED_PREFIX.test(name)) return 'Use a name that does not start with ga_, google_ or firebase_.';
}

function faultInField(name: string, value: unknown, index: number): string | undefined {
  const maxLength = LONGER_VALUES[name] ?? MAX_VALUE;
  if (index >= MAX_PARAMETERS) return `Send at most ${MAX_PARAMETERS} fields.`;
  if (typeof value === 'string' && value.length > maxLength) return `Shorten its value to ${maxLength} characters.`;
  if (E_MAIL_ADDRESS.test(textOf(value))) return 'Google forbids e-mail addresses: take it out.';
  return faultInName(rootOf(name));
}

export function warnOfGa4Limits({ event, ...fields }: Fields): void {
  const warnOf = (name: string, fault: string | undefined): void => {
    if (fault) warnOnce(`GA4 may drop "${name}". ${fault}`);
  };
  warnOf(String(event), faultInName(String(event)));
  const parameters = Object.entries(fields).filter(([key]) => !isForContainer(key));
  for (const [index, [key, value]] of parameters.entries()) warnOf(key, faultInField(key, value, index));
}
