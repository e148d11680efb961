// Where a command's build stops, before it writes anything.
import { UserError } from '../engine/errors.js';
import type { Edition, Findings, Options } from '../engine/seam.js';

/** Throws a `UserError` if the build must not go on. */
export function findingsToBuildWith(edition: Edition, { strict }: Options): Findings {
  const findings = edition.findings();
  if (!findings.buildErrors.length) return findings;
  const remedy = strict ? ['Mend that, or pass --no-strict to build all the same.'] : [];
  throw new UserError([...findings.buildErrors, ...remedy, 'Nothing was written.'].join('\n'), findings.buildWarnings);
}
