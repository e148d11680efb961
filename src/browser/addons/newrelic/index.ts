import { adder } from '../kit/hooks.js';
import { errorActions } from '../kit/layers.js';
import { page, report } from '../kit/page.js';
import { MAX_TEXT, serialise, textOf } from '../kit/serialise.js';
import type { Addon, Untyped } from '../kit/types.js';
import { fieldsFrom, offerGlobal, tracker } from '../vendor-kit/one-liners.js';
import { createOutbox } from '../vendor-kit/outbox.js';
import type { Fields } from '../vendor-kit/types.js';
import { unlessUncaught } from './uncaught.js';

const MAX_EVENT_VALUE = 255;
const RESERVED = /^(level|message|log|msg|timestamp|eventType|actionName|appId|accountId|pageUrl)$/;

/** The agent drops a log whose level it does not know. */
const levelOf = (given: unknown): string =>
  /error|warn|debug|trace/.exec(textOf(serialise(given)).toLowerCase().replace('fatal', 'error'))?.[0] ?? 'info';

/** Where an element has the id "newrelic", the agent leaves that name alone, and is only at its other one. */
const findAgent = (): Untyped => [page.newrelic, page.NREUM].find((each) => each?.log);

export const newrelic: Addon = (hooks) => {
  if (hooks.newrelic) return;
  const { core } = hooks;
  const post = createOutbox(hooks, 'newrelic', findAgent);
  const copyOf = (value: unknown): Untyped => serialise(value, core.settings.redact);

  /** The agent reads attributes later, inside its send timer, where one awkward value stops all reporting. */
  const attributesOf = (own: Fields, maxLength: number): Fields => {
    let configured: unknown;
    try {
      configured = copyOf(fieldsFrom(core.settings.newrelic?.attributes));
    } catch (error) {
      report('newrelic.attributes failed:', error);
    }
    const attributes: Fields = {};
    for (const [key, value] of Object.entries({ ...(configured as Fields), ...own })) {
      if (value === undefined) continue;
      attributes[RESERVED.test(key) ? `site.${key}` : key] =
        value === !!value || Number.isFinite(value) ? value : textOf(value, maxLength);
    }
    return attributes;
  };

  const call = (method: string, ...args: unknown[]): unknown =>
    post([method, ...args], () => findAgent()[method](...args));

  const send = (message: unknown, action?: unknown, level?: unknown, details?: Untyped): void => {
    // One at a time, so that a huge result leaves room for the arguments.
    const own: Fields = { action: copyOf(action), permalink: page.location?.href.split(/[?#]/)[0] };
    for (const key of ['functionName', 'args', 'argsExtra', 'result'])
      own[key.replace('Name', '')] = serialise(details ?? {}, core.settings.redact, key);
    // The agent drops a log with an empty message.
    const text = textOf(copyOf(message) ?? '') || textOf(own.action || 'log');
    call('log', text, { level: levelOf(level), customAttributes: attributesOf(own, MAX_TEXT) });
  };

  const addErrorAction = errorActions(hooks);
  const later = unlessUncaught(findAgent);
  const notice = (name: string, error: unknown): void => {
    const copy = copyOf(error);
    const attributes = attributesOf({ function: name }, MAX_EVENT_VALUE);
    later(error, () => call('noticeError', copy?.stack ? Object.assign(new Error(), copy) : textOf(copy), attributes));
  };

  hooks.newrelic = {
    send,
    log: adder(core, (target, options) =>
      hooks.addAction(
        target,
        (functionName: string, result: unknown, args: unknown[]) =>
          send(options?.message, options?.action ?? functionName, options?.level, {
            functionName,
            result,
            args,
            argsExtra: options?.args,
          }),
        { await: true, ...options },
      ),
    ),
    track: tracker(hooks, (name, fields) => call('addPageAction', name, attributesOf(copyOf(fields), MAX_EVENT_VALUE))),
    errors: adder(core, (target, options) =>
      addErrorAction(target, (name: string, error: unknown) => notice(name, error), { await: true, ...options }),
    ),
  };
  offerGlobal('nrLog', send);
};
