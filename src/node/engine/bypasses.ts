// A changed script counts only where pages get it. This says which hooks rest on one that they may not get.
import { groupBy } from '../rewrite/match/group-by.js';
import type { Plan } from '../rewrite/match/plan.js';
import type { Verdict } from '../rewrite/match/verdict.js';
import type { Survey } from './survey.js';

export function judgeBypasses({ scripts, site: { bypassOf } }: Survey, plan: Plan): Plan {
  if (!bypassOf) return plan;
  const bundlesOf = groupBy(scripts, ({ originals }) => originals ?? []);

  function lessened(verdict: Verdict): Verdict {
    if (verdict.reach !== 'build step' || verdict.status === 'wrong') return verdict;
    const holders = verdict.definitions.flatMap(({ script }) => bundlesOf.get(script) ?? script);
    const labels = [...new Set(holders.flatMap(({ files }) => files))];
    const bypasses = labels.flatMap((label) => bypassOf?.(label) ?? []);
    const certain = bypasses.filter(({ isCertain }) => isCertain);
    // Of app.js and app.min.js, pages need only get one.
    const worst = certain[0] ?? (bypasses.length === labels.length ? bypasses[0] : undefined);
    if (!worst) return verdict;
    const isWrong = certain.length === labels.length;
    const message = `needs a changed copy of its script, which pages ${isWrong ? 'cannot' : 'may not'} get, since ${worst.cause}. ${worst.remedy}`;
    return { ...verdict, status: isWrong ? 'wrong' : 'unverified', message, isDoubtful: true };
  }

  return { ...plan, judged: plan.judged.map((hook) => ({ ...hook, verdict: lessened(hook.verdict) })) };
}
