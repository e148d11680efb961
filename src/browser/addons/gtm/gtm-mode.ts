// Sends to a GTM container. It merges every push into one model, so an event's fields must come out again afterwards.
// Tags may read them late, so that waits until the tags are done, or until our next event.
import type { Fields } from '../vendor-kit/types.js';
import type { DataLayer } from './data-layer.js';
import { keepingOtherWrites, merged, replay, rootOf, snapshotOf } from './model.js';

/** What a pushed function gets as its `this`. */
interface Model {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
}

/** Items would merge by index with those of an earlier event, so this field replaces what was there. */
const REPLACING_KEY = 'ecommerce';

/** One of our events, whose fields are in the model. */
interface Loan {
  readonly message: Fields;
  /** The fields that are to stay. */
  readonly kept: Fields;
  /** What the model held under each of the others. */
  readonly before: Map<string, unknown>;
}

export interface GtmMode {
  send(fields: Fields, keep: string[], onDone: () => void): void;
  /** Whether this entry is one of the functions that we push around an event. */
  isBookkeeping(entry: unknown): boolean;
}

const replaces = (message: Fields, root: string): boolean => root === REPLACING_KEY && root in message;

export function gtmMode(layer: DataLayer): GtmMode {
  const bookkeeping = new WeakSet<object>();
  let outstanding: Loan | undefined;

  /** The container runs `work` in its turn, and gives it the entries that it has read so far. */
  function inTurn(work: (model: Model, read: unknown[]) => void): void {
    function entry(this: Model): void {
      layer.noteReader();
      const entries = layer.entries();
      // The container prunes the array, so we may no longer be in it.
      work(this, entries.slice(0, Math.max(0, entries.indexOf(entry))));
    }
    bookkeeping.add(entry);
    layer.push(entry);
  }

  function giveBack(model: Model, read: unknown[]): void {
    if (!outstanding) return;
    const { message, kept, before } = outstanding;
    outstanding = undefined;
    const since = read.slice(read.indexOf(message) + 1);
    for (const [root, held] of before) {
      const expected = replay(root, replaces(message, root) ? undefined : held, [message, ...since]);
      const value = keepingOtherWrites(replay(root, held, [kept, ...since]), expected, snapshotOf(model.get(root)));
      // `set` merges, as a push does.
      model.set(root, undefined);
      if (value !== undefined) model.set(root, value);
    }
  }

  function lend(model: Model, loan: Loan): void {
    const lent = Object.keys(loan.message).filter((key) => key !== 'event' && !(key in loan.kept));
    for (const root of lent.map(rootOf)) loan.before.set(root, snapshotOf(model.get(root)));
    if (replaces(loan.message, REPLACING_KEY)) model.set(REPLACING_KEY, undefined);
    outstanding = loan;
  }

  function sendEvent(fields: Fields, keep: string[], onDone: () => void): void {
    const answered = new Set<unknown>();
    const kept = Object.fromEntries(Object.entries(fields).filter(([key]) => keep.includes(key)));
    // No `eventTimeout` goes with it: that would call back while a slow tag has yet to read its fields.
    const loan: Loan = { message: { ...fields, eventCallback }, kept: merged({}, kept) as Fields, before: new Map() };
    let isDone = false;

    function eventCallback(containerId?: string): void {
      answered.add(containerId);
      const isWaitedFor = (id: string): boolean => id.startsWith('GTM-') && !answered.has(id);
      if (isDone || (containerId && layer.containerIds().some(isWaitedFor))) return;
      isDone = true;
      if (outstanding === loan) inTurn((model, read) => outstanding === loan && giveBack(model, read));
      onDone();
    }

    inTurn((model, read) => {
      giveBack(model, read);
      lend(model, loan);
    });
    layer.push(loan.message);
  }

  return {
    isBookkeeping: (entry) => bookkeeping.has(entry as object),
    send(fields, keep, onDone) {
      if (fields.event) sendEvent(fields, keep, onDone);
      else layer.push({ ...fields });
    },
  };
}
