// The sentences that are said of a plan.
import { lineOf } from './catalogue.js';
import { groupBy } from './group-by.js';
import type { JudgedHook, Plan } from './plan.js';
import { listSome } from './verdict.js';

const NAMED_PER_REASON = 5;

const describe = ({ use, script, verdict }: JudgedHook): string =>
  `${script.files[0]}:${lineOf(script, use.line)}: "${use.name}" ${verdict.message}`;

/** A name that fits several functions stops the build, since any guess could hook the wrong one. */
export const tiedHooks = ({ judged }: Plan): string[] => judged.filter(({ verdict }) => verdict.isTie).map(describe);

export const wrongHooks = ({ judged }: Plan): string[] =>
  judged.filter(({ verdict }) => verdict.status === 'wrong').map(describe);

export const doubtfulHooks = ({ judged }: Plan): string[] =>
  judged.filter(({ verdict }) => verdict.isDoubtful).map(describe);

/** The site's own `hooks` and ours would each break the other. */
export const hiddenHooksFaults = ({ catalogue }: Plan): string[] =>
  catalogue.scripts.flatMap((script) => {
    const line = script.scan.globals.find(({ hidesOursAt }) => hidesOursAt)?.hidesOursAt;
    return line
      ? `${script.files[0]}:${lineOf(script, line)}: the site has its own global named hooks, which clashes with ours. Rename it, or remove it if sitehooks replaces it. If no page loads this script, pass --ignore for it.`
      : [];
  });

/** What the `expose` setting could not do. */
export function exposureWarnings({ leftAlone, idleGlobs }: Plan): string[] {
  const byReason = Array.from(
    groupBy(leftAlone, ({ reason }) => [reason]),
    ([reason, all]) => {
      const candidates = all.map(({ candidate }) => candidate);
      return `Not exposed, since ${reason}: ${listSome(candidates, NAMED_PER_REASON, ({ definition }) => definition.name)}`;
    },
  );
  return [
    ...byReason,
    ...idleGlobs.map((glob) => `No function matches "${glob}". \`sitehooks list\` shows their names.`),
  ];
}
