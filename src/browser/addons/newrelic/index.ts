import type { Hook } from '../../core/seam.js';
import type { Handle, HookOptions } from '../../core/types.js';
import { type Dictionary, isFunction, isObject, page } from '../../core/values.js';
import { start } from '../kit/addons.js';
import { errorActions } from '../kit/error-actions.js';
import { offerGlobal } from '../kit/hooks.js';
import { readSafely, serialise, textOf } from '../kit/serialise.js';
import { A_BOOLEAN, AN_OBJECT, checkGroup, settingsOf } from '../kit/settings.js';
import type { Addon } from '../kit/types.js';
import { hookOptionsFrom, tracker } from '../vendor-kit/one-liners.js';
import { createOutbox, type Deliver } from '../vendor-kit/outbox.js';
import { attributesOf, copyForNewRelic, MAX_EVENT_VALUE, MAX_LOG_VALUE } from './attributes.js';
import type { LogWording, NewRelicApi, NewRelicSettings, NrLog } from './types.js';
import { unlessUncaught } from './uncaught.js';

const METHODS = ['log', 'addPageAction', 'noticeError'] as const;

/** The agent drops a log whose level it does not know. */
function levelOf(given: unknown): string {
  const word = textOf(serialise(given)).toLowerCase();
  if (word.includes('fatal')) return 'error';
  return ['error', 'warn', 'debug', 'trace'].find((level) => word.includes(level)) ?? 'info';
}

/** Where an element has the id "newrelic", the agent leaves that name alone, and is only at its other one. */
const findAgent = (): Dictionary | undefined =>
  [page.newrelic, page.NREUM].filter(isObject).find((each) => METHODS.some((method) => isFunction(each[method])));

export const newrelic: Addon<NewRelicApi, 'newrelic'> = {
  name: 'newrelic',
  create(core, hooks) {
    const settings = settingsOf<NewRelicSettings>(core);
    const absence = (): 'vendor-absent' | undefined => (findAgent() ? undefined : 'vendor-absent');
    const { post, service } = createOutbox(core, { name: 'newrelic', label: 'New Relic', absence, obstacle: absence });
    const sendUnlessUncaught = unlessUncaught(core, findAgent);
    checkGroup(core, 'newrelic', { enabled: A_BOOLEAN, attributes: AN_OBJECT });
    start(errorActions, core, hooks);

    /** `shown` is what the inspector and the `hooks:` events get in place of `args`. */
    function callAgent(method: (typeof METHODS)[number], args: unknown[], sender?: Hook, shown = args): void {
      const deliver: Deliver = () => {
        const agent = findAgent();
        const fn = agent?.[method];
        if (!isFunction(fn)) return 'vendor-too-old';
        fn.apply(agent, args);
      };
      post([method, ...shown], deliver, sender);
    }

    const send: NrLog = (message, action, level, details) => {
      // One at a time, so that a huge result leaves room for the arguments.
      const copyOfDetail = (key: string): unknown => copyForNewRelic(readSafely(details, key), settings, key);
      const own = {
        action: copyForNewRelic(action, settings, 'action'),
        permalink: page.location?.href.split(/[?#]/)[0],
        function: copyOfDetail('functionName'),
        args: copyOfDetail('args'),
        argsExtra: copyOfDetail('argsExtra'),
        result: copyOfDetail('result'),
      };
      // The agent drops a log with an empty message.
      const text = textOf(copyForNewRelic(message, settings, 'message') ?? '') || textOf(own.action || 'log');
      callAgent('log', [text, { level: levelOf(level), customAttributes: attributesOf(own, settings, MAX_LOG_VALUE) }]);
    };

    const log = (target: unknown, options?: LogWording & Pick<HookOptions, 'args'>): Handle =>
      core.add('action', new Error(), [
        target,
        (functionName: string, result: unknown, args: unknown[]) =>
          send(options?.message, options?.action ?? functionName, options?.level, {
            functionName,
            result,
            args,
            argsExtra: options?.args,
          }),
        hookOptionsFrom('hooks.newrelic.log', options, 'level', 'message', 'action'),
      ]);

    const track = tracker(core, 'hooks.newrelic.track', (name, fields) =>
      callAgent('addPageAction', [name, attributesOf(copyForNewRelic(fields, settings), settings, MAX_EVENT_VALUE)]),
    );

    function notice(functionName: string, error: unknown): void {
      const copy = serialise(error, { redaction: settings });
      const attributes = attributesOf({ function: functionName }, settings, MAX_EVENT_VALUE);
      const sender = core.state.current?.hook;
      // The error itself, since a site's `setErrorHandler` tests its class and its fields. The agent drops a falsy one.
      sendUnlessUncaught(error, () =>
        callAgent('noticeError', [error || String(error), attributes], sender, [copy, attributes]),
      );
    }

    const errors = (target: unknown, options?: HookOptions): Handle =>
      core.add('error', new Error(), [target, notice, hookOptionsFrom('hooks.newrelic.errors', options)]);

    offerGlobal('nrLog', send);
    return { api: { newrelic: { send, log, track, errors } }, service };
  },
};
