import { warnOnce } from '../kit/page.js';
import { textOf } from '../kit/serialise.js';
import type { Untyped } from '../kit/types.js';

const GOOD_NAME = /^(?!(ga|google|firebase)_)[a-z]\w{0,39}$/i;
/** Text of over 100 characters, or an e-mail address. */
const BAD_VALUE = /^[^[{].{100}|\w@[\w-]+\.\w/s;
const MAX_PARAMETERS = 25;

/** These limits bind GA4's tags, not the data layer, so nothing is cut. */
export const warnOfGa4Limits = ({ event, ...fields }: Untyped): void => {
  [event, ...Object.keys(fields)].forEach((name, index) => {
    if (index > MAX_PARAMETERS || !GOOD_NAME.test(name) || BAD_VALUE.test(textOf(fields[name]))) {
      warnOnce(`GA4 may drop "${name}". Limits: names ${GOOD_NAME}, 25 fields, 100 characters, no e-mail.`);
    }
  });
};
