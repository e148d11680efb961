// Tells apart listeners in one function that have the same event and subject, without going by their order.
import { groupBy } from '../match/group-by.js';
import { calledBy } from './listeners.js';
import type { Found } from './notes.js';
import { resolve } from './scopes.js';

/** Each listener's subject. Where two would have one name, each gains something that only it calls: `#save > validate`. */
export function subjectsOf(all: Found[]): Map<Found, string> {
  const subjects = new Map<Found, string>();
  const listeners = all.filter(({ subject }) => subject !== undefined);
  for (const alike of groupBy(listeners, ({ label, subject }) => [
    `${resolve(label).name}@${subject?.written}`,
  ]).values()) {
    const calls = alike.map(({ node }) => (alike.length > 1 ? calledBy(node) : []));
    const callers = groupBy(calls, (names) => new Set(names));
    for (const [index, found] of alike.entries()) {
      const telling = calls[index]?.find((name) => callers.get(name)?.length === 1);
      subjects.set(found, found.subject?.written + (telling ? ` > ${telling}` : ''));
    }
  }
  return subjects;
}
