// What every message passes on its way to a vendor: consent, the caps, the guard against feedback, and the wait.
import type { VendorName } from '../../../shared/addons.js';
import { report } from '../../core/report.js';
import type { Core, Hook } from '../../core/seam.js';
import { page } from '../../core/values.js';
import { fire } from '../kit/hooks.js';
import { ORDER } from '../kit/order.js';
import { warnOnce } from '../kit/say-once.js';
import { settingsOf } from '../kit/settings.js';
import { guardAgainstFeedback } from './feedback.js';
import { countSetbacks, MAX_PER_WINDOW, MAX_WAITING, RATE_WINDOW_MS } from './setbacks.js';
import type { Cause, OutboxService } from './types.js';

const RETRY_MS = 250;
/** After this, only a new message, a loaded script or the visitor's action makes us look for the vendor again. */
const RETRY_FOR_MS = 15_000;

export interface Vendor {
  readonly name: VendorName;
  /** What messages call it. */
  readonly label: string;
  /** Why nothing is there to read a message, if that is so. */
  absence(): Cause | undefined;
  /** What keeps it from taking a message now. It may take one while absent, as the data layer does. */
  obstacle(): Cause | undefined;
  /** Whether the hook that is running was set off by something that the adapter did for its own ends. */
  isOwnDoing?(): boolean;
}

/** Hands the message to the vendor. Gives a cause if the vendor can never take it. */
export type Deliver = () => Cause | undefined;

export interface Outbox {
  /** Takes a serialised message. Says whether it has gone or will go. The sender defaults to the running hook. */
  post(message: unknown, deliver: Deliver, sender?: Hook): boolean;
  readonly service: OutboxService;
}

interface Letter {
  readonly message: unknown;
  readonly deliver: Deliver;
  readonly sender: Hook | undefined;
  /** The letter whose delivery set this one's sender off. */
  readonly cause: Letter | undefined;
}

export function createOutbox(core: Core, vendor: Vendor): Outbox {
  const settings = settingsOf<Partial<Record<VendorName, { enabled?: boolean }>>>(core);
  const setbacks = countSetbacks(vendor.label);
  const isAboutVendorRequest = guardAgainstFeedback(core);
  const waiting: Letter[] = [];
  /** Handed over while the vendor was absent. */
  const unread: Letter[] = [];
  let delivering: Letter | undefined;
  let timer: number | undefined;
  let retryUntil = 0;
  let windowEnd = 0;
  let inWindow = 0;

  function refusal(): Cause | undefined {
    if (settings.consent === false) return 'consent';
    if (settings[vendor.name]?.enabled === false) return 'disabled';
  }

  /** Anything but a plain yes holds, so that a slip such as 'denied' or `undefined` sends nothing. */
  const obstacle = (): Cause | undefined =>
    'consent' in settings && settings.consent !== true ? 'consent' : vendor.obstacle();

  const warnThat = (fate: string, cause: Cause): void =>
    warnOnce(`Messages for ${vendor.label} ${fate}, since ${setbacks.describe(cause)}`);

  function drop({ sender, message }: Letter, cause: Cause): void {
    if (sender) setbacks.countDrop(sender, cause);
    fire(core, 'hooks:dropped', vendor.name, message, cause);
  }

  function send(letter: Letter): void {
    delivering = letter;
    try {
      const refused = letter.deliver();
      if (refused) {
        warnThat('are dropped', refused);
        drop(letter, refused);
        return;
      }
      if (vendor.absence()) unread.push(letter);
      fire(core, 'hooks:sent', vendor.name, letter.message);
    } catch (error) {
      report(`${vendor.label} threw on a message. Check its script, and the message:`, error, letter.message);
    } finally {
      delivering = undefined;
    }
  }

  function checkUnread(): void {
    const cause = vendor.absence();
    if (!cause) unread.length = 0;
    // A vendor that is merely absent may be late, or blocked by the visitor. Any other cause is the site's to mend.
    else if (cause !== 'vendor-absent') warnThat('are not read', cause);
  }

  function flush(): void {
    const refused = refusal();
    if (refused) for (const letter of waiting.splice(0)) drop(letter, refused);
    while (waiting.length && !delivering && !obstacle()) send(waiting.shift() as Letter);
    if (unread.length) checkUnread();
    clearTimeout(timer);
    if (waiting.length && performance.now() < retryUntil) timer = setTimeout(flush, RETRY_MS);
  }

  function lookAgain(): void {
    retryUntil = performance.now() + RETRY_FOR_MS;
    flush();
  }

  function isFeedback({ sender, cause }: Letter): boolean {
    for (let earlier = cause; sender && earlier; earlier = earlier.cause) if (earlier.sender === sender) return true;
    return !!vendor.isOwnDoing?.() || isAboutVendorRequest();
  }

  /** Counts the message, and warns if it is one too many. */
  function excess(): Cause | undefined {
    if (performance.now() > windowEnd) inWindow = 0;
    if (!inWindow++) windowEnd = performance.now() + RATE_WINDOW_MS;
    const isFull = waiting.length + unread.length >= MAX_WAITING;
    if (!isFull && inWindow <= MAX_PER_WINDOW) return;
    const cause = isFull ? (obstacle() ?? vendor.absence() ?? 'cap') : 'cap';
    warnThat(isFull ? `beyond the ${MAX_WAITING} waiting are dropped` : 'are dropped', cause);
    return cause;
  }

  function post(message: unknown, deliver: Deliver, sender = core.state.current?.hook): boolean {
    if (!page.document) return false;
    const letter = { message, deliver, sender, cause: delivering };
    lookAgain();
    const refused = refusal() ?? (isFeedback(letter) ? 'feedback' : excess());
    if (refused) {
      drop(letter, refused);
      return false;
    }
    waiting.push(letter);
    const heldBy = obstacle();
    if (heldBy) fire(core, 'hooks:held', vendor.name, message, heldBy);
    flush();
    return true;
  }

  function setbacksOf(hook: Hook): ReturnType<OutboxService['setbacksOf']> {
    flush();
    // The vendor is asked only about a letter, since asking GTM's adapter makes a data layer.
    const causesOf = (letters: Letter[], causeOf: () => Cause | undefined): Cause[] =>
      letters.flatMap(({ sender }) => (sender === hook && causeOf()) || []);
    return setbacks.of(hook, [...causesOf(waiting, obstacle), ...causesOf(unread, vendor.absence)]);
  }

  core.extend({ order: ORDER.vendors, onChange: lookAgain });
  page.document?.addEventListener('load', lookAgain, true);
  return { post, service: { setbacksOf, describe: setbacks.describe, absence: vendor.absence } };
}
