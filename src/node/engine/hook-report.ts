// What `check` says of each hook. The bundler plugins say the same.
import { lineOf } from '../rewrite/match/catalogue.js';
import { groupBy } from '../rewrite/match/group-by.js';
import type { Plan } from '../rewrite/match/plan.js';
import { locationOf, type Verdict } from '../rewrite/match/verdict.js';
import type { HookReport } from './seam.js';
import { alignColumns, count, paint } from './words.js';

export const MARKS: Record<Verdict['status'], string> = {
  ok: paint('green', '✓'),
  unverified: paint('yellow', '?'),
  wrong: paint('red', '✗'),
};

export const reportsOf = ({ judged }: Plan): HookReport[] =>
  judged.map(({ use, script, verdict }) => ({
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

const LOST = 'could not be found again in what a compiler or another plugin made of its file';

export const aboutLost = (place: string): string =>
  `The function at ${place} ${LOST}, so its hooks will not run. Put sitehooks first among the plugins, compile for ES2022 or later, or hook its caller.`;

const wrongWhere = (reports: HookReport[], isAt: (place: string) => boolean, message: string): HookReport[] =>
  reports.map((each) => (each.definedAt.some(isAt) ? { ...each, status: 'wrong', message } : each));

/** `lost` has the places of the functions that a bundler got without their hooks. */
export const withLost = (reports: HookReport[], lost: string[]): HookReport[] =>
  wrongWhere(reports, (place) => lost.includes(place), LOST);

/** `files` are the labels of the modules that a bundler did not take from us. */
export const withMissed = (reports: HookReport[], files: string[]): HookReport[] =>
  wrongWhere(reports, (place) => files.includes(place.replace(/:\d+$/, '')), 'is not hooked in the bundle');

function sentenceOf({ status, definedAt, message }: HookReport): string {
  if (status === 'wrong') return `wrong: ${message}${definedAt.length === 1 ? ` (${definedAt[0]})` : ''}`;
  return `${definedAt.length ? `→ ${definedAt[0]}  ` : ''}${status === 'unverified' ? 'cannot verify: ' : ''}${message}`;
}

/** A line for each hook, then `between`, then a tally. A hook that a layout puts on many pages has one line. */
export function describeHooks(reports: HookReport[], between: string[] = []): string[] {
  const isInPage = ({ file = '' }: HookReport): boolean => /\.html?$/i.test(file);
  const groups = groupBy(reports, (each) => [isInPage(each) ? `${each.call} ${each.target} ${each.message}` : each]);
  const hooks = Array.from(groups.values(), (all) => ({
    ...(all[0] as HookReport),
    pages: new Set(all.map(({ file }) => file)).size,
  }));
  const lines = alignColumns(
    hooks.map((hook) => [
      `${MARKS[hook.status]} ${hook.target}`,
      `${hook.file}:${hook.line}${hook.pages > 1 ? ` and ${count(hook.pages - 1, 'more page')}` : ''}`,
      sentenceOf(hook),
    ]),
  );
  const total = (status: Verdict['status']): number => hooks.filter((hook) => hook.status === status).length;
  const tally = [
    `${total('ok')} fine`,
    total('unverified') && `${total('unverified')} not verified`,
    total('wrong') && `${total('wrong')} wrong`,
  ];
  const last = hooks.length ? ['', `${count(hooks.length, 'hook')}: ${tally.filter(Boolean).join(', ')}`] : [];
  return [...lines, ...between, ...last];
}
