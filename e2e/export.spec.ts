// What the hooks really send, in a browser, is the measure of what `sitehooks export` reads from their source.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventsIn } from './support/container-file.js';
import { expect, pageWith, test } from './support/fixtures.js';
import { tags } from './support/pages.js';
import { folderWith, sitehooks } from './support/scratch.js';

/** Each stands in a block of its own. `act` and `other` are called with true, and then with false. */
const FORMS = [
  `hooks.gtm.track('act', 'bare');`,
  `hooks.gtm.track('act', 'saved', { type: 'any', await: false, fields: (result, args) => ({ text: args[0], 'id': args[1]?.['id'] }) });`,
  `const before = new WeakMap();
   hooks.addAround('act', (next, args) => { before.set(Object(args[1]), { title: 'x' }); return next(); });
   hooks.gtm.track('act', 'saved_early', { fields: (result, args) => ({ title: before.get(args[1])?.title }) });`,
  `const options = { fields(result, [isOn]) { const size = 1; return { isOn, size, event: 'not_this' }; } };
   hooks.gtm.track('act', 'method', options); window.hooks?.gtm?.track('act', \`object\`, { fields: { a: 1 } });`,
  `hooks.addAction('act', () => { const message = {}; message.event = 'built'; message['size'] = 1; message.gone = 2;
     delete message.gone; Object.assign(message, { more: 3 }); fireGTMTag(message); message.late = 4; });`,
  `hooks.addAction('act', () => { var m = { event: 'first', a: 1 }; fireGTMTag(m); m = { event: 'second' }; m.b = 2; hooks.gtm.fire(m); });`,
  `hooks.addAction('act', (name, isOn) => { const m = { event: 'never', both: 1 };
     if (isOn) { m.event = 'if_arm'; m.yes = 1; } else { m.event = 'else_arm'; m.no = 1; } fireGTMTag(m); });`,
  `hooks.addAction('act', (name, isOn) => { let event, extra;
     switch (isOn) { case true: event = 'case_on'; extra = { on: 1 }; break; default: event = 'case_off'; extra = { off: 1 }; }
     fireGTMTag({ event, ...extra }); });`,
  `hooks.addAction('act', (name, isOn) => { const m = { event: 'early' };
     if (isOn) { m.early = 1; return fireGTMTag(m); } fireGTMTag({ ...m, event: 'not_early' }); });`,
  `hooks.addAction('act', (name, isOn) => fireGTMTag(isOn ? { event: 'left', l: 1 } : { event: 'right', r: 1 }));`,
  `const common = { site: 'a' };
   hooks.gtm.track('act', 'spread', { fields: (isOn) => ({ ...common, ...(isOn && { on: 1 }), ...(isOn ? {} : { off: 1 }) }) });`,
  `const NAMES = Object.freeze({ add: 'add' }); const KEY = 'computed';
   hooks.addAction('act', (name, isOn) => fireGTMTag({ event: \`\${NAMES.add}_\${isOn ? 'on' : 'off'}\` + '_x', [KEY]: 1 }));`,
  `hooks.gtm.track('act', 'nested', { fields: () => { const user = { plan: 'a', seat: { row: 1 } }; user.age = 2; return { user, 'dotted.key': 1, tags: [1] }; } });`,
  `hooks.addAction('act', () => fireGTMTag({ event: 'purchase', ecommerce: { value: 1, currency: 'EUR', items: [{ item_id: 'a' }] } }));`,
  `hooks.addAction('act', () => fireGTMTag({ event: 'own_keys', eventCallback() {}, eventTimeout: 5, _clear: true, cleared: undefined, empty: null, draw() {} }));`,
  `function send(event, fields = {}) { fireGTMTag({ event, ...fields, via: 1 }); }
   hooks.addAction('act', () => send('helped', { a: 1 })); hooks.addActionEX(other, () => send('helped_too'));`,
  `const report = (name, result, args, event, key) => fireGTMTag({ event, [key]: 1 });
   hooks.addAction('act', globUtils.bindArgsAtEnd(report, ['bound', 'b']), 0, 'any');
   hooks.addAction('act', report, ['extras', 'e'], 0, 'any'); hooks.addAction('act', report, { args: ['option', 'o'] });
   hooks.addAction('act', report.bind(null, 0, 0, 0, 'bound_first', 'f'));`,
  `for (const [target, event] of Object.entries({ act: 'of_act', other: 'of_other' })) hooks.gtm.track(target, event);
   ['act', 'other'].forEach((target) => hooks.addAction(target, (name) => fireGTMTag({ event: name.toUpperCase() })));
   const table = [{ event: 'row_1', fields: { one: 1 } }, { event: 'row_2', fields: { two: 1 } }];
   for (let i = 0; i < table.length; i++) hooks.gtm.track('act', table[i].event, { fields: table[i].fields });`,
  `const shared = (name) => { if (name === 'act') fireGTMTag({ event: 'by_name' }); else fireGTMTag({ event: 'by_no_name' }); };
   hooks.addAction('act', shared);`,
  `const { gtm } = hooks; const { fire } = gtm; gtm.track('act', 'aliased'); hooks.addAction('act', () => fire({ event: 'aliased_too' }));
   (function (h) { h.gtm.track('act', 'wrapped'); })(window.hooks);`,
  `const fireGTMTag = () => {}; fireGTMTag({ event: 'shadowed' }); // hooks.gtm.track('act', 'in_a_comment');
   const text = "hooks.gtm.track('act', 'in_a_string')";`,
  `hooks.addAction('act', async () => { await 0; Promise.resolve().then(() => fireGTMTag({ event: LATER, ...state })); });
   const LATER = 'later'; const state = {}; hooks.addAction('act', () => { state.assignedElsewhere = 1; });`,
  `hooks.use({ name: 'p', options: { event: 'of_plugin' }, setup(plugin) { plugin.addAction('act', () => fireGTMTag({ event: plugin.options.event })); } });`,
  `class Tracker { constructor(prefix) { this.prefix = prefix; } send(name) { fireGTMTag({ event: this.prefix + name }); } }
   const tracker = new Tracker('class_'); hooks.addFilter('act', (value) => (tracker.send('method'), value));`,
  `hooks.addAction('act', () => { const m = { event: 'looped' }; for (const key of ['a', 'b']) m[key] = 1;
     try { m.tried = 1; } catch { m.tried = 2; } dataLayer.push(m); });`,
  `hooks.addAction('act', () => fireGTMTag($.extend(true, {}, { event: 'extended' }, { a: 1 })));
   hooks.addAction('act', fireGTMTag.bind(null, { event: 'bound_message' }));`,
  `const options = { fields: { a: 1 } }; hooks.gtm.track('act', 'reused', options);
   options.fields = { b: 1 }; hooks.gtm.track('act', 'reused_again', options);`,
  `let isReady = false; hooks.addAction('act', () => { if (isReady) fireGTMTag({ event: 'flagged' }); isReady = true; });`,
  `const names = ['turn_1', 'turn_2']; let i = 0; while (i < names.length) { hooks.gtm.track('act', names[i]); i++; }`,
  `const pick = (isOn) => { if (isOn) return 'returned'; };
   hooks.addAction('act', (name, isOn) => { let given; const options = {}; if (isOn) { given = 'let'; options.event = 'member'; }
     for (const event of [pick(isOn) || 'not_returned', given ?? 'no_let', options.event || 'no_member']) fireGTMTag({ event }); });`,
  `function rename(m, isOn) { switch (isOn) { case true: return; } m.event = 'renamed'; }
   hooks.addAction('act', (name, isOn) => { const m = { event: 'not_renamed' }; rename(m, isOn); fireGTMTag(m); });`,
  `let step = 'first_call'; hooks.addAction('act', () => { fireGTMTag({ event: step }); step = 'next_call'; });`,
  `function send({ event, label, value }, { more } = {}) { const m = { event, label, value }; if (more != null) m.more = more; fireGTMTag(m); }
   hooks.addAction('act', () => { send({ event: 'labelled', label: 1 }, { more: 1 }); send({ event: 'unlabelled' }); });`,
  `hooks.addAction('act', (name, isOn) => { const m = { event: isOn ? 'passed' : 'failed', ...(isOn && { size: 1 }) };
     if (!isOn) m.reason = 1; fireGTMTag(m); });`,
  `const rows = { true: { event: 'picked_on', fields: { on: 1 } }, false: { event: 'picked_off', fields: { off: 1 } } };
   hooks.addAction('act', (name, isOn) => { const row = rows[isOn]; fireGTMTag({ event: row.event, ...row.fields }); });`,
  `hooks.addAction('act', (name, isOn) => { const kind = isOn ? 'some' : null; if (kind) fireGTMTag({ event: 'of_' + kind }); });`,
  `hooks.addAction('act', () => { const m = { event: 'each' }; $('html').each(() => { m.found = 1; }); fireGTMTag(m); });`,
  `const safely = (fn) => (...args) => fn(...args); const send = safely((event) => fireGTMTag({ event }));
   hooks.addAction('act', safely(() => send('wrapped_twice'))); hooks.addAction('act', () => send('wrapped_once'));`,
  `class Base { send(event) { fireGTMTag({ event }); } } class Shop extends Base { static { hooks.gtm.track('act', 'static'); } }
   const owner = { event: 'unbound', go() { new Shop().send(this.event); } }; hooks.addAction('act', owner.go.bind({ event: 'inherited' }));`,
  `hooks.addAction('act', () => { window.player?.push({ event: 'no_layer' }); dataLayer.push({ event: 'one' }, { event: 'two' }); });`,
];
const hooksOf = (forms: string[]) =>
  `hooks.configure({ gtm: { cleanup: false } });\n${forms.map((form) => `{\n${form}\n}`).join('\n')}`;
