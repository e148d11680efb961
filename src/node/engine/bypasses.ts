// A hook counts only where pages get its script, and with our changes if it needs those. This says where they may not.
import { groupBy } from '../rewrite/match/group-by.js';
import type { Plan } from '../rewrite/match/plan.js';
import type { Verdict } from '../rewrite/match/verdict.js';
import type { Bypass, Doubt, Presence } from './seam.js';
import type { Survey } from './survey.js';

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
  if (doubt) return lessened(verdict, 'unverified', "is in a script that visitors' pages may not load", doubt);
  const conditions = new Set(fine.map(({ condition }) => condition));
  if (verdict.status !== 'ok' || !fine.length || conditions.has(undefined)) return verdict;
  return { ...verdict, message: `${verdict.message}, while ${[...conditions].join(' or ')}` };
}

export function judgeBypasses({ scripts, site: { bypassOf, presenceOf } }: Survey, plan: Plan): Plan {
  if (!bypassOf && !presenceOf) return plan;
  const bundlesOf = groupBy(scripts, ({ originals }) => originals ?? []);

  function judge(verdict: Verdict): Verdict {
    if (verdict.status === 'wrong') return verdict;
    const published = verdict.definitions.flatMap(({ script }) => bundlesOf.get(script) ?? script);
    const holders = Array.from(new Set(published.flatMap(({ files }) => files)), (label) => ({
      ...presenceOf?.(label),
      bypass: verdict.reach === 'build step' ? bypassOf?.(label) : undefined,
    }));
    return judgeBy(verdict, holders);
  }

  return { ...plan, judged: plan.judged.map((hook) => ({ ...hook, verdict: judge(hook.verdict) })) };
}
