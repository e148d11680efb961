// The messages that accepted journeys have seen. The site's own pushes are kept elsewhere in those files.
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { ACCEPTED_ENDING, acceptedFileOf, isRecord } from '../../shared/journey-files.js';
import { readJsonFile } from '../engine/json-file.js';
import { toPosix } from '../engine/paths.js';
import { readAccepted } from '../journeys/accepted.js';
import { ANY_KEY, hasMarker } from '../journeys/compare/patterns.js';
import type { Entry } from '../journeys/replay/observation.js';
import { gtmFieldsOf, type Message, type MessageKind, newRelicFieldsOf } from './messages.js';
import { TRUNK } from './source/branches.js';
import { constant, listOf, only, structure, UNDEFINED, UNKNOWN, type Value } from './source/values.js';

const KIND_OF_METHOD: Record<string, MessageKind> = { log: 'log', addPageAction: 'page action', noticeError: 'error' };

/** A part that varies has a marker in its place, and a text with JSON in it has been opened. */
export function valueOfJson(json: unknown): Value {
  if (json === '<undefined>' || json === '<function>') return UNDEFINED;
  if (json === '<anything>') return UNKNOWN;
  const marker = typeof json === 'string' && hasMarker(json) ? json : '';
  if (marker.endsWith(' array>') || Array.isArray(json)) return listOf([undefined], TRUNK);
  if (marker.endsWith(' object>')) return only({ ...structure('object', [], TRUNK), isOpen: true });
  if (!isRecord(json) || '<json>' in json) return constant(json);
  const steady = Object.entries(json).filter(([key]) => !ANY_KEY.test(key));
  const members = steady.map(([key, part]): [string, Value] => [key, valueOfJson(part)]);
  return only({ ...structure('object', members, TRUNK), isOpen: steady.length < Object.keys(json).length });
}

function messageOf({ topic, value, from }: Entry, journey: string): Message | [] {
  const { name, method, fields } = value as Record<string, unknown>;
  const steadyName = typeof name === 'string' && !hasMarker(name) ? name : undefined;
  const seen = { name: steadyName, cause: typeof from === 'string' ? from : undefined, journey };
  if (topic === 'gtm') {
    const sent = gtmFieldsOf(valueOfJson(fields), [TRUNK]);
    return name ? { ...seen, vendor: topic, kind: 'event', fields: sent } : [];
  }
  const kind = KIND_OF_METHOD[String(method)];
  if (topic !== 'newrelic' || !kind) return [];
  // A log's level is beside its attributes.
  const attributes = valueOfJson(isRecord(fields) ? { ...fields, level: '<undefined>' } : fields);
  const sent = newRelicFieldsOf(attributes, [TRUNK]);
  return { ...seen, ...(kind === 'error' && { name: '' }), vendor: topic, kind, fields: sent };
}

/** It does not check the journeys' steps, since it replays none. */
export function readSeenMessages(folder: string | undefined): { messages: Message[]; warnings: string[] } {
  if (folder === undefined) return { messages: [], warnings: [] };
  const names = globSync('**/*.json', { cwd: folder, caseSensitiveMatch: false }).sort();
  const journeys = names.filter((name) => !name.toLowerCase().endsWith(ACCEPTED_ENDING));
  const labelOf = (name: string): string => toPosix(join(folder, name));
  const messages = journeys.flatMap((name) => {
    const accepted = readAccepted(acceptedFileOf(labelOf(name)));
    const journey = accepted && readJsonFile(labelOf(name), 'Mend it, or record the journey again.');
    const title = isRecord(journey) && journey.title ? `${journey.title} (${name})` : name;
    return accepted?.messages.flatMap((entry) => messageOf(entry, title)) ?? [];
  });
  const used = [...journeys, ...journeys.map(acceptedFileOf)];
  const orphans = names.filter((name) => !used.includes(name));
  return {
    messages,
    warnings: orphans.map((name) => `${labelOf(name)} has no journey, so it is not read. Put its journey back.`),
  };
}
