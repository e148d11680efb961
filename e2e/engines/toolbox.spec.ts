import { runAddonCases } from '../support/cases.js';
import { inline, tags } from '../support/pages.js';

runAddonCases({
  'filters chain over a result, and actions see the end of the chain': {
    js: `window.price = (n) => n; hooks.addAction('price', (name, result) => log('action', result), -5);
      hooks.addFilter('price', (value, n, extra) => [value, n, extra].join('|'), { priority: 2, args: ['x'] }); hooks.addFilter('price', (value) => value * 2, 1); log(price(4));`,
    logs: ['action 8|4|x', '8|4|x'],
  },
  'a filter that throws or forgets to return changes nothing, and is reported once': {
    js: `hooks.addFilter('a:b', () => {}); hooks.addFilter('a:b', () => { throw new Error('oops'); }); hooks.addFilter('a:b', (value) => value && null);
      log(hooks.applyFilters('a:b', 0), hooks.applyFilters('a:b', 1), 'a:b' in window);`,
    logs: ['0 null false'],
    reports: [/"a:b" failed.*must return/, /oops/],
  },
  "with await a filter replaces a promise's value, and a failing one does not": {
    js: `window.load = () => Object.assign(Promise.resolve(1), { abort: say('abort') }); const awaiting = { await: true };
      hooks.addFilter('load', async (value) => value + 1, awaiting); hooks.addFilter('load', async () => { throw new Error('oops'); }, awaiting); hooks.addFilter('load', (value) => value * 10, awaiting);
      hooks.addAction('load', (name, value) => log('action', value), awaiting); const request = load(); request.abort(); request.then(log);`,
    logs: ['abort', 'action 20', '20'],
    reports: [/oops/],
  },
  "a filter does not swallow the target's rejection": {
    js: `window.f = async (text) => { throw new Error(text); }; hooks.addFilter('f', (promise) => promise); hooks.addFilter('f', say('never'), { await: true });
      f('caught').catch((error) => log(error.message)); f('ignored');`,
    logs: ['caught', 'unhandled ignored'],
  },
  'around hooks nest by priority, change arguments, and skip the call': {
    js: `window.f = (n) => { log('body', n); return n; }; hooks.addFilter('f', (value) => value + '!');
      hooks.addAround('f', (next, [n]) => { log('inner'); return next([n + 1]); }, 2); hooks.addAround('f', (next, [n]) => (n ? next() * 10 : 'skipped'), 1); log(f(1)); log(f(0));`,
    logs: ['inner', 'body 2', '20!', 'skipped!'],
  },
  'each next() passes on a list of its own, so an edit in place reaches neither a retry nor an action': {
    js: `window.f = (text) => log('body', text); hooks.addAction('f', (name, result, args) => log('action', args));
      hooks.addAround('f', (next) => { next(); next(); }, 1); hooks.addAround('f', (next, args) => { args[0] = 'x' + args[0]; return next(); }, 2); f('a');`,
    logs: ['body xa', 'body xa', 'action a'],
  },
  'the target runs exactly once when an around hook throws, before or after, sync or async': {
    js: `const oops = () => { throw new Error('oops'); };
      const arounds = { before: oops, after: (next) => oops(next()), badArgs: (next) => next(5), asyncBefore: async () => oops(), asyncAfter: async (next) => oops(await next()) };
      (async () => { for (const [name, around] of Object.entries(arounds)) { let runs = 0; window[name] = () => ++runs; hooks.addAround(name, around); log(name, await window[name](), runs); } })();`,
    logs: ['before 1 1', 'after 1 1', 'badArgs 1 1', 'asyncBefore 1 1', 'asyncAfter 1 1'],
    reports: [/"before"/, /"after"/, /"badArgs"/, /"asyncBefore"/, /"asyncAfter"/],
  },
  "the target's own failure passes an around hook unreported, and recursion passes it each time": {
    js: `window.f = () => { log('body'); throw new Error('sync'); }; hooks.addAround('f', (next) => next()); try { f(); } catch (error) { log(error.message); }
      window.down = (n) => n && down(n - 1); hooks.addAround('down', (next, [n]) => { log(n); return next(); }); down(1);
      window.g = async () => { throw new Error('async'); }; hooks.addAround('g', async (next) => await next()); g().catch((error) => log(error.message));`,
    logs: ['body', 'sync', '1', '0', 'async'],
  },
  'an error action sees a throw, and with await a rejection, and both go on': {
    js: `window.f = (how) => { if (how === 'throw') throw new Error(how); return how ? Promise.reject(new Error(how)) : 1; };
      window.g = async () => { throw new Error('async'); }; hooks.addErrorAction('g', (name, error) => log('await', error.message), { await: true });
      hooks.addErrorAction('f', (name, error, args) => log('plain', name, error.message, args)); hooks.addErrorAction('f', (name, error) => log('await', error.message), { await: true });
      f(); try { f('throw'); } catch { log('caught'); } f('reject'); g();`,
    logs: ['plain f throw throw', 'await throw', 'caught', 'await reject', 'await async', 'unhandled async'],
  },
  'events give actions their arguments, and doAction runs no filter': {
    js: `hooks.addAction('cart:updated', (name, result, args) => log(name, result, args)); hooks.addFilter('cart:updated', (value, more) => value + more);
      log(hooks.doAction('cart:updated', 1, 2)); log(hooks.applyFilters('cart:updated', 1, 2)); log(hooks.applyFilters(undefined, 'kept'));`,
    logs: ['cart:updated undefined 1,2', 'undefined', 'cart:updated 3 2', '3', 'kept'],
    reports: [/applyFilters.*not undefined/],
  },
  'the async forms await each hook in turn, past one that rejects': {
    js: `hooks.addAction('a:b', async () => { await tick(20); log('slow', hooks.doingAction('a:b')); }); hooks.addAction('a:b', async () => { throw new Error('action'); }); hooks.addAction('a:b', say('last'));
      hooks.addFilter('c:d', async (value, n) => value + n); hooks.addFilter('c:d', async () => {}); hooks.addFilter('c:d', (value) => value * 2);
      hooks.doActionAsync('a:b').then(() => Promise.all([hooks.applyFiltersAsync('c:d', 1, 2), hooks.applyFiltersAsync('c:d', 5, 0)])).then((values) => log(values, hooks.doingAction()));`,
    logs: ['slow true', 'last', '6,10 false'],
    reports: [/action/, /must return/],
  },
  'a hook on * sees every hooked call and event, in priority order': {
    js: `window.f = () => {}; hooks.addAction('f', say('own')); f(); const { remove } = hooks.addAction('*', (name) => log('*', name), -1);
      f(); hooks.doAction('a:b'); remove(); hooks.doAction('a:b');`,
    logs: ['own', '* f', 'own', '* a:b'],
  },
  "a stranger's hook is found by id, callback or name, through bind and extras": {
    js: `function track() {} const add = (callback, options) => hooks.addAction('a:b', callback, options); add(say('kept')); hooks.addFilter('a:b', track);
      add(track.bind(null).bind(null)); add(hooks.bindArgsAtEnd(track, [1]), { args: [2], priority: 9 }); log(hooks.hasAction('a:b', 'track'), hooks.removeAction('a:b', 'track'));
      add(hooks.bindArgsAtEnd(track)); log(hooks.removeAction('a:b', track));
      add(track); add(() => {}, { id: 'track' }); log(hooks.removeAction('a:b', 'track'), hooks.hasAction('a:b', track));
      log([undefined, '', 'bound', () => {}].map((which) => hooks.removeAction('a:b', which)));
      hooks.doAction('a:b'); log(hooks.removeAllActions('a:b'), hooks.hasAction('a:b'), hooks.hasFilter('a:b', track), hooks.removeFilter('a:b', 'track'), hooks.removeAllFilters('a:b'));`,
    logs: ['true 2', '1', '1 true', '0,0,0,0', 'kept', '2 false true 1 0'],
    reports: [/removeAction was ignored.*not undefined/],
  },
  'did, doing and current follow nested runs': {
    js: `const where = () => log(hooks.currentAction(), hooks.currentFilter(), hooks.doingAction('outer'), hooks.doingFilter('in:ner'), hooks.doingAction());
      window.outer = () => {}; hooks.addAction('outer', () => { hooks.applyFilters('in:ner', 1); where(); }); hooks.addFilter('in:ner', (value) => where() ?? value);
      outer(); where(); hooks.doAction('un:heard'); log(hooks.didAction('outer'), hooks.didFilter('in:ner'), hooks.didAction('un:heard'), hooks.didAction('ne:ver'));`,
    logs: ['in:ner in:ner true true true', 'outer outer true false true', 'null null false false false', '1 1 1 0'],
  },
  'pause, resume and setPriority work on any hook': {
    js: `for (const id of ['a', 'b']) hooks.addFilter('x:y', (value) => value + id, { id }); const show = () => log(hooks.applyFilters('x:y', '>'));
      log(hooks.setPriority('x:y', 'a', '5'), hooks.setPriority('x:y', 'a', 'soon')); show(); hooks.pause('x:y', 'b'); show(); log(hooks.pause('x:y')); show(); hooks.resume('x:y'); show();`,
    logs: ['1 0', '>ba', '>a', '2', '>', '>ba'],
    reports: [/a number, not soon/],
  },
  'hooks on a deprecated name run for the new one, with one warning': {
    js: `hooks.addFilter('old:name', (value) => value + 1); hooks.deprecate('old:name', 'new:name'); hooks.addFilter('old:name', (value) => value * 5); log(hooks.applyFilters('new:name', 1));
      hooks.deprecate('oldSave', 'save'); window.save = () => {}; hooks.addAction('oldSave', (name) => log(name)); save(); log(hooks.list('save').length, hooks.hasAction('save'));`,
    logs: ['10', 'save', '0 false'],
    reports: [/"old:name" is deprecated. Use "new:name"/, /"oldSave" is deprecated/],
  },
  'list gives rows in run order, with the line that added each': {
    html: tags('mine'),
    files: {
      '/mine.js': `window.f = () => 1;
        hooks.addAction('f', function late() {}, 5, 'post');
        hooks.addAction('f', function broken() { throw 1; }, { id: 'x' });
        hooks.addFilter('f', (value) => value, 9);
        hooks.gtm.track('absent', 'absent');
        f(); hooks.pause('f', 'late');
        for (const row of hooks.list()) log(row.target, row.kind, row.callback, row.priority, row.type, row.plugin, row.source.split('/').pop(), row.status, row.runs, row.skipped, row.errors);
        log(hooks.list('f')[1].id);`,
    },
    logs: [
      'f filter  9 any null mine.js:4 attached 1 0 0',
      'f action broken 0 any null mine.js:3 attached 1 0 1',
      'f action late 5 post null mine.js:2 paused 0 1 0',
      'absent action  0 any null mine.js:5 waiting 0 0 0',
      'x',
    ],
    reports: [/"f" failed/],
  },
  'explain tells the causes apart': {
    js: `const hidden = () => {}; window.ice = Object.freeze({ f() {} }); window.shop = { addItem() {} };
      for (const name of ['saveNote', 'idle', 'early', 'picky', 'napping', 'broken', 'past']) window[name] = () => {};
      const noop = () => {}; for (const target of ['saveNoet', 'shop.additem', 'hidden', hidden, 'ice.f', 'idle', 'napping', 'past', 'a:b']) hooks.addAction(target, noop);
      hooks.addAction('early', noop, 0, 'post'); hooks.addAction('picky', noop, { when: () => false }); hooks.addAction('broken', () => { throw new Error('oops'); }); hooks.pause('napping');
      early(); picky(); napping(); broken(); past(); hooks.addAction('past', noop);
      for (const [target, cause] of [['saveNoet', /never defined. Did you mean "saveNote"/], ['shop.additem', /Did you mean "shop.addItem"/], ['hidden', /likely a const.*sitehooks build/],
        [hidden, /" is a const.*sitehooks build/], ['ice.f', /read-only/], ['idle', /attached, but was never called/], ['early', /for the post phase, but the call was in init/],
        ['picky', /held back by when/], ['napping', /paused/], ['broken', /failing: oops/], ['past', /ran once[^]*too late/], ['a:b', /never fired/], ['saveNote', /has no hooks/]])
        if (!cause.test(hooks.explain(target))) log(hooks.explain(target));
      log(hooks.list(hidden)[0].status, hooks.list('ice.f')[0].status);`,
    logs: ['unreachable unreachable'],
    reports: [/no global/, /read-only/, /oops/],
  },
  'a hook is called too late only if it would have run for an earlier call': {
    js: `const noop = () => {}; window.draw = noop; hooks.addAction('draw', noop, { id: 'again' }); hooks.addAction('btoa', noop); draw(); btoa('');
      for (const options of [{ id: 'again' }, { id: 'late' }, { id: 'post', type: 'post' }, { id: 'picky', when: () => false }]) hooks.addAction('draw', noop, options);
      hooks.addErrorAction('draw', noop, { id: 'error' }); hooks.addAction('btoa', noop, { id: 'built-in' });
      for (const { id, reason } of [...hooks.diagnose('draw').hooks, hooks.diagnose('btoa').hooks[1]]) log(id, reason);`,
    load: ['bootstrap', 'addons'],
    logs: ['error not-run', 'again not-run', 'late too-late', 'post other-phase', 'picky not-run', 'built-in not-run'],
  },
  'a hook is skipped for its own calls, and explain says so, unless it is reentrant': {
    js: `const menu = { title: 'a', children: [{ title: 'b', children: [{ title: 'c', children: [] }] }] }, titles = ({ title, children }) => title + children.map(titles);
      const shout = (again) => ({ title, children }) => ({ title: title.toUpperCase(), children: children.map(again) });
      for (const reentrant of [false, true]) {
        const [event, global] = ['menu:' + reentrant, 'menu' + reentrant], apply = (item) => hooks.applyFilters(event, item); window[global] = (item) => item;
        hooks.addFilter(event, shout(apply), { reentrant }); hooks.addFilter(global, shout((item) => window[global](item)), { reentrant });
        hooks.addAction('count:' + reentrant, (name, _, [n]) => n && hooks.doAction(name, n - 1), { reentrant }); hooks.doAction('count:' + reentrant, 2);
        log(titles(apply(menu)), titles(window[global](menu)), [event, global, 'count:' + reentrant].map((name) => hooks.diagnose(name).hooks[0].reason));
        log(hooks.explain(event).replace(/[^]* ran /, 'ran '));
      }`,
    load: ['bootstrap', 'addons'],
    logs: [
      ...['Abc Abc own-call,own-call,own-call', 'ran once, but not for its own calls: give it reentrant: true.'],
      ...['ABC ABC ran,ran,ran', 'ran 3 times.'],
    ],
  },
  'hooks:added, hooks:removed and hooks:error can be hooked, and cannot loop': {
    js: `hooks.addAction('hooks:error', async (name, _, [{ target, error }]) => { log(name, target, error.message); throw new Error('listener'); });
      for (const event of ['removed', 'added']) hooks.addAction('hooks:' + event, (name, _, [row]) => log(name, row.id));
      const { remove } = hooks.addAction('a:b', () => { throw new Error('oops'); }, { id: 'x' }); hooks.doAction('a:b'); remove();`,
    logs: ['hooks:added x', 'hooks:error a:b oops', 'hooks:removed x'],
    reports: [/oops/, /listener/],
  },
  ...Object.fromEntries(
    [
      ['toolbox', 'newrelic', 'plugins', 'gtm'],
      ['gtm', 'plugins', 'newrelic', 'toolbox', 'addons', 'addons'],
      ['inspector', 'addons', 'toolbox', 'inspector'],
    ].map((order) => [
      `add-ons work when loaded as ${order.join(', ')}`,
      {
        load: ['bootstrap'],
        js: `window.f = (n) => { if (!n) throw new Error('zero'); return n; }; hooks.addAction('f', (name, result) => log('action', result));`,
        html:
          tags(...order) +
          inline(`window.newrelic = { log: say('log'), noticeError: say('noticed') }; hooks.newrelic.log('f'); hooks.newrelic.errors('f'); hooks.gtm.track('f', 'used');
          hooks.use({ name: 'p', setup(plugin) { plugin.addFilter('f', (n) => n + 1); plugin.addAround('f', (next) => next() * 10); plugin.addErrorAction('f', say('error')); } });
          f(1); try { f(0); } catch {} log(dataLayer.filter((push) => push.event).length);`),
        logs: ['action 11', 'log', 'error', '1', 'noticed'],
      },
    ]),
  ),
  'hooks that the bootstrap of 0.1.0 had before the add-ons came go on, and unknown settings are reported': {
    load: ['bootstrap-0.1.0'],
    js: `window.f = () => {}; hooks.addAction('f', function early() { log('early'); }, ['extra']); f(); hooks.configure({ consnet: 1 });`,
    html: tags('gtm', 'toolbox') + inline(`f(); log(hooks.list()[0].runs, hooks.removeAction('f', 'early')); f();`),
    logs: ['early', 'early', '2 1'],
    reports: [/"consnet"/],
  },
  'beside add-ons of 0.1.0, ours leave them working, and the inspector says what to do': {
    load: ['bootstrap-0.1.0', 'addons-0.1.0', 'addons', 'inspector'],
    js: `hooks.addFilter('a:b', (n) => n + 1); log(hooks.applyFilters('a:b', 1));`,
    logs: ['2'],
    reports: [/inspector add-on cannot work beside.*sitehooks init/],
  },
  'an add-on ahead of the bootstrap says so': {
    load: ['addons', 'bootstrap'],
    logs: [],
    reports: [/the bootstrap first/],
  },
});
