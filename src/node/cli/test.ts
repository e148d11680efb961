import type { Json } from '../../shared/probe.js';
import { alignColumns, count, paint } from '../engine/words.js';
import { type Failure, type JourneyReport, type TestOptions, type TestReport, testSite } from '../journeys/index.js';
import { warn } from './terminal.js';

const MAX_FAILURES = 10;
const MAX_VALUES = 8;
const MAX_VALUE_LENGTH = 400;
const MAX_PLACES = 5;

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

const firstOf = (lines: string[], limit: number): string[] =>
  lines.length > limit ? [...lines.slice(0, limit), `and ${lines.length - limit} more`] : lines;

function valueLines(value: Json | undefined): string[] {
  const texts = (Array.isArray(value) ? value : value === undefined ? [] : [value]).map((each) => JSON.stringify(each));
  const cut = texts.map((text) => (text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text));
  return cut.length ? firstOf(cut, MAX_VALUES) : ['nothing'];
}

function describeFailure({ kind, step, action, message, expected, actual, hooks, screenshot }: Failure): string[] {
  const labelled = (label: string, lines: string[]): string[] =>
    lines.map((line, index) => `${(index ? '' : label).padEnd(12)}${line}`);
  const hasValues = kind === 'message' || kind === 'site';
  return [
    `${paint('bold', `Step ${step} (${action}):`)} ${message}`,
    ...indent([
      ...(hasValues ? [...labelled('expected:', valueLines(expected)), ...labelled('came:', valueLines(actual))] : []),
      ...labelled(kind === 'site' ? 'hooks run:' : 'hook:', firstOf(hooks, MAX_PLACES)),
      ...labelled('screenshot:', screenshot ? [screenshot] : []),
    ]),
  ];
}

function describeJourney({ file, title, status, hookRuns, messages, failures, warnings }: JourneyReport): string[] {
  const mark = status === 'failed' ? paint('red', '✗') : paint('green', '✓');
  const accepted = status === 'updated' ? ', now accepted' : '';
  const untold = failures.length - MAX_FAILURES;
  return [
    `${mark} ${title}${file ? ` (${file})` : ''}: ${count(hookRuns, 'hook run')}, ${count(messages, 'message')}${accepted}`,
    ...indent([
      ...failures.slice(0, MAX_FAILURES).flatMap(describeFailure),
      ...(untold > 0 ? [`And ${untold} more. --json has them all.`] : []),
      ...warnings.map((warning) => `${paint('yellow', 'note:')} ${warning}`),
    ]),
  ];
}

function summarise({ journeys, unreached }: TestReport): string[] {
  const failed = journeys.filter(({ status }) => status === 'failed');
  const hasDifference = failed.some(({ failures }) => failures.every(({ kind }) => /^(message|hook|site)$/.test(kind)));
  const verdict = journeys[0]?.file
    ? `${journeys.length - failed.length} of ${count(journeys.length, 'journey')} passed.`
    : "There is no journey yet. Save hook writes one, or put an export of Chrome DevTools' Recorder in journeys/.";
  const rows = alignColumns(unreached.map(({ kind, target, place }) => [target, kind, place]));
  return [
    '',
    `${verdict}${hasDifference ? ' If the differences are intended, run sitehooks test --update.' : ''}`,
    ...(rows.length ? [`No journey reached ${count(rows.length, 'hook')}:`, ...indent(rows)] : []),
  ];
}

/** Gives the exit code. */
export async function test(site: string, flags: TestOptions & { json?: boolean }): Promise<number> {
  // With --json, progress must stay out of the JSON.
  const say = flags.json ? console.error : console.log;
  const report = await testSite(site, flags, {
    onStart: (total) => say(total ? `Replaying ${count(total, 'journey')} on ${site}` : `Opening ${site}`),
    onJourney: (journey) =>
      say(
        describeJourney(journey)
          .slice(0, flags.json ? 1 : undefined)
          .join('\n'),
      ),
  });
  if (flags.json) console.log(JSON.stringify(report, null, 2));
  else {
    warn(report.warnings);
    console.log(summarise(report).join('\n'));
  }
  return report.ok ? 0 : 1;
}
