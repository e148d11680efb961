// GTM merges every push into a model, so this takes an event's fields out again afterwards.
// Tags may read them late, so that waits until the tags are done, or until our next event.
// Each reader of the layer has its own model and runs every pushed function, however late it comes.
import type { Fields } from '../vendor-kit/types.js';
import { dataLayer, hasOnlyGtag, isPruned, noteReader, push } from './data-layer.js';
import { messageFor, REPLACING_KEY } from './gtm-mode.js';
import { keepingOtherWrites, replay, rootOf, snapshotOf, writesOf } from './model.js';

/** What a pushed function gets as its `this`. */
interface Model {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
}

/** One of our events, whose fields are in the models. */
interface Loan {
  readonly message: Fields;
  /** The keys that are to come out again, and the fields that are to stay. */
  readonly lent: string[];
  readonly kept: Fields;
  /** What each model is to hold under the roots of the lent keys. At first that is what it held before the event. */
  readonly owed: WeakMap<Model, Fields>;
}

/** The entries that we push around an event. */
export const bookkeeping = new WeakSet<object>();
let outstanding: Loan | undefined;

function lend(model: Model, { message, lent, owed }: Loan): void {
  owed.set(model, Object.fromEntries(lent.map(rootOf).map((root) => [root, snapshotOf(model.get(root))])));
  if (REPLACING_KEY in message) model.set(REPLACING_KEY, undefined);
}

/** Adds to what a model is owed all that the site has written since the event. */
function addLaterWrites(model: Model, { message, kept }: Loan, owed: Fields, read: unknown[]): void {
  const since = read.slice(read.indexOf(message) + 1);
  for (const [root, held] of Object.entries(owed)) {
    const expected = replay(root, root === REPLACING_KEY && root in message ? undefined : held, [message, ...since]);
    owed[root] = keepingOtherWrites(replay(root, held, [kept, ...since]), expected, snapshotOf(model.get(root)));
  }
}

function pushOwn(entry: object): void {
  bookkeeping.add(entry);
  push(entry);
}

/** Each reader runs `work` in its turn, which gets the entries that it has read so far. */
function inTurn(work: (model: Model, read: unknown[]) => void): void {
  pushOwn(function entry(this: Model): void {
    noteReader();
    const entries = dataLayer();
    // The container prunes the array, so we may no longer be in it.
    work(this, entries.slice(0, Math.max(0, entries.indexOf(entry))));
  });
}

function giveBack(): void {
  const loan = outstanding;
  outstanding = undefined;
  if (!loan?.lent.length) return;
  const owedTo = (model: Model): Fields => loan.owed.get(model) ?? {};
  // A reader also has a version 1 store, with each key as it was last pushed, which only a pushed object reaches.
  const forOldStore: Fields = {};
  inTurn((model, read) => {
    addLaterWrites(model, loan, owedTo(model), read);
    const writes = read.filter((entry) => entry !== loan.message).map(writesOf);
    const lastPushed = Object.assign({}, isPruned() && owedTo(model), ...writes);
    for (const key of loan.lent) forOldStore[key] = lastPushed[key];
  });
  pushOwn(forOldStore);
  inTurn((model) => {
    for (const [root, value] of Object.entries(owedTo(model))) {
      // `set` merges, as a push does.
      model.set(root, undefined);
      model.set(root, value);
    }
  });
}

export function pushAndCleanUp(fields: Fields, keep: string[], onDone: () => void): void {
  const loan: Loan = {
    message: messageFor(fields, () => {
      // Where only gtag.js has answered, a container may still be on its way.
      if (outstanding === loan && !hasOnlyGtag()) giveBack();
      onDone();
    }),
    lent: Object.keys(fields).filter((key) => key !== 'event' && !keep.includes(key)),
    kept: Object.fromEntries(Object.entries(fields).filter(([key]) => keep.includes(key))),
    owed: new WeakMap(),
  };
  giveBack();
  outstanding = loan;
  inTurn((model) => lend(model, loan));
  push(loan.message);
}
