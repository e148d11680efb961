// Writes the tracking plan, for the people who read the reports.
import { stringify } from 'csv-stringify/sync';
import { VENDORS } from '../../shared/addons.js';
import type { TrackedEvent } from './events.js';
import { parametersOf } from './ga4-events.js';

const TITLE = '# Tracking plan';
const COLUMNS = ['Event', 'Vendor', 'Kind', 'Function', 'Fields', 'Journey'];
/** What stands for the name of a message that has none. */
const NAMELESS: Record<string, string> = { state: '(no event)', error: '(each error)' };

export type PlanFormat = 'markdown' | 'md' | 'csv';

/** A report has the parameter's name, and the site's developer knows the field's. */
function fieldsOf(event: TrackedEvent): string[] {
  const parameters = event.kind === 'event' ? parametersOf(event) : [];
  return event.fields.map(({ path, shape }) => {
    const key = path.join('.');
    if (shape === 'more') return `(others${key && ` in ${key}`} that are not known)`;
    const name = parameters.find((each) => each.key === key)?.name ?? key;
    return name === key ? key : `${key} (as ${name})`;
  });
}

function rowOf(event: TrackedEvent): string[] {
  const { name, vendor, kind, causes, journeys } = event;
  return [
    NAMELESS[kind] ?? name ?? '(a computed name)',
    VENDORS.find((each) => each.name === vendor)?.label ?? vendor,
    kind,
    causes.join(', ') || '(no hook)',
    fieldsOf(event).join(', '),
    journeys.join(', ') || '(none)',
  ];
}

/** An underscore inside a word marks nothing. GitHub makes a link of a bare address, and an emoji of `:name:`. */
const MARKUP = /[\\`*[\]<>|~&$]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/|[\w+-]+:)|(?<=www)\.|@(?=[\w-]+\.)/gi;

const asMarkdownText = (text: string): string =>
  text
    .replace(MARKUP, '\\$&')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]|^\s|\s$/gu, (character) => `&#${character.codePointAt(0)};`);

function markdownOf(rows: string[][]): string {
  const lines = [COLUMNS, COLUMNS.map(() => '---'), ...rows.map((row) => row.map(asMarkdownText))];
  return `${TITLE}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('')}`;
}

/**
 * A spreadsheet may trim a cell, or split it at a semicolon, a tab or a line's end, as Excel does in many countries.
 * So an apostrophe goes ahead of whatever could then start a formula.
 */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Without the byte-order mark, Excel takes UTF-8 for a legacy encoding. */
const csvOf = (rows: string[][]): string =>
  stringify(
    [COLUMNS, ...rows].map((row) => row.map((cell) => cell.replace(FORMULA_START, "'"))),
    { bom: true, record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ },
  );

export function planText(events: TrackedEvent[], format: PlanFormat): string {
  const rows = events.filter(({ kind, fields }) => kind !== 'state' || fields.length).map(rowOf);
  return format === 'csv' ? csvOf(rows) : markdownOf(rows);
}

/** One that has gained a column or a note of somebody's is no longer only ours. */
export function isOurPlan(written: string): boolean {
  const [first, ...others] = written.split(/\r?\n/).filter(Boolean);
  if (first !== TITLE) return first === COLUMNS.join();
  return others[0] === `| ${COLUMNS.join(' | ')} |` && others.every((line) => line.startsWith('|'));
}
