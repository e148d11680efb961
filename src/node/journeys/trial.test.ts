// What replays prove together, on observations that are written out here. e2e/journeys.spec.ts has the browser.
import { afterAll, describe, expect, test } from 'vitest';
import { folderWith, removeScratch } from '../../../e2e/support/scratch.js';
import { NOTHING_ACCEPTED, readAccepted, textOfAccepted } from './accepted.js';
import { learn, test as tryOut } from './trial.js';

afterAll(removeScratch);

const hook = { kind: 'action', target: 'add', place: 'post-hooks.js:1' };
const sent = (fields, more = {}) => ({ step: 1, topic: 'gtm', value: { name: 'Add', fields }, from: 'add', ...more });
const ran = (count, step = 1) => ({ step, hook, count, isUntimed: false });

/** `see` is told the conditions, whether we are on the page, and a number that no other replay gets. */
function site(see) {
  const made = new Map();
  const replay = (isWithUs) => async (conditions) => {
    const key = `${isWithUs} ${conditions}`;
    const facts = { conditions, isWithUs, unique: ++replayCount, isOtherDay: conditions === 'other-day' };
    const nothing = { texts: [[], []], site: [], messages: [], runs: [], added: [hook], faults: [] };
    if (!made.has(key)) made.set(key, { ...nothing, ...see(facts) });
    return made.get(key);
  };
  return { withUs: replay(true), withoutUs: replay(false), made };
}
let replayCount = 100;

/** Through the file, as the command does. */
async function accept(see) {
  const text = textOfAccepted({ title: 'Add', steps: [{ type: 'close' }] }, await learn(site(see), NOTHING_ACCEPTED));
  return readAccepted(`${folderWith({ 'a.json': text })}/a.json`);
}

async function faultsAfter(before, after = before) {
  const { differences } = await tryOut(site(after), await accept(before));
  return differences.map(({ message }) => message);
}

const showing = (...lines) => ({ texts: [lines, lines] });

describe('no alarm', () => {
  test.each(
    Object.entries({
      'an id in a field, and in JSON': ({ unique }) => ({
        messages: [sent({ id: `a${unique}`, list: [{ at: unique }] })],
      }),
      'an id as a key': ({ unique }) => ({ messages: [sent({ byId: { [unique]: 1, total: 1 } })] }),
      'an id in a name': ({ unique }) => ({ messages: [sent({}, { value: { name: `saved ${unique}`, fields: {} } })] }),
      'a clock in the text': ({ unique }) => showing('Shop', `It is 12:${unique} now`),
      'a clock in a line that a filter changes': ({ unique, isWithUs }) =>
        showing(`${isWithUs ? 'At' : 'at'} ${unique}`),
      'a duration that is longer with us': ({ isWithUs, isOtherDay }) =>
        showing(`Took ${isOtherDay ? 9 : +isWithUs} ms`),
      'a stored id': ({ unique }) => ({
        site: [{ step: 1, topic: 'storage', value: { name: `k${unique}`, value: unique } }],
      }),
      'a busy hook': ({ unique }) => ({ runs: [ran(unique)] }),
      'an event that is sampled': ({ conditions }) => ({ messages: conditions.startsWith('other') ? [sent({})] : [] }),
    }),
  )('for %s', async (_, see) => expect(await faultsAfter(see)).toEqual([]));

  test('for a value that depends on the date, and happened to be the same on the other day', async () => {
    const on =
      (isWeekend) =>
      ({ isOtherDay }) => ({ messages: [sent({ isWeekend: isOtherDay || isWeekend })] });
    expect(await faultsAfter(on(true), on(false))).toEqual([]);
  });

  test('for a message that only the first replay missed, though that is told', async () => {
    const flaky = ({ conditions }) => ({ messages: conditions === 'first' ? [] : [sent({})] });
    const { differences, dismissed } = await tryOut(site(flaky), await accept(() => ({ messages: [sent({})] })));
    expect([differences, dismissed.length]).toEqual([[], 1]);
  });

  test('for a line that came sooner with us, by chance', async () => {
    const racing = ({ isWithUs, conditions }) =>
      isWithUs || conditions === 'slow' ? { texts: [['Done'], ['Done']] } : { texts: [[], ['Done']] };
    expect(await faultsAfter(() => ({}), racing)).toEqual([]);
  });

  test('and then two replays are all that it takes', async () => {
    const see = () => ({ messages: [sent({ size: 1 })], runs: [ran(1)], ...showing('Shop') });
    const replays = site(see);
    await tryOut(replays, await accept(see));
    expect([...replays.made.keys()]).toEqual(['true first', 'false first']);
  });
});

describe('an alarm', () => {
  const withId = ({ unique }) => ({ messages: [sent({ id: `a${unique}`, size: 1 })] });
  const sending =
    (...messages) =>
    () => ({ messages });
  const untilSaleEnds = ({ isOtherDay }) => ({
    messages: isOtherDay ? [] : [sent({})],
    runs: isOtherDay ? [] : [ran(1)],
  });
  const filtered =
    (line) =>
    ({ isWithUs }) =>
      showing(isWithUs ? line : '10 EUR');

  test.each([
    ['an id of another type', withId, sending(sent({ id: 7, size: 1 })), '"id" has changed'],
    ['an id that is undefined', withId, sending(sent({ id: '<undefined>', size: 1 })), '"id" is gone'],
    [
      'a steady value beside an id',
      withId,
      ({ unique }) => ({ messages: [sent({ id: `a${unique}`, size: 2 })] }),
      '"size"',
    ],
    [
      'a steady value that now varies',
      sending(sent({ size: 1 })),
      ({ unique }) => ({ messages: [sent({ size: unique })] }),
      '"size"',
    ],
    ['a new field', sending(sent({})), sending(sent({ mail: 'a' })), '"mail" is new'],
    [
      'a doubled message with an id',
      withId,
      (facts) => ({ messages: [...withId(facts).messages, sent({ id: 'b', size: 1 })] }),
      '2 times',
    ],
    ['a message in another step', sending(sent({})), sending(sent({}, { step: 2 })), 'did not come'],
    ['a lost message that the other day lacks too', untilSaleEnds, () => ({}), 'did not come'],
    ['a busy hook that has stopped', ({ unique }) => ({ runs: [ran(unique)] }), () => ({}), 'did not run'],
    [
      'a lost message of those that come unevenly',
      ({ unique }) => ({
        messages: Array(unique)
          .fill(0)
          .map(() => sent({})),
      }),
      () => ({}),
      'did not come',
    ],
    [
      'lines in another order',
      () => showing('a', 'b'),
      ({ isWithUs }) => (isWithUs ? showing('b', 'a') : showing('a', 'b')),
      'visible text',
    ],
    [
      'a changed word beside a clock',
      () => ({}),
      ({ isWithUs, unique }) => showing(`${isWithUs ? 'Late' : 'Now'} ${unique}`),
      'visible text',
    ],
    ["a filter's change that is gone", filtered('12 EUR'), filtered('10 EUR'), 'from what was accepted'],
    ["a filter's change that is another", filtered('12 EUR'), filtered('13 EUR'), 'from what was accepted'],
    [
      'a new error',
      () => ({}),
      ({ isWithUs }) => ({ site: isWithUs ? [{ step: 1, topic: 'error', value: 'x' }] : [] }),
      'uncaught errors',
    ],
  ])('for %s', async (_, before, after, words) => expect((await faultsAfter(before, after)).join()).toContain(words));
});
