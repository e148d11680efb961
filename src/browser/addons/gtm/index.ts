import { insist } from '../../core/report.js';
import { isObject } from '../../core/values.js';
import { offerGlobal } from '../kit/hooks.js';
import { readSafely } from '../kit/serialise.js';
import { A_BOOLEAN, A_LIST, checkGroup, type Rules, settingsOf } from '../kit/settings.js';
import type { Addon } from '../kit/types.js';
import { tracker } from '../vendor-kit/one-liners.js';
import { createOutbox } from '../vendor-kit/outbox.js';
import type { Fields } from '../vendor-kit/types.js';
import { answerInTime } from './answer.js';
import { copyForGtm } from './copy.js';
import { findDataLayer } from './data-layer.js';
import { warnOfGa4Limits } from './ga4-limits.js';
import { gtagMode } from './gtag-mode.js';
import { gtmMode } from './gtm-mode.js';
import type { GtmApi, GtmSettings } from './types.js';

const RULES: Rules = {
  enabled: A_BOOLEAN,
  layer: ['a name', (value) => typeof value === 'string'],
  mode: [`'gtm' or 'gtag'`, (value) => value === 'gtm' || value === 'gtag'],
  keep: A_LIST,
};

export const gtm: Addon<GtmApi, 'gtm'> = {
  name: 'gtm',
  create(core) {
    const settings = settingsOf<GtmSettings>(core);
    const layer = findDataLayer(() => settings.gtm?.layer ?? 'dataLayer');
    const [container, tag] = [gtmMode(layer), gtagMode(layer)];
    const isGtag = (): boolean => settings.gtm?.mode === 'gtag';
    const { post, service } = createOutbox(core, {
      name: 'gtm',
      label: 'GTM',
      isPresent: layer.isContainerLoaded,
      obstacle: () => (isGtag() && !tag.isConfigured() ? 'no-config' : undefined),
      isOwnDoing: () => container.isBookkeeping(core.state.current?.args[0]),
    });
    checkGroup(core, 'gtm', RULES);

    function deliver(fields: Fields, onDone: () => void): undefined {
      if (isGtag()) tag.send(fields, onDone);
      else container.send(fields, [settings.gtm?.keep ?? []].flat(), onDone);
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
