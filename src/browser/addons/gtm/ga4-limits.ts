// These limits bind GA4's tags, not the data layer, so nothing is cut.
import { faultInGa4Name, isForContainer, MAX_GA4_PARAMETERS } from '../../../shared/ga4.js';
import { warnOnce } from '../kit/say-once.js';
import { textOf } from '../kit/serialise.js';
import type { Fields } from '../vendor-kit/types.js';
import { rootOf } from './model.js';

const E_MAIL_ADDRESS = /\w@[\w-]+\.\w/;
const MAX_VALUE = 100;
const LONGER_VALUES: Record<string, number> = { page_location: 1000, page_referrer: 420, page_title: 300 };

function faultInField(name: string, value: unknown, index: number): string | undefined {
  const maxLength = LONGER_VALUES[name] ?? MAX_VALUE;
  if (index >= MAX_GA4_PARAMETERS) return `Send at most ${MAX_GA4_PARAMETERS} fields.`;
  if (typeof value === 'string' && value.length > maxLength) return `Shorten its value to ${maxLength} characters.`;
  if (E_MAIL_ADDRESS.test(textOf(value))) return 'Google forbids e-mail addresses: take it out.';
  return faultInGa4Name(rootOf(name));
}

export function warnOfGa4Limits({ event, ...fields }: Fields): void {
  const warnOf = (name: string, fault: string | undefined): void => {
    if (fault) warnOnce(`GA4 may drop "${name}". ${fault}`);
  };
  warnOf(String(event), faultInGa4Name(String(event)));
  const parameters = Object.entries(fields).filter(([key]) => !isForContainer(key));
  for (const [index, [key, value]] of parameters.entries()) warnOf(key, faultInField(key, value, index));
}
