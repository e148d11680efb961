// Whether a function can be hooked with no change to the site, and which way. Some of that lies in other scripts.
import type { Recipe, Refusal } from '../scan/types.js';
import { type ImportFacts, scriptsReachedEarly } from './imports.js';
import type { Candidate, Script } from './script.js';

export interface Safety {
  refusalOf(candidate: Candidate): Refusal | undefined;
  recipesOf(candidate: Candidate): Recipe[];
}

const unsafe = (reason: string): Refusal => ({ reason, isUnsafe: true });

export function judgeSafety(scripts: Script[], imports: ImportFacts): Safety {
  const calleeIsRead = scripts.some(({ scan }) => scan.readsOthersCallee);
  const hasAngularJs = scripts.some(({ scan }) => scan.usesAngularJs);
  const callerReaders = new Set(scripts.flatMap(({ scan }) => scan.callerReaders));
  const early = new Set(
    [...scriptsReachedEarly(scripts, imports)].flatMap((script) => [script, ...(script.originals ?? [])]),
  );
  const isReachedEarly = ({ script, definition }: Candidate): boolean => definition.isHoisted && early.has(script);
  const isInjected = ({ definition }: Candidate): boolean => hasAngularJs && definition.mayBeInjected;

  function refusalOf(candidate: Candidate): Refusal | undefined {
    const { scan } = candidate.script;
    const { refusal, habits, insideRecipes } = candidate.definition;
    if (refusal?.isUnsafe || candidate.definition.isInlined) return refusal;
    if (isInjected(candidate) && !insideRecipes) return unsafe('AngularJS reads its parameters from its source');
    if (isReachedEarly(candidate) && !insideRecipes) {
      const reason =
        "a cycle of imports may reach it early, and it declares an inner function's name twice; rename one";
      return refusal ?? { reason, isUnsafe: false };
    }
    // A module is strict, and shows neither callers nor callees.
    if (habits && !scan.isModule) {
      if (calleeIsRead && habits.passesArguments)
        return unsafe('it passes its arguments on, and the site has code that reads their .callee');
      const reader = habits.callsOnThis.find((method) => callerReaders.has(method));
      if (reader) return unsafe(`it calls ${reader}, which reads .caller`);
    }
    if (scan.globalObject) return refusal;
    return {
      reason: 'its script has variables named globalThis, self and window, so it cannot reach hooks',
      isUnsafe: false,
    };
  }

  function recipesOf(candidate: Candidate): Recipe[] {
    const { recipes, insideRecipes } = candidate.definition;
    const needsInside = isInjected(candidate) || isReachedEarly(candidate);
    return (needsInside && insideRecipes) || recipes;
  }

  return { refusalOf, recipesOf };
}