const SITE = 'function act(isOn) { return isOn; } function other() {}';

const leavesOf = (value, path = []): string[] =>
  value?.constructor === Object
    ? Object.entries(value).flatMap(([key, part]) => leavesOf(part, [...path, key]))
    : [path.join('.')];

test('the container has each event and field that reaches the data layer, and no other', async ({ open, page }) => {
  const pushes = [];
  // All at once would pass the adapter's limit on messages.
  for (let first = 0; first < FORMS.length; first += 15) {
    await open(pageWith(`${SITE}\n${hooksOf(FORMS.slice(first, first + 15))}`, { before: tags('jquery') }));
    await page.evaluate('for (const isOn of [true, false]) for (const fn of [act, other]) fn(isOn, { id: 1 })');
    pushes.push(...JSON.parse(await page.evaluate<string>('JSON.stringify(dataLayer)')).filter(({ event }) => event));
  }
  const sent = {};
  for (const { event, _clear, ...fields } of pushes)
    sent[event] = [...new Set([...(sent[event] ?? []), ...leavesOf(fields)])].sort();
  expect(Object.keys(sent).length).toBeGreaterThan(FORMS.length);

  const project = folderWith({ 'hooks/post-hooks.js': hooksOf(FORMS), 'app.js': SITE });
  const { status, stderr } = sitehooks(['export', 'gtm', '--measurement-id', 'G-7Q2LM4K9ZD'], project);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: The field "tags" of "nested" is a list.*\n$/)]);
  const events = Object.entries(eventsIn(readFileSync(join(project, 'container.json'), 'utf8')));
  expect(Object.fromEntries(events.map(([name, keys]) => [name, Object.values(keys).sort()]))).toEqual(sent);
});

