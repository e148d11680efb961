import { existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { asAddress } from '../dev/http.js';
import { readConfig } from '../engine/config.js';
import { onFile, UserError } from '../engine/errors.js';
import { realPathOf, requireFolder } from '../engine/paths.js';
import { readText } from '../engine/text-file.js';
import { alignColumns, count } from '../engine/words.js';
import { containerText, isOurContainer, measurementIdFrom } from '../export/container.js';
import { readTracking, type Tracking, type TrackingOptions } from '../export/events.js';
import { ga4EventsOf } from '../export/ga4-events.js';
import { gapsIn, quoted } from '../export/gaps.js';
import { isOurPlan, type PlanFormat, planText } from '../export/plan.js';
import { writeAllOrNothing } from '../hosts/writing/index.js';
import { warn } from './terminal.js';

const WHERE_HOOKS_ARE = 'If your hooks are elsewhere, give their folder with --hooks.';

interface Flags extends TrackingOptions {
  readonly out?: string;
  readonly force?: boolean;
}

const shown = (name: string): string => (/^\w+$/.test(name) ? name : quoted(name));

/** The config file's site may be an address, or a folder that has yet to be built. */
function trackingOf(given: string | undefined, flags: Flags): Tracking {
  const { site: configured, out: built, hooks, ignore } = readConfig();
  const site = given ?? configured;
  const options = { built, hooks, ignore, ...flags };
  if (site === undefined || asAddress(site)) return readTracking(undefined, options);
  const isUnbuilt = !existsSync(site) && realPathOf(site) === realPathOf(configured ?? '.');
  return readTracking(isUnbuilt ? realPathOf(site) : requireFolder(site, 'site'), options);
}

async function write(out: string, content: string, isOurs: (text: string) => boolean, force = false): Promise<void> {
  if (!out) throw new UserError('--out needs the name of a file.');
  const present = onFile('write', out, () => statSync(out, { throwIfNoEntry: false }));
  if (/[/\\]$/.test(out) || (present && !present.isFile()))
    throw new UserError(`${out} is not a file. Give the name of one with --out.`);
  if (present?.size && !force && !isOurs(readText(out)))
    throw new UserError(
      `${out} is there already, and is not as this command writes it. Choose another name, or add --force to replace it.`,
    );
  const path = realPathOf(out);
  await writeAllOrNothing(dirname(path), [{ path: basename(path), content }]);
}

export async function exportGtm(
  site: string | undefined,
  flags: Flags & { out: string; measurementId?: string; googleTag?: boolean },
): Promise<void> {
  const { out, googleTag, force } = flags;
  const measurementId = measurementIdFrom(flags.measurementId);
  const tracking = trackingOf(site, flags);
  const { events, warnings } = ga4EventsOf(tracking);
  warn([...tracking.warnings, ...warnings]);
  if (!events.length)
    throw new UserError(
      `No GTM event was found, so nothing was written. Add one with hooks.gtm.track. ${WHERE_HOOKS_ARE}`,
    );
  await write(out, containerText(events, { measurementId, googleTag }), isOurContainer, force);

  const rows = events.map(({ name, parameters }) => [
    `  ${shown(name)}`,
    parameters.map((each) => shown(each.name)).join(', '),
  ]);
  console.log(
    [
      `Wrote ${out}, with a trigger and a GA4 tag for ${count(events.length, 'event')}:`,
      ...alignColumns(rows),
      googleTag
        ? `It has a Google tag too. If your site already has one for ${measurementId}, page views will count twice.`
        : `It has no Google tag. If your site has none for ${measurementId} yet, add --google-tag.`,
      '',
      `1. In GTM, open Admin > Import Container, and choose ${out}.`,
      '2. Choose your workspace, then Merge, then "Overwrite conflicting tags, triggers and variables". Confirm.',
      '3. Try your events in Preview, then Submit to publish them.',
    ].join('\n'),
  );
}

export async function exportPlan(site: string | undefined, flags: Flags & { format?: PlanFormat }): Promise<void> {
  const { out, force, format = /\.csv$/i.test(out ?? '') ? 'csv' : 'markdown' } = flags;
  const { events, warnings } = trackingOf(site, flags);
  warn([...warnings, ...events.flatMap((event) => gapsIn(event, events))]);
  if (!events.length) throw new UserError(`No event was found, so there is no plan to write. ${WHERE_HOOKS_ARE}`);
  const text = planText(events, format);
  if (out === undefined) return void process.stdout.write(text);
  await write(out, text, isOurPlan, force);
  console.log(`Wrote ${out}, with ${count(events.length, 'event')}.`);
}
