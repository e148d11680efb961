// Says what could not be learnt about an event.
import { firstOf } from '../engine/words.js';
import type { TrackedEvent } from './events.js';

/** On one line, whatever is in it. */
export const quoted = (name: string): string => JSON.stringify(name);

const BY_JOURNEY = 'or accept a journey that sends it (sitehooks test --update)';

function aboutUnnamed({ places, journeys, kind }: TrackedEvent): string[] {
  return [
    ...places.map((place) => `The name of the ${kind} at ${place} cannot be known. Write it out there, ${BY_JOURNEY}.`),
    ...journeys.map((journey) => `In the journey ${journey}, the name of a message varies. Give it one name.`),
  ];
}

export function gapsIn(event: TrackedEvent, all: TrackedEvent[]): string[] {
  const { vendor, kind, name, fields, places, journeys } = event;
  // A log's text is often put together, and nobody needs to know it beforehand.
  if (name === undefined) return kind === 'log' ? [] : aboutUnnamed(event);
  const subject = `${quoted(name)}${places.length ? ` (${firstOf(places, 'place')})` : ''}`;
  const mayBeUnnamed = all.some((each) => each.name === undefined && each.vendor === vendor && each.kind === kind);
  const remedy = journeys.length
    ? 'It has those that the source shows and its journeys have seen. Write out any others.'
    : `Write them out, ${BY_JOURNEY}.`;
  const open = fields.filter(({ shape }) => shape === 'more').map(({ path }) => path.join('.'));
  return [
    ...open.map((path) => `The fields of ${subject}${path && ` in ${quoted(path)}`} cannot all be known. ${remedy}`),
    ...(places.length || mayBeUnnamed
      ? []
      : [
          `${subject} was seen in the journey ${firstOf(journeys, 'journey')}, but not in the source. If it is no longer sent, run sitehooks test --update.`,
        ]),
  ];
}