test("the plan has the names and attributes that New Relic's agent is given", async ({ open, page }) => {
  const hooks = `hooks.configure({ newrelic: { attributes: () => ({ theme: 'dark', level: 1 }) } });
    hooks.newrelic.track('act', 'acted', { fields: () => ({ size: 1, message: 'x', user: { id: 1 } }) });
    hooks.newrelic.log('act'); hooks.newrelic.log('act', { message: 'worded', args: [1] });
    hooks.addAction('act', (functionName, result, args) => nrLog('by hand', 'an action', 'warn', { functionName, args }));
    hooks.addAction('act', () => hooks.newrelic.send('', 'only an action'));`;
  const agent = `window.seen = {}; window.newrelic = { addPageAction: (name, attributes) => (seen[name] = Object.keys(attributes).sort()),
    log: (text, { customAttributes }) => newrelic.addPageAction(text, customAttributes) };`;
  await open(pageWith(`${agent}\n${SITE}\n${hooks}\nact(true);`));
  const { stdout } = sitehooks(['export', 'plan'], folderWith({ 'hooks/pre-hooks.js': hooks }));
  const rows = stdout
    .split('\n')
    .slice(4, -1)
    .map((line) => line.slice(2, -2).split(' | '));
  expect(rows).toHaveLength(5);
  expect(Object.fromEntries(rows.map((cells) => [cells[0], cells[4].split(', ')]))).toEqual(
    await page.evaluate('seen'),
  );
});
