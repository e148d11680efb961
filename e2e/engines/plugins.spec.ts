import { runAddonCases } from '../support/cases.js';
import { inline } from '../support/pages.js';

const KEY = `'sitehooks:plugin:list'`;
const stored = (text: string) => inline(`localStorage.setItem(${KEY}, ${JSON.stringify(text)});`);
const FORMAT_1 = '{"format":1,"version":1,"options":{"max":5}}';
const SHOW_STORED = `log(localStorage.getItem(${KEY}));`;

runAddonCases({
  'another script changes options and swaps a service, which is made once, on first use': {
    js: `hooks.addFilter('plugin:list:config', (config) => ({ ...config, options: { ...config.options, limit: 3 }, services: { ...config.services, clock: () => 'fake' } }));
      hooks.addAction('plugin:list:loaded', (name, _, [plugin]) => log('loaded', plugin === hooks.plugin('list'), plugin.active));
      hooks.use({ name: 'list', options: { limit: 20, sort: 'az' }, setup: say('setup'), services: { clock: () => 'real', store(plugin) { log('made'); return { ...plugin.options }; } } });
      const { service } = hooks.plugin('list'); log(JSON.stringify(service('store')), service('store') === service('store'), service('clock'), service('none'), localStorage.length);`,
    logs: ['setup', 'loaded true true', 'made', '{"limit":3,"sort":"az"} true fake undefined 0'],
    reports: [/"list".*its services, not none/],
  },
  'the config filter stops a plugin': {
    js: `hooks.addFilter('plugin:list:config', (config) => ({ ...config, stop: true })); log(hooks.use({ name: 'list', install: say('never'), setup: say('never') }).active, localStorage.length);`,
    logs: ['false 0'],
  },
  'requires waits in any order, and a plugin stops and starts with what it requires': {
    js: [
      `hooks.use({ name: 'c', requires: ['a', 'b'], setup: say('c'), deactivate: say('c off') }); hooks.use({ name: 'b', requires: ['a'], setup: say('b') });`,
      `const a = hooks.use({ name: 'a', setup: say('a') }); a.deactivate(); log(hooks.plugin('c').active); a.activate();`,
    ],
    logs: ['a', 'b', 'c', 'c off', 'false', 'a', 'b', 'c'],
  },
  'a missing plugin and a cycle are reported by name': {
    js: `for (const [name, needed] of [['a', 'gone'], ['x', 'y'], ['y', 'x']]) hooks.use({ name, requires: [needed], setup: say('never') });`,
    logs: [],
    reports: [
      /"a" requires "gone", which is missing/,
      /"x" requires "y" requires "x", which is a cycle/,
      /"y" requires "x"/,
    ],
  },
  "deactivating removes all of a plugin's hooks and no one else's": {
    js: `hooks.addAction('a:b', say('site')); hooks.addAction('set:up', () => hooks.addAction('a:b', say('stranger')), { once: true });
      const plugin = hooks.use({ name: 'list', setup(plugin) { plugin.addAction('a:b', say('own')); hooks.addAction('a:b', say('global')); hooks.doAction('set:up'); } });
      plugin.addFilter('a:b', (value) => value); log(hooks.list('a:b').map((row) => row.plugin));
      plugin.deactivate(); plugin.addAction('a:b', say('too late')); hooks.doAction('a:b'); plugin.activate(); plugin.activate(); log(hooks.list('a:b').length);`,
    logs: ['list,,list,list,', 'site', 'stranger', '4'],
  },
  'a setup that throws or rejects leaves no hook behind': {
    js: `hooks.use({ name: 'sync', setup(plugin) { plugin.addAction('a:b', () => {}); throw new Error('oops'); } });
      hooks.use({ name: 'async', async setup(plugin) { await 0; plugin.addAction('a:b', () => {}); throw new Error('later'); } });
      tick(10).then(() => log(hooks.list().length, hooks.plugin('sync').active, hooks.plugin('async').active));`,
    logs: ['0 false false'],
    reports: [/"sync" failed in setup.*Error: oops/, /"async" failed in setup.*Error: later/],
  },
  'a plugin without a name, or with one in use, is refused': {
    js: `hooks.use({}); const first = hooks.use({ name: 'a' }); log(hooks.use({ name: 'a', setup: say('never') }) === first);`,
    logs: ['true'],
    reports: [/a new name, not undefined/, /a new name, not a/],
  },
  'install runs once, options are saved, and uninstall deletes them': {
    js: `const plugin = hooks.use({ name: 'list', options: { limit: 20, sort: 'az' }, install: say('install'), uninstall: say('uninstall') });
      log(plugin.saveOptions({ limit: 3 })); ${SHOW_STORED} plugin.deactivate(); plugin.activate(); log(JSON.stringify(plugin.options)); plugin.uninstall(); log(plugin.active, localStorage.length);`,
    logs: [
      'install',
      'true',
      '{"format":1,"version":1,"options":{"limit":3}}',
      '{"limit":3,"sort":"az"}',
      'uninstall',
      'false 0',
    ],
  },
  'format 1 opens, and upgrade gets the stored version': {
    before: stored(FORMAT_1),
    js: `hooks.use({ name: 'list', version: 2, install: say('never'), upgrade(plugin, from) { log(from); plugin.saveOptions({ limit: plugin.options.max }); }, setup: (plugin) => log(plugin.options.limit) }); ${SHOW_STORED}`,
    logs: ['1', '5', '{"format":1,"version":2,"options":{"max":5,"limit":5}}'],
  },
  'a failed upgrade loses nothing': {
    before: stored(FORMAT_1),
    js: `const plugin = hooks.use({ name: 'list', version: 2, async upgrade(plugin) { plugin.saveOptions({ max: null }); await 0; throw new Error('oops'); }, setup: say('never') });
      tick(10).then(() => { ${SHOW_STORED} log(plugin.active); });`,
    logs: [FORMAT_1, 'false'],
    reports: [/failed in upgrade/],
  },
  ...Object.fromEntries(
    ['{"format":1,', 'null', '[]', '{"format":1,"version":1,"options":7}'].map((text) => [
      `damaged storage is reported and left alone: ${text}`,
      {
        before: stored(text),
        js: `hooks.use({ name: 'list', options: { limit: 20 }, install: say('never'), setup: (plugin) => log(plugin.options.limit) }); ${SHOW_STORED}`,
        logs: ['20', text],
        reports: [/"list" failed in localStorage/],
      },
    ]),
  ),
  "a later release's format is never overwritten": {
    before: stored('{"format":2}'),
    js: `log(hooks.use({ name: 'list' }).saveOptions({ limit: 1 })); ${SHOW_STORED}`,
    logs: ['false', '{"format":2}'],
    reports: [/localStorage/],
  },
  'blocked storage is survived': {
    before: inline(
      `Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('denied', 'SecurityError'); } });`,
    ),
    js: `const plugin = hooks.use({ name: 'list', setup: say('setup') }); log(plugin.saveOptions({ limit: 1 }), plugin.options.limit);`,
    logs: ['setup', 'false 1'],
    reports: [/SecurityError/],
  },
  'full storage is survived, and keeps what it had': {
    before: stored(FORMAT_1),
    js: `const plugin = hooks.use({ name: 'list' }); log(plugin.saveOptions({ huge: 'x'.repeat(2e7) }), plugin.options.huge.length); ${SHOW_STORED}`,
    logs: ['false 20000000', FORMAT_1],
    reports: [/Quota/i],
  },
  'the plugins file works without the toolbox': {
    load: ['bootstrap', 'plugins'],
    js: `hooks.addAction('plugin:a:loaded', say('loaded')); window.f = () => {}; hooks.use({ name: 'a', setup: (plugin) => plugin.addAction('f', say('hook')) }); f();`,
    logs: ['loaded', 'hook'],
  },
});
