// A hook counts only where pages get its script, and with our changes if it needs those. This says where they may not.
import { groupBy } from '../rewrite/match/group-by.js';
import type { JudgedHook, Plan } from '../rewrite/match/plan.js';
import type { Verdict } from '../rewrite/match/verdict.js';
import type { Bypass, Doubt, Presence } from './seam.js';
import type { Survey } from './survey.js';

const NOT_LOADED = "a script that visitors' pages may not load";

/** What the host says of one file that has a hook's function. */
interface Holder extends Presence {
  readonly bypass: Bypass | undefined;
}

function lessened(verdict: Verdict, status: Verdict['status'], fault: string, { cause, remedy }: Doubt): Verdict {
  return { ...verdict, status, message: `${fault}, since ${cause}. ${remedy}`, isDoubtful: true };
}

function judgeBy(verdict: Verdict, holders: Holder[]): Verdict {
  const certain = holders.flatMap(({ bypass }) => (bypass?.isCertain ? bypass : []));
  // Of app.js and app.min.js, pages need only get one.
  const fine = holders.filter(({ bypass, doubt }) => !bypass && !doubt);
  const [worst] = fine.length ? certain : [...certain, ...holders.flatMap(({ bypass }) => bypass ?? [])];
  if (worst) {
    const isWrong = certain.length === holders.length;
    const fault = `needs a changed copy of its script, which pages ${isWrong ? 'cannot' : 'may not'} get`;
    return lessened(verdict, isWrong ? 'wrong' : 'unverified', fault, worst);
  }
  // An earlier doubt names what to mend in the script itself.
  if (verdict.isDoubtful) return verdict;
  const doubt = !fine.length && holders[0]?.doubt;
  if (doubt) return lessened(verdict, 'unverified', `is in ${NOT_LOADED}`, doubt);
  const conditions = new Set(fine.map(({ condition }) => condition));
  if (verdict.status !== 'ok' || !fine.length || conditions.has(undefined)) return verdict;
  return { ...verdict, message: `${verdict.message}, while ${[...conditions].join(' or ')}` };
}

export function judgeBypasses({ scripts, site: { bypassOf, presenceOf } }: Survey, plan: Plan): Plan {
  if (!bypassOf && !presenceOf) return plan;
  const bundlesOf = groupBy(scripts, ({ originals }) => originals ?? []);

  function judge({ script, verdict }: JudgedHook): Verdict {
    if (verdict.status === 'wrong') return verdict;
    const published = verdict.definitions.flatMap((each) => bundlesOf.get(each.script) ?? each.script);
    const holders = Array.from(new Set(published.flatMap(({ files }) => files)), (label) => ({
      ...presenceOf?.(label),
      bypass: verdict.reach === 'build step' ? bypassOf?.(label) : undefined,
    }));
    const judged = judgeBy(verdict, holders);
    const doubts = script.files.map((label) => presenceOf?.(label).doubt);
    const doubt = !judged.isDoubtful && doubts.every(Boolean) && doubts[0];
    return doubt ? lessened(verdict, 'unverified', `is hooked by ${NOT_LOADED}`, doubt) : judged;
  }

  return { ...plan, judged: plan.judged.map((hook) => ({ ...hook, verdict: judge(hook) })) };
}
