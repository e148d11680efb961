// The options that a site may give. Any other is reported as a slip.
import type { HookOptions } from './types.js';

export const OPTION_KEYS: (keyof HookOptions)[] = [
  'priority',
  'type',
  'args',
  'id',
  'once',
  'when',
  'await',
  'reentrant',
];
