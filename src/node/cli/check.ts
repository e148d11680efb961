import { lineOf } from '../rewrite/match/catalogue.js';
import { hiddenHooksFaults } from '../rewrite/match/messages.js';
import { type Plan, planExposure } from '../rewrite/match/plan.js';
import { locationOf, type Verdict } from '../rewrite/match/verdicts.js';
import { readSite, type SiteOptions } from './site.js';
import { type Survey, surveySite } from './survey.js';
import { alignColumns, count, paint, warn } from './terminal.js';

const MARKS: Record<Verdict['status'], string> = {
  ok: paint('green', '✓'),
  unverified: paint('yellow', '?'),
  wrong: paint('red', '✗'),
};

const PREFIXES: Record<Verdict['status'], string> = { ok: '', unverified: 'cannot verify: ', wrong: 'wrong: ' };

/** What fails a check, apart from hooks that are wrong. */
export function faultsOf({ site, scriptAt }: Survey, plan: Plan): string[] {
  const unread = Object.values(site.hookFiles).filter(({ path }) => !scriptAt.has(path));
  return [
    ...unread.map(({ label }) => `${label} could not be read, so none of its hooks will run.`),
    ...hiddenHooksFaults(plan),
  ];
}

/** Gives the exit code. */
export function check(folder: string, options: SiteOptions & { json?: boolean }): number {
  const site = readSite(folder, options);
  const survey = surveySite(site);
  const plan = planExposure(survey.scripts, survey);

  const faults = faultsOf(survey, plan);
  const { warnings } = survey;
  const hooks = plan.findings.map(({ use, script, verdict }) => ({
    target: use.name,
    call: use.call,
    file: script.files[0],
    line: lineOf(script, use.line),
    status: verdict.status,
    reach: verdict.reach ?? null,
    definedAt: verdict.definitions.map(locationOf),
    suggestion: verdict.suggestion ?? null,
    message: verdict.message,
  }));
  const total = (status: Verdict['status']): number => hooks.filter((hook) => hook.status === status).length;
  const ok = !total('wrong') && !faults.length;

  if (options.json) console.log(JSON.stringify({ ok, hooks, faults, warnings }, null, 2));
  else {
    warn(warnings);
    const lines = alignColumns(
      hooks.map(({ target, file, line, status, definedAt, message }) => [
        target,
        `${file}:${line}`,
        `${definedAt.length && status !== 'wrong' ? `→ ${definedAt[0]}  ` : ''}${PREFIXES[status]}${message}${definedAt.length === 1 && status === 'wrong' ? ` (${definedAt[0]})` : ''}`,
      ]),
    );
    for (const [index, { status }] of hooks.entries()) console.log(MARKS[status], lines[index]);
    for (const fault of faults) console.log(MARKS.wrong, fault);
    const tally = [
      `${total('ok')} fine`,
      total('unverified') && `${total('unverified')} not verified`,
      total('wrong') && `${total('wrong')} wrong`,
    ];
    console.log(
      hooks.length
        ? `\n${count(hooks.length, 'hook')}: ${tally.filter(Boolean).join(', ')}`
        : 'No hooks were found. If they are elsewhere, give their folder with --hooks.',
    );
  }
  return ok ? 0 : 1;
}
