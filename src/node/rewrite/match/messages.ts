// What a build says about its plan, whether it is the command or a bundler plugin.
import { groupBy, lineOf } from './catalogue.js';
import type { Finding, Plan } from './plan.js';
import { listSome } from './verdicts.js';

const NAMED_PER_REASON = 5;

const describe = ({ use, script, verdict }: Finding): string =>
  `${script.files[0]}:${lineOf(script, use.line)}: "${use.name}" ${verdict.message}`;

/** A name that fits several functions stops the build, since any guess could hook the wrong one. */
export const tieError = ({ findings }: Plan): string =>
  findings
    .filter(({ verdict }) => verdict.isTie)
    .map(describe)
    .join('\n');

export function planWarnings({ findings, leftAlone, idleGlobs }: Plan): string[] {
  const byReason = Array.from(
    groupBy(leftAlone, ({ reason }) => [reason]),
    ([reason, all]) => {
      const candidates = all.map(({ candidate }) => candidate);
      return `Not exposed, since ${reason}: ${listSome(candidates, NAMED_PER_REASON, ({ definition }) => definition.name)}`;
    },
  );
  return [
    ...findings.filter(({ verdict }) => verdict.status === 'wrong' || verdict.isRefused).map(describe),
    ...byReason,
    ...idleGlobs.map((glob) => `No function matches "${glob}". \`sitehooks list\` shows their names.`),
  ];
}
