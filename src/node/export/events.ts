// Makes one list of a project's events from its source and its journeys. Its order depends on nothing but their names.
import type { VendorName } from '../../shared/addons.js';
import { journeysFolderOf } from '../journeys/journey.js';
import { groupBy } from '../rewrite/match/group-by.js';
import { readSeenMessages, valueOfJson } from './journeys.js';
import { type Field, type Message, type MessageKind, newRelicFieldsOf } from './messages.js';
import { type ProjectOptions, readProject } from './project.js';
import { TRUNK } from './source/branches.js';
import { traceSource } from './source/index.js';
import { getMember, textsOf, type Value } from './source/values.js';

export interface TrackedEvent {
  readonly vendor: VendorName;
  readonly kind: MessageKind;
  /** All those whose names cannot be known count as one, which has none. */
  readonly name: string | undefined;
  readonly fields: Field[];
  /** The functions that set it off. */
  readonly causes: string[];
  /** Where the source sends it. */
  readonly places: string[];
  readonly journeys: string[];
}

export interface Tracking {
  readonly events: TrackedEvent[];
  /** Each value that the source gives to a vendor's setting, as text. */
  settingOf(vendor: VendorName, key: string): (string | undefined)[];
  readonly warnings: string[];
}

export interface TrackingOptions extends ProjectOptions {
  readonly journeys?: string | undefined;
}

/** By code units, which no locale changes. */
export const sorted = (texts: Iterable<string | undefined>): string[] =>
  [...new Set(texts)].filter((text) => text !== undefined).sort();

/** Gives the groups in the order of their keys. */
function groupsOf<Item>(items: Item[], keyOf: (item: Item) => readonly unknown[]): [Item, ...Item[]][] {
  const groups = groupBy(items, (item) => [keyOf(item).join('\0')]);
  return sorted(groups.keys()).map((key) => groups.get(key) as [Item, ...Item[]]);
}

/** A value that the source does not show gives way to what is known of it, such as the members that a journey saw. */
function merged(fields: Field[]): Field[] {
  const givesWay = ({ shape }: Field): boolean => shape === 'unknown' || shape === 'null';
  const isInside = (inner: Field, { path }: Field): boolean =>
    (inner.path.length > path.length || inner.shape === 'more') && path.every((key, step) => inner.path[step] === key);
  const distinct = groupsOf(fields, ({ path, shape }) => [...path, '', shape]).map(([field]) => field);
  const kept = distinct.filter((field) => !givesWay(field) || !distinct.some((each) => isInside(each, field)));
  return groupsOf(kept, ({ path, shape }) => [...path, '', shape === 'more']).map(([field]) => field);
}

/** `common` are the fields that the adapter's settings add to every message. */
function eventOf(messages: [Message, ...Message[]], common: Field[]): TrackedEvent {
  const [{ vendor, kind, name }] = messages;
  return {
    vendor,
    kind,
    name,
    fields: merged([...messages.flatMap(({ fields }) => fields), ...common]),
    causes: sorted(messages.map(({ cause }) => cause)),
    places: sorted(messages.map(({ place }) => place)),
    journeys: sorted(messages.map(({ journey }) => journey)),
  };
}

/** A page that was written in the published folder, or filled in from data, has events that no source shows. */
function aboutOnlyPublished(published: Message[], known: Message[]): string[] {
  const keyOf = ({ vendor, kind, name }: Message): unknown[] => [vendor, kind, name];
  const knownKeys = new Set(known.map((each) => keyOf(each).join()));
  const missing = published.filter((each) => each.name && !knownKeys.has(keyOf(each).join()));
  return groupsOf(missing, keyOf).map(
    ([{ name, place }]) =>
      `${JSON.stringify(name)} is left out, since only the published ${place} shows it. If that file is out of date, build the site again. Otherwise accept a journey that sends it.`,
  );
}

/** `site` is as `readProject` takes it. */
export function readTracking(site: string | undefined, options: TrackingOptions): Tracking {
  const project = readProject(site, options);
  const source = traceSource(project.files);
  const seen = readSeenMessages(journeysFolderOf(site ?? '.', options.journeys));
  const ofJekyll = valueOfJson(project.settings);
  const settingIn = (settings: Value, vendor: VendorName, key: string): Value =>
    getMember(getMember(settings, vendor, TRUNK), key, TRUNK);
  const settingOf: Tracking['settingOf'] = (vendor, key) =>
    textsOf(settingIn([...ofJekyll, ...source.settings], vendor, key)).filter((text) => text !== 'undefined');
  const state = source.messages.flatMap(({ kind, fields }) => (kind === 'state' ? fields : []));
  const common = {
    gtm: settingOf('gtm', 'mode').includes('gtag') ? state : [],
    newrelic: [...source.attributes, ...newRelicFieldsOf(settingIn(ofJekyll, 'newrelic', 'attributes'), [TRUNK])],
  };
  const messages = [...source.messages, ...seen.messages];
  const same = groupsOf(messages, ({ vendor, kind, name }) => [vendor, name === undefined, kind, name]);
  return {
    events: same.map((each) => eventOf(each, common[each[0].vendor])),
    settingOf,
    warnings: [
      ...project.warnings,
      ...source.warnings,
      ...seen.warnings,
      ...aboutOnlyPublished(traceSource(project.published).messages, messages),
    ],
  };
}
