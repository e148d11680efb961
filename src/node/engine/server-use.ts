// A framework may send the browser a whole module, though only its server uses one of the functions in it.
import type { JudgedHook, Plan } from '../rewrite/match/plan.js';
import type { Candidate } from '../rewrite/match/script.js';
import type { Verdict } from '../rewrite/match/verdict.js';
import type { Survey } from './survey.js';

/** What the browser runs though none of its modules names it: a component that the server places, or a framework's callback. */
const CALLED_BY_FRAMEWORK = /^[A-Z]|^(load|init|handleError|reroute|match|reportWebVitals|onRouterTransitionStart)$/;
const NAMED_EXPORT = /\bexport\s+(?:async\s+)?(?:function[\s*]+|(?:const|let|var)\s+)([\w$]+)/g;
const IMPORTED_NAMES = /\{[\w$,\s]*\}(?=\s*from\s*['"])/g;

/** To import a name is not yet to use it. We lose sight of one that is renamed, so that counts. */
const wordsUsedIn = (text: string): string[] =>
  text.replace(IMPORTED_NAMES, (list) => list.match(/[\w$]+\s+as\b/g)?.join() ?? '').match(/[\w$]+/g) ?? [];

const MESSAGE =
  "is not used by name in any of the browser's code, so only the server may call it, where no hook runs. Hook a function that the browser calls";

/** By label. Of an Astro component, the browser gets only the scripts. */
const browsersCode = ({ modules }: Survey): Map<string, string> =>
  new Map(
    Array.from(modules, ([{ label }, { text, scripts }]) => [
      label,
      label.endsWith('.astro') ? scripts.map(({ read }) => read()).join('\n') : text,
    ]),
  );

export function judgeServerUse(survey: Survey, plan: Plan): Plan {
  if (!survey.site.hasServerSide) return plan;
  const code = browsersCode(survey);

  function isUnused({ script, definition: { name } }: Candidate): boolean {
    const exports = code.get(script.files[0] ?? '')?.matchAll(NAMED_EXPORT) ?? [];
    if (CALLED_BY_FRAMEWORK.test(name) || ![...exports].some(([, exported]) => exported === name)) return false;
    const texts = [...code.values()].filter((text) => text.includes(name));
    return texts.flatMap(wordsUsedIn).filter((word) => word === name).length === 1;
  }

  function judge({ use, verdict }: JudgedHook): Verdict {
    const { status, definitions, reach, message } = verdict;
    if (status === 'unverified' && use.by === 'name' && !definitions.length && !reach)
      return { ...verdict, message: `${message}. If it is in the server's code, it cannot be hooked` };
    const isForServer = status === 'ok' && definitions.length > 0 && definitions.every(isUnused);
    return isForServer ? { ...verdict, status: 'unverified', message: MESSAGE, isDoubtful: true } : verdict;
  }

  return { ...plan, judged: plan.judged.map((hook) => ({ ...hook, verdict: judge(hook) })) };
}
