import { insist } from '../../core/report.js';
import { isObject } from '../../core/values.js';
import { offerGlobal } from '../kit/hooks.js';
import { readSafely } from '../kit/serialise.js';
import { A_BOOLEAN, A_LIST, checkGroup, type Rules, settingsOf } from '../kit/settings.js';
import type { Addon } from '../kit/types.js';
import { tracker } from '../vendor-kit/one-liners.js';
import { createOutbox } from '../vendor-kit/outbox.js';
import type { Cause, Fields } from '../vendor-kit/types.js';
import { answerInTime } from './answer.js';
import { bookkeeping, pushAndCleanUp } from './cleanup.js';
import { copyForGtm } from './copy.js';
import { dataLayer, followSettings, hasOnlyGtag, isRead, push } from './data-layer.js';
import { warnOfGa4Limits } from './ga4-limits.js';
import { isConfigured, sendToGtag } from './gtag-mode.js';
import { pushPlainly } from './gtm-mode.js';
import type { GtmApi, GtmSettings } from './types.js';

const RULES: Rules = {
  enabled: A_BOOLEAN,
  layer: ['a name', (value) => typeof value === 'string'],
  mode: [`'gtm' or 'gtag'`, (value) => value === 'gtm' || value === 'gtag'],
  cleanup: A_BOOLEAN,
  keep: A_LIST,
};

/** gtag.js reads the layer too, but sends nothing for an object that is pushed there. */
function absenceOfReader(isGtag: boolean): Cause | undefined {
  if (!isRead(dataLayer())) return 'vendor-absent';
  if (isGtag || !hasOnlyGtag()) return;
  const hasSnippet = dataLayer().some((entry) => readSafely(entry, 'gtm.start'));
  return hasSnippet || document.readyState === 'loading' ? 'vendor-absent' : 'no-container';
}

export const gtm: Addon<GtmApi, 'gtm'> = {
  name: 'gtm',
  create(core) {
    const settings = settingsOf<GtmSettings>(core);
    followSettings(settings);
    const isGtag = (): boolean => settings.gtm?.mode === 'gtag';
    const { post, service } = createOutbox(core, {
      name: 'gtm',
      label: 'GTM',
      absence: () => absenceOfReader(isGtag()),
      obstacle: () => (isGtag() && !isConfigured() ? 'no-config' : undefined),
      isOwnDoing: () => bookkeeping.has(core.state.current?.args[0] as object),
    });
    checkGroup(core, 'gtm', RULES);

    function deliver(fields: Fields, onDone: () => void): undefined {
      if (isGtag()) sendToGtag(fields, onDone);
      else if (!fields.event) push({ ...fields });
      else if (settings.gtm?.cleanup === false) pushPlainly(fields, onDone);
      else pushAndCleanUp(fields, [settings.gtm?.keep ?? []].flat(), onDone);
    }

    function send(given: unknown, event = readSafely(given, 'event')): Promise<void> {
      const copy = copyForGtm(given, settings);
      const isValid = typeof copy === 'object' && isObject(copy) && !Array.isArray(copy);
      if (!insist(isValid, 'A message for GTM', 'an object', copy)) return Promise.resolve();
      // No limit may cost an event its name.
      const message = typeof event === 'string' ? { ...(copy as Fields), event } : (copy as Fields);
      return answerInTime(message, (fields, onDone) => {
        if (post(fields, () => deliver(fields, onDone)) && fields.event) warnOfGa4Limits(fields);
        else onDone();
      });
    }

    const fire = (message: Fields): Promise<void> => send(message);
    const track = tracker(core, 'hooks.gtm.track', (event, fields) => send(fields ?? {}, event));
    offerGlobal('fireGTMTag', fire);
    return { api: { gtm: { fire, track } }, service };
  },
};
