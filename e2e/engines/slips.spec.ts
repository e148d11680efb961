// Mistakes that an owner can make, none of which may pass without a word.
import { runCases } from '../support/cases.js';
import { inline } from '../support/pages.js';

runCases(['bootstrap', 'addons'], {
  'an unknown setting, or a wrong value, is reported with what is right': {
    js: `hooks.configure({ consnet: 'pending' }); hooks.configure({ gtm: { laeyr: 'x', mode: 'gtga' } }); hooks.configure({ newrelic: false, phases: 'false' });`,
    logs: [],
    reports: [
      /"consnet".*consent/,
      /gtm has an unknown key "laeyr".*layer/,
      /gtm.mode must be 'gtm' or 'gtag', not gtga/,
      /phases must be true or false/,
      /newrelic must be an object/,
    ],
  },
  'consent that is undefined holds': {
    js: `hooks.configure({ consent: 'pending' }); fireGTMTag({ event: 'a' }); hooks.configure({ consent: {}.typo }); log(window.dataLayer?.length ?? 0);`,
    logs: ['0'],
    reports: [/consent must be.*not undefined/],
  },
  'an unknown option is reported, and the hook is added all the same': {
    js: `window.f = () => {}; hooks.addAction('f', say('hook'), { onse: true }); hooks.addAction('f', say('always'), { when: {}.typo });
      hooks.gtm.track('f', 'a', { feilds: {} }); hooks.gtm.track('f', 'b', { fields: {}.typo }); hooks.newrelic.log('f', 'warn');
      hooks.use({ name: 'p', setpu() {}, ownHelper() {} }); f();`,
    logs: ['hook', 'always'],
    reports: [
      /"f".*"onse".*once/,
      /"when" on "f".*undefined/,
      /"feilds".*fields/,
      /"fields" for "b"/,
      /log was ignored.*warn/,
      /"p".*"setpu".*"setup"/,
    ],
  },
  'an argument given as undefined is not one left out': {
    js: `window.f = () => {}; hooks.addAction('f', () => log(hooks.doingAction(typo), hooks.doingAction())); const { typo } = {};
      log(hooks.pause('f', typo), hooks.resume('f', typo), hooks.hasAction('f', typo), hooks.list(typo).length, hooks.pause(typo)); f();
      hooks.addAround('f', (next) => next(typo)); hooks.removeAction('f', hooks.list('f')[1].id); f();`,
    logs: ['0 0 false 0 0', 'false true'],
    reports: ['pause', 'resume', 'hasAction', 'list', 'pause', 'doingAction', 'next'].map(
      (who) => new RegExp(`${who}.*not undefined`),
    ),
  },
  'a getter that throws at first is looked at again': {
    js: [
      `let api; window.app = { get api() { if (!api) throw new Error('not ready'); return api; } }; hooks.addAction('app.api.send', say('hook'));
      log(hooks.diagnose('app.api.send').reason); api = { send() {} };`,
      `app.api.send(); log(hooks.list()[0].status, hooks.diagnose('app.api.send').reason);`,
    ],
    logs: ['getter-throws', 'hook', 'attached called'],
  },
  'explain finds hooks that were added by function, by object, or under an old name': {
    js: `const remove = () => {}, App = { save() {} }, cart = { add() {} }; for (const target of [remove, App.save, [cart, 'add'], 'old']) hooks.addActionEX(target, () => {});
      hooks.deprecate('old', 'renamed'); log(['remove', 'App.save', 'cart.add', 'renamed'].map((name) => hooks.diagnose(name).reason));`,
    logs: ['needs-build,needs-build,never-called,never-defined'],
    reports: [/"remove" is no global/, /"save" is no global/, /deprecated/],
  },
  "a callback's own properties mean nothing to us": {
    js: `window.f = () => {}; const callback = say('hook'); for (const key of [...'abcdefghijklmnopqrstuvwxyzJM', 'kind', 'unbound']) callback[key] = 1;
      hooks.addAction('f', callback); f(); log(hooks.removeAction('f', callback));`,
    logs: ['hook', '1'],
  },
  "when and fields get the call's this": {
    js: `window.game = { score: 5, end() {} }; hooks.addAction('hooks:sent', (name, _, [, { score }]) => log(score));
      hooks.gtm.track('game.end', 'over', { when() { return this === game; }, fields() { return { score: this.score }; } }); game.end();`,
    logs: ['5'],
  },
  'a version that is text opens, and upgrades in the order of its numbers': {
    before:
      inline(`localStorage.setItem('sitehooks:plugin:a', '{"format":1,"version":"1.2.0","options":{"constructor":7}}');
      for (const [name, version] of [['b', '1.9.0'], ['c', '2.0.0-beta'], ['d', 1], ['e', '1.10.0']]) localStorage.setItem('sitehooks:plugin:' + name, JSON.stringify({ format: 1, version, options: {} }));`),
    js: `for (const [name, version] of [['a', '1.2.0'], ['b', '1.10.0'], ['c', '2.0.0'], ['d', '1.1'], ['e', '1.9.0']]) hooks.use({ name, version, upgrade: (plugin, from) => log(name, from) });
      log(hooks.plugin('a').options.constructor);`,
    logs: ['b 1.9.0', 'c 2.0.0-beta', 'd 1', '7'],
  },
});
