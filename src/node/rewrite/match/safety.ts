import type { Candidate, Script } from './catalogue.js';

export type Refusals = (candidate: Candidate) => string | undefined;

/** Why a function must be left alone. Some reasons lie in other scripts: a framework that inspects its users' methods. */
export function refusalsFor(scripts: Script[]): Refusals {
  const calleeIsRead = scripts.some(({ scan }) => scan.readsOthersCallee);
  const callerReaders = new Set(scripts.flatMap(({ scan }) => scan.callerReaders));

  return ({ script: { scan }, definition: { refusal, habits } }) => {
    if (refusal) return refusal;
    if (!scan.globalObject)
      return 'its script has variables named globalThis, self and window, so it cannot reach hooks';
    // A module is strict, and shows neither callers nor callees.
    if (scan.isModule || !habits) return;
    if (calleeIsRead && habits.passesArguments)
      return 'it passes its arguments on, and the site has code that reads their .callee';
    const reader = habits.callsOnThis.find((method) => callerReaders.has(method));
    return reader && `it calls ${reader}, which reads .caller`;
  };
}
