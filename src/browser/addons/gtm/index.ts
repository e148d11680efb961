import { insist, page } from '../kit/page.js';
import { serialise } from '../kit/serialise.js';
import type { Addon, Untyped } from '../kit/types.js';
import { offerGlobal, tracker } from '../vendor-kit/one-liners.js';
import { createOutbox } from '../vendor-kit/outbox.js';
import { GTM_TIMEOUT_MS, gtagCommand, gtmPushes } from './data-layer.js';
import { warnOfGa4Limits } from './ga4-limits.js';

export const gtm: Addon = (hooks) => {
  if (hooks.gtm) return;
  const { settings } = hooks.core;
  /** The pushes of each message that no container has read yet. */
  const unread: unknown[][] = [];
  let layer: Untyped[];

  // The container replaces `push`, and a site may replace the whole array with its own.
  const findLayer = (): Untyped[] => {
    const name = settings.gtm?.layer ?? 'dataLayer';
    if (!Array.isArray(page[name])) page[name] = [];
    if (layer !== page[name]) for (const each of unread.flat()) page[name].push(each);
    layer = page[name];
    if (layer.push !== unread.push) unread.length = 0;
    return layer;
  };

  const post = createOutbox(hooks, 'gtm', () => !unread[0] || findLayer(), unread);

  const deliver = (message: Untyped, done: () => void): void => {
    findLayer();
    const pushes =
      settings.gtm?.mode === 'gtag'
        ? [gtagCommand(message, done)]
        : gtmPushes(layer, message, done, settings.gtm?.keep);
    if (layer.push === unread.push) unread.push(pushes);
    for (const each of pushes) layer.push(each);
  };

  const fire = (given: Untyped): Promise<void> => {
    const message = serialise(given, settings.redact);
    const sent = new Promise<void>((done) => {
      const isPosted =
        insist(message?.constructor === Object, 'an object', message) && post(message, () => deliver(message, done));
      if (!isPosted || !message.event) return done();
      warnOfGa4Limits(message);
      // GTM never calls back when it is blocked, whatever its own timeout says.
      setTimeout(done, GTM_TIMEOUT_MS);
    });
    // A link may wait for the site's own callback, so it too is called when GTM is blocked.
    if (message?.eventCallback) sent.then(given.eventCallback);
    return sent;
  };

  hooks.gtm = { fire, track: tracker(hooks, (event, fields) => fire({ ...fields, event })) };
  offerGlobal('fireGTMTag', fire);
};
