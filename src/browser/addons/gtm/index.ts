import { insist, report } from '../../core/report.js';
import { isFunction, isObject } from '../../core/values.js';
import { readSafely } from '../kit/serialise.js';
import { A_BOOLEAN, A_LIST, checkGroup, type Rules, settingsOf } from '../kit/settings.js';
import type { Addon } from '../kit/types.js';
import { offerGlobal, tracker } from '../vendor-kit/one-liners.js';
import { createOutbox } from '../vendor-kit/outbox.js';
import type { Fields } from '../vendor-kit/types.js';
import { copyForGtm } from './copy.js';
import { findDataLayer } from './data-layer.js';
import { warnOfGa4Limits } from './ga4-limits.js';
import { gtagMode } from './gtag-mode.js';
import { gtmMode } from './gtm-mode.js';
import type { GtmApi } from './types.js';

/** GTM never calls back when it is blocked, so we keep the time ourselves. */
const TIMEOUT_MS = 1500;

const RULES: Rules = {
  enabled: A_BOOLEAN,
  layer: ['a name', (value) => typeof value === 'string'],
  mode: [`'gtm' or 'gtag'`, (value) => value === 'gtm' || value === 'gtag'],
  keep: A_LIST,
};

export const gtm: Addon<GtmApi, 'gtm'> = {
  name: 'gtm',
  create(core) {
    const settings = settingsOf(core);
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
      const { eventCallback, event_callback, eventTimeout, ...fields } = copy as Fields;
      // No limit may cost an event its name.
      if (typeof event === 'string') fields.event = event;

      const sent = new Promise<void>((resolve) => {
        const onDone = (): void => resolve();
        if (!post(fields, () => deliver(fields, onDone)) || !fields.event) return onDone();
        warnOfGa4Limits(fields);
        setTimeout(onDone, Math.min(TIMEOUT_MS, Number(eventTimeout) || TIMEOUT_MS));
      });
      // A link may wait for the site's own callback, so it too is called when GTM is blocked.
      for (const callback of [eventCallback, event_callback].filter(isFunction))
        sent.then(callback).catch((error) => report(`The callback of "${fields.event}" failed. Mend it:`, error));
      return sent;
    }

    const fire = (message: Fields): Promise<void> => send(message);
    const track = tracker(core, 'hooks.gtm.track', (event, fields) => send(fields ?? {}, event));
    offerGlobal('fireGTMTag', fire);
    return { api: { gtm: { fire, track } }, service };
  },
};
