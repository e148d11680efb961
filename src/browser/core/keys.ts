// The keys that a site may give. Any other is reported as a slip.
import type { HookOptions } from './types.js';

export const OPTION_KEYS: (keyof HookOptions)[] = ['priority', 'type', 'args', 'id', 'once', 'when', 'await'];

/** The add-ons' settings are here too, since they may be given before their add-on has loaded. */
export const SETTING_KEYS = ['phases', 'consent', 'redact', 'neverRedact', 'gtm', 'newrelic', 'debug'];
