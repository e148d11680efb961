// The agent reads attributes later, inside its send timer, where one awkward value stops all of the site's reporting.
// So it gets only strings, finite numbers and booleans.

import { attributeNameOf } from '../../../shared/new-relic.js';
import { report } from '../../core/report.js';
import { isFunction, isObject } from '../../core/values.js';
import { warnOnce } from '../kit/say-once.js';
import { serialise, textOf, USUAL_LIMITS } from '../kit/serialise.js';
import type { AdapterSettings, Fields } from '../vendor-kit/types.js';
import type { NewRelicSettings } from './types.js';

export const MAX_LOG_VALUE = USUAL_LIMITS.text;
export const MAX_EVENT_VALUE = 255;

function warnOfCut(name: string): void {
  warnOnce(
    `"${name}" was cut on its way to New Relic. Send less: a value may have ${MAX_LOG_VALUE} characters in a log, and ${MAX_EVENT_VALUE} elsewhere.`,
  );
}

/** `name` is what a warning calls the value. Without it, each member goes by its own key. */
export const copyForNewRelic = (value: unknown, redaction: AdapterSettings, name?: string): unknown =>
  serialise(value, { redaction, onCut: (path) => warnOfCut(name ?? (path.split('.')[0] || 'fields')) });

function configuredAttributes(settings: AdapterSettings & NewRelicSettings): unknown {
  const given = settings.newrelic?.attributes;
  try {
    return copyForNewRelic(isFunction(given) ? given() : given, settings);
  } catch (error) {
    report('The setting newrelic.attributes failed, so the message goes without them. Mend it:', error);
  }
}

/** `own` must be a copy already. */
export function attributesOf(own: unknown, settings: AdapterSettings & NewRelicSettings, maxLength: number): Fields {
  const attributes: Fields = {};
  const all = [configuredAttributes(settings), own].filter(isObject).flatMap(Object.entries);
  for (const [key, value] of all) {
    if (value === undefined) continue;
    const isFlat = typeof value === 'boolean' || typeof value === 'number';
    if (!isFlat && textOf(value, Infinity).length > maxLength) warnOfCut(key);
    attributes[attributeNameOf(key)] = isFlat ? value : textOf(value, maxLength);
  }
  return attributes;
}
