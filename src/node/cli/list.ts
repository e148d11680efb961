import { lineOf } from '../rewrite/match/catalogue.js';
import { planExposure } from '../rewrite/match/plan.js';
import { isReachedAtRunTime } from '../rewrite/match/verdicts.js';
import { readSite, type SiteOptions } from './site.js';
import { surveySite } from './survey.js';
import { alignColumns, count, warn } from './terminal.js';

export function list(folder: string, options: SiteOptions & { json?: boolean }): void {
  const survey = surveySite(readSite(folder, options));
  const { catalogue, refusalOf } = planExposure(survey.scripts, survey);
  const functions = [...catalogue.all()]
    .filter(({ definition }) => !definition.isOpaque)
    .map((candidate) => {
      const refusal = refusalOf(candidate);
      const atRunTime = isReachedAtRunTime(candidate, catalogue) && !refusal?.isUnsafe;
      return {
        name: catalogue.nameOf(candidate),
        file: candidate.script.files[0],
        line: lineOf(candidate.script, candidate.definition.line),
        form: candidate.definition.form,
        reach: atRunTime ? 'run time' : refusal ? null : 'build step',
        refusal: refusal?.reason ?? null,
      };
    });

  if (options.json) {
    console.log(JSON.stringify({ functions, warnings: survey.warnings }, null, 2));
    return;
  }
  warn(survey.warnings);
  const rows = functions.map(({ name, file, line, form, reach, refusal }) => [
    name,
    `${file}:${line}`,
    form,
    reach ?? `cannot be hooked: ${refusal}`,
  ]);
  console.log([...alignColumns(rows), '', count(functions.length, 'function')].join('\n'));
}
