import { SETTING_KEYS } from '../../shared/addon-lists.js';
import { shiftPhases } from './phases.js';
import { insist, reportUnknownKeys } from './report.js';
import { state } from './state.js';
import { isObject } from './values.js';

/** A group, such as `gtm`, is merged with what it held. Any other value is replaced. */
export const configure = (changes: object): void => {
  if (!insist(isObject(changes), 'hooks.configure', 'an object', changes)) return;
  reportUnknownKeys('hooks.configure', changes, SETTING_KEYS);
  for (const [key, value] of Object.entries(changes)) {
    state.settings[key] = value?.constructor === Object ? { ...(state.settings[key] as object), ...value } : value;
  }
  shiftPhases();
};
