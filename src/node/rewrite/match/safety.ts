// Whether a function can be hooked with no change to the site, and which way. Some of that lies in other scripts.
import type { Recipe, Refusal } from '../scan/types.js';
import { scriptsInCycles } from './imports.js';
import type { Candidate, Script } from './script.js';

export interface Safety {
  refusalOf(candidate: Candidate): Refusal | undefined;
  recipesOf(candidate: Candidate): Recipe[];
}

const unsafe = (reason: string): Refusal => ({ reason, isUnsafe: true });

export function judgeSafety(scripts: Script[]): Safety {
  const calleeIsRead = scripts.some(({ scan }) => scan.readsOthersCallee);
  const hasAngularJs = scripts.some(({ scan }) => scan.usesAngularJs);
  const callerReaders = new Set(scripts.flatMap(({ scan }) => scan.callerReaders));
  const inCycles = new Set([...scriptsInCycles(scripts)].flatMap((script) => [script, ...(script.originals ?? [])]));
  const isInjected = ({ definition }: Candidate): boolean => hasAngularJs && definition.mayBeInjected;

  function refusalOf(candidate: Candidate): Refusal | undefined {
    const { scan } = candidate.script;
    const { refusal, habits, insideRecipes } = candidate.definition;
    if (refusal?.isUnsafe || candidate.definition.isInlined) return refusal;
    if (isInjected(candidate) && !insideRecipes) return unsafe('AngularJS reads its parameters from its source');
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
    // In a cycle, another module can take or call a declared function before any statement of this one has run.
    const needsInside = isInjected(candidate) || inCycles.has(candidate.script);
    return (needsInside && insideRecipes) || recipes;
  }

  return { refusalOf, recipesOf };
}
