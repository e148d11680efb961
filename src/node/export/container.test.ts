// No GTM account is in reach of a test, so the file is held to what GTM's own exports have in common.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eventsIn, parameterOf } from '../../../e2e/support/container-file.js';
import { containerText, measurementIdFrom } from './container.js';
import { ga4EventsOf } from './ga4-events.js';

const ID = 'G-7Q2LM4K9ZD';
const KEYS_OF_TYPE = {
  gaawe: ['sendEcommerceData', 'enhancedUserId', 'eventName', 'measurementIdOverride'],
  googtag: ['tagId'],
  v: ['dataLayerVersion', 'setDefaultValue', 'name'],
  c: ['value'],
};

function exported(fieldsByEvent, options = {}) {
  const tracked = fieldsByEvent.map(([name, paths]) => ({
    ...{ vendor: 'gtm', kind: 'event', name, causes: [], places: ['a.js:1'], journeys: [] },
    fields: paths.map((path) => (Array.isArray(path) ? { path, shape: 'plain' } : path)),
  }));
  const { events, warnings } = ga4EventsOf({ events: tracked, settingOf: () => [], warnings: [] });
  return { text: containerText(events, { measurementId: ID, ...options }), warnings };
}

const settingsIn = (list) => list.flatMap((each) => [each, ...settingsIn(each.list ?? each.map ?? [])]);

function expectImportable(text) {
  const { exportFormatVersion, exportTime, containerVersion } = JSON.parse(text);
  const { tag, trigger, variable, folder, container } = containerVersion;
  expect([exportFormatVersion, container.usageContext]).toEqual([2, ['WEB']]);
  expect(exportTime).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);

  const ids = Object.entries({ tag, trigger, variable, folder }).flatMap(([kind, list]) => {
    expect(new Set(list.map(({ name }) => name.toLowerCase())).size).toBe(list.length);
    return list.map((each) => each[`${kind}Id`]);
  });
  expect(new Set(ids).size).toBe(ids.length);
  for (const entity of [...tag, ...trigger, ...variable]) {
    expect(entity.name).toMatch(/^[\w.-][\w .-]{0,120}[\w.-]$/);
    expect(entity).toMatchObject({ accountId: '0', containerId: '0', parentFolderId: folder[0].folderId });
    ids.push(entity.fingerprint);
  }
  for (const id of ids) expect(id).toMatch(/^\d+$/);

  for (const { type, parameter } of [...tag, ...variable])
    expect(parameter.map(({ key }) => key).filter((key) => key !== 'eventSettingsTable')).toEqual(KEYS_OF_TYPE[type]);
  const references = variable.map(({ name }) => `{{${name}}}`);
  for (const { type, value, list, map } of settingsIn([...tag, ...variable].flatMap(({ parameter }) => parameter))) {
    expect(['TEMPLATE', 'BOOLEAN', 'INTEGER', 'LIST', 'MAP']).toContain(type);
    expect((list ?? map ?? value).length).toBeGreaterThan(0);
    if (!list && !map) expect(typeof value).toBe('string');
    if (/{{|}}/.test(value)) expect(references).toContain(value);
  }
  for (const each of variable.filter(({ type }) => type === 'v'))
    expect(parameterOf(each, 'dataLayerVersion')).toMatchObject({ type: 'INTEGER', value: '2' });
  for (const each of tag) {
    expect(each).toMatchObject({ tagFiringOption: 'ONCE_PER_EVENT', consentSettings: { consentStatus: 'NOT_SET' } });
    if (each.type === 'googtag') continue;
    const parameter = [
      { type: 'TEMPLATE', key: 'arg0', value: '{{_event}}' },
      { type: 'TEMPLATE', key: 'arg1', value: parameterOf(each, 'eventName').value },
    ];
    expect(trigger.filter(({ triggerId }) => each.firingTriggerId.includes(triggerId))).toMatchObject([
      { type: 'CUSTOM_EVENT', customEventFilter: [{ type: 'EQUALS', parameter }] },
    ]);
    const names = parameterOf(each, 'eventSettingsTable')?.list.map((row) => parameterOf(row, 'parameter').value) ?? [];
    expect([...new Set(names)].filter((name) => !name.includes('.'))).toEqual(names);
  }
}

