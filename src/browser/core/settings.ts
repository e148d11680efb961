import { shiftPhases } from './phases.js';
import { insist } from './report.js';
import { state } from './state.js';
import type { Untyped } from './types.js';
import { isObject } from './values.js';

/** A group, such as `gtm`, is merged with what it held. Any other value is replaced. */
export const configure = (changes: Untyped): void => {
  if (!insist(isObject(changes), 'an object', changes)) return;
  for (const key in changes) {
    const value = changes[key];
    state.settings[key] = value?.constructor === Object ? { ...state.settings[key], ...value } : value;
  }
  shiftPhases();
};
