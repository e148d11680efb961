// A hook on the network that reports to a vendor would report the vendor's own requests, without end.
import { forEveryHook } from '../kit/hooks.js';
import { serialise, textOf } from '../kit/serialise.js';
import type { Host } from '../kit/types.js';

const VENDOR_URL = /\?a=\w+&(sa|v)=|monitoring_key|\/g\/collect|googletagmanager/;
const NETWORK_FUNCTION = /\b(fetch|open|send|sendBeacon|console\.\w+)$/;

/** Gives a test for whether a message is about a vendor's own request. */
export const guardAgainstFeedback = (hooks: Host): ((message: unknown, isDelivering: boolean) => unknown) => {
  let lastOpened: unknown;
  let lastCall: unknown;

  forEveryHook(hooks.core, (hook) => {
    const { when, channel } = hook;
    if (!NETWORK_FUNCTION.test(channel.name)) return;
    const isSend = /send$/.test(channel.name);
    // `when` is asked just before the hook runs, even if that is after a promise has settled.
    hook.when = (result: unknown, args: unknown[]) => {
      lastCall = isSend ? lastOpened : serialise(args.slice(0, 2));
      return !when || when(result, args);
    };
    // `send` is not told where it sends, and the vendors call it straight after `open`.
    if (isSend && !lastOpened) {
      lastOpened = true;
      const noteUrl = (_name: string, _result: unknown, args: unknown[]): void => {
        lastOpened = `${args[1]}`;
      };
      hooks.addAction('XMLHttpRequest.prototype.open', noteUrl);
    }
  });

  return (message, isDelivering) => {
    const isInNetworkHook = NETWORK_FUNCTION.test(`${hooks.core.doing?.name}`);
    return (isInNetworkHook && isDelivering) || VENDOR_URL.test(textOf([isInNetworkHook && lastCall, message]));
  };
};
