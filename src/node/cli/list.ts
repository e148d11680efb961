import { refreshTargets } from '../engine/editor-targets.js';
import type { Options } from '../engine/seam.js';
import { alignColumns, count } from '../engine/words.js';
import { lineOf } from '../rewrite/match/catalogue.js';
import type { Plan } from '../rewrite/match/plan.js';
import type { Candidate } from '../rewrite/match/script.js';
import { isReachedAtRunTime } from '../rewrite/match/verdicts.js';
import { openForReport } from './open-site.js';
import { warn } from './terminal.js';

export interface ListOptions extends Options {
  readonly json?: boolean;
  readonly word?: string | undefined;
}

interface Row {
  readonly name: string;
  readonly file: string | undefined;
  readonly line: number;
  readonly form: string;
  readonly reach: 'run time' | 'build step' | null;
  readonly refusal: string | null;
  readonly vendor: boolean;
}

function rowOf(candidate: Candidate, { catalogue, refusalOf }: Plan): Row {
  const { script, definition } = candidate;
  const refusal = refusalOf(candidate);
  const atRunTime = isReachedAtRunTime(candidate, catalogue) && !refusal?.isUnsafe;
  return {
    name: catalogue.nameOf(candidate),
    file: script.files[0],
    line: lineOf(script, definition.line),
    form: definition.form,
    reach: atRunTime ? 'run time' : refusal ? null : 'build step',
    refusal: refusal?.reason ?? null,
    vendor: !!script.isVendor,
  };
}

export function list(folder: string, options: ListOptions): void {
  const { edition } = openForReport(folder, options, 'functions');
  refreshTargets(edition, folder);
  const { plan, readingWarnings: warnings } = edition;
  const word = options.word?.toLowerCase() ?? '';
  const functions = plan.catalogue
    .all()
    .filter(({ definition }) => definition.isFunction)
    .map((candidate) => rowOf(candidate, plan))
    .filter(({ name, file }) => `${name} ${file}`.toLowerCase().includes(word));

  if (options.json) {
    console.log(JSON.stringify({ functions, warnings }, null, 2));
    return;
  }
  warn(warnings);
  const shown = functions.filter(({ vendor }) => options.vendor || !vendor);
  const rows = shown.map(({ name, file, line, form, reach, refusal }) => [
    name,
    `${file}:${line}`,
    form,
    reach ?? `cannot be hooked: ${refusal}`,
  ]);
  const hidden = functions.length - shown.length;
  const aboutHidden = hidden
    ? `, and ${hidden.toLocaleString('en')} in vendor or minified code, which --vendor shows`
    : '';
  console.log([...alignColumns(rows), '', count(shown.length, 'function') + aboutHidden].join('\n'));
}