test('whatever events and fields are called, the file can be imported, and each is in it or is named', () => {
  const piece = fc.constantFrom(
    ...'aAb_.: -{}\\"<\n/é⚠😀',
    '{{',
    '}}',
    'GA4 ID',
    '__proto__',
    'ecommerce',
    'x'.repeat(90),
  );
  const name = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(''));
  const paths = fc.uniqueArray(fc.array(name, { minLength: 1, maxLength: 2 }), {
    selector: (path) => JSON.stringify(path),
  });
  fc.assert(
    fc.property(fc.uniqueArray(fc.tuple(name, paths), { selector: ([event]) => event }), (given) => {
      const { text, warnings } = exported(given, { googleTag: true });
      expectImportable(text);
      const events = new Map(Object.entries(eventsIn(text)));
      const isLeftOut = (what) => warnings.some((line) => line.startsWith(`The ${what} is left out`));
      for (const [event, fields] of given) {
        expect(events.has(event)).toBe(!isLeftOut(`event ${JSON.stringify(event)}`));
        const keys = fields.map((path) => path.join('.'));
        const sent = Object.values(events.get(event) ?? {});
        expect(keys).toEqual(expect.arrayContaining(sent));
        for (const key of events.has(event) ? keys : [])
          expect(sent.includes(key) || isLeftOut(`field ${JSON.stringify(key)} of ${JSON.stringify(event)}`)).toBe(
            true,
          );
      }
    }),
    { seed: 25, numRuns: 150 },
  );
});

test('each leaf is a parameter, and the members of ecommerce have the names that GA4 knows', () => {
  const { text, warnings } = exported([
    ['add', [['user', 'plan'], ['user_plan'], ['value'], ['ecommerce', 'value'], ['ecommerce', 'items']]],
    ['purchase', [{ path: ['ecommerce'], shape: 'unknown' }]],
  ]);
  const usual = { items: 'ecommerce.items', value: 'ecommerce.value' };
  expect(eventsIn(text)).toEqual({
    add: { ...usual, value_2: 'value', user_plan: 'user_plan', user_plan_2: 'user.plan' },
    purchase: { ...usual, currency: 'ecommerce.currency', transaction_id: 'ecommerce.transaction_id' },
  });
  expect(warnings).toEqual([expect.stringContaining('"purchase" (a.js:1) in "ecommerce" cannot all be known')]);
});

test('a new event changes no name, so a second import overwrites the first', () => {
  const namesFor = (...events) => exported(events.map((name) => [name, [[name]]])).text.match(/"name": ".*"/g);
  expect(namesFor('a b', 'a:b', 'a!b', 'a_b')).toEqual(expect.arrayContaining(namesFor('a:b', 'a_b')));
});

test('what GA4 would refuse is exported with a warning', () => {
  const many = Array.from({ length: 26 }, (_, index) => [`f${index}`]);
  const names = ['add note', '1st', 'x'.repeat(41), 'ga_x', 'session_start'];
  const { text, warnings } = exported([...names.map((name) => [name, []]), ['fine', [['_a']]], ['many', many]]);
  expect(Object.keys(eventsIn(text))).toEqual([...names, 'fine', 'many']);
  expect(warnings.map((line) => /^GA4 may drop (.*?)\. /.exec(line)[1])).toEqual([
    ...names.map((name) => `the event "${name}"`),
    'the parameter "_a" of "fine"',
    'some of the 26 parameters of "many"',
  ]);
});

test('there is a Google tag only on request', () => {
  const googleTags = (options) =>
    JSON.parse(exported([['a', []]], options).text).containerVersion.tag.filter(({ type }) => type === 'googtag');
  expect([googleTags({}), googleTags({ googleTag: true })]).toMatchObject([[], [{ firingTriggerId: ['2147479573'] }]]);
});

test.each([
  [undefined, 'Give your GA4 measurement id'],
  ['', 'Give your GA4 measurement id'],
  ...['GTM-5K2LM4K', 'UA-1234-1', 'G-', 'G-…', 'g-7q2lm4k9zd', 'G-7Q2L {{x}}'].map((id) => [id, 'is no GA4']),
  ...['G-XXXXXXXXXX', 'G-0000000000', 'G-YOURID'].map((id) => [id, 'is a placeholder']),
])('the measurement id %j is refused', (id, words) => {
  expect(() => measurementIdFrom(id)).toThrow(words);
});
