// With no build step, a hook that only logs changes as little as can be.
import { clickWhenLoaded, runCases, until } from '../support/cases.js';
import { inline } from '../support/pages.js';

const hook = (name: string, options = '{}') => `hooks.addAction('${name}', say('hook'), ${options});`;
const AWAIT = '{ await: true }';
const EACH_TYPE = `window.ping = () => {}; for (const type of ['init', 'pre', 'post']) hooks.addAction('ping', (name, result, [moment]) => log(moment, type), 0, type);`;

runCases(['bootstrap', 'addons'], {
  'a bound constructor still makes instances of its class': {
    js: `${hook('Bound')} class Plant {} class Fern extends Plant {} window.Bound = Fern.bind(null); log(new Bound() instanceof Fern);`,
    logs: ['hook', 'true'],
  },
  "a plain function's promise goes back as it is, and no rejection is invented for it": {
    js: `${hook('save', AWAIT)} hooks.addErrorAction('save', say('error'), ${AWAIT}); let made;
      window.save = () => { made = Promise.reject(new Error('offline')); made.catch(say('caught')); return made; }; log(save() === made);
      hooks.addFilter('save', (value) => value, ${AWAIT}); save(); tick(50).then(say('end'));`,
    logs: ['true', 'caught', 'error', 'caught', 'error', 'end'],
  },
  "a built-in's rejection that the caller ignores is still unhandled": {
    js: `${hook('createImageBitmap', AWAIT)} addEventListener('unhandledrejection', (event) => { event.stopImmediatePropagation(); log('rejection'); }, true);
      window.log = (line) => out.push(line.replace('unhandled', 'rejection')); void createImageBitmap(new Blob());`,
    act: async (driver) => {
      await until(driver, 'out.length');
      await driver.evaluate('out.length = 1');
    },
    logs: ['rejection'],
  },
  'an object that only looks like a Deferred is a value': {
    js: `${hook('job', AWAIT)} window.job = () => ({ promise() {}, done() {}, fail() {} }); log(typeof job().done);`,
    logs: ['hook', 'function'],
  },
  'a built-in that the browser lacks stays absent, and its polyfill is found': {
    js: [
      `for (const name of ['navigator.teleport', 'Element.prototype.teleport', 'Object.teleport']) hooks.addAction(name, say('hook'));
      log('teleport' in navigator, 'teleport' in document.head, 'teleport' in Object); navigator.teleport = () => {};`,
      'navigator.teleport();',
    ],
    logs: ['false false false', 'hook'],
  },
  'a waiting hook does not reorder an object': {
    js: `${hook('App.cart.add')} window.App = {}; App.config = {}; App.cart = { add() {} }; App.last = 1; App.cart = App.cart; log(Object.keys(App)); App.cart.add();`,
    logs: ['config,cart,last', 'hook'],
  },
  'a listener can be removed by its name after its hook has removed itself': {
    js: [
      `function declared() { log('declared'); } window.assigned = say('assigned');`,
      `${hook('declared', '{ once: true }')} const own = hooks.addAction('assigned', () => own.remove()); const ping = () => dispatchEvent(new Event('ping'));
      for (const name of ['declared', 'assigned']) { addEventListener('ping', window[name]); ping(); removeEventListener('ping', window[name]); ping(); }`,
    ],
    logs: ['declared', 'hook', 'assigned'],
  },
  'a patch over a built-in reads back as itself, and explain tells of one that does not call down': {
    js: `${hook('btoa')} ${hook('atob')} const below = btoa, patch = (text) => below(text); window.btoa = patch; log(btoa === patch, btoa('a'));
      window.atob = () => {}; atob(); log(hooks.diagnose('atob').reason);
      ${hook('own')} window.own = alert.bind(window); window.own = () => {}; own();`,
    logs: ['hook', 'true YQ==', 'replaced', 'hook'],
  },
  'a custom element can be made, whether it was defined before its hook or after': {
    js: `window.Early = class extends HTMLElement {}; customElements.define('my-early', Early); ${hook('Early')} ${hook('Late')}
      window.Late = class extends HTMLElement {}; customElements.define('my-late', Late); log(new Early().localName); log(new Late().localName);`,
    html: '<my-late></my-late>',
    logs: ['hook', 'my-early', 'hook', 'my-late', 'hook'],
  },
  'event handler properties run their hooks, set before the hook or after': {
    js: `${hook('onload')} onload = say('loaded'); document.onclick = say('clicked'); ${hook('document.onclick')} document.dispatchEvent(new Event('click'));`,
    logs: ['clicked', 'hook', 'loaded', 'hook'],
  },
  'an inline script that comes twice in the page adds two hooks, and one that is run again adds none': {
    js: [hook('f'), hook('f')],
    html: inline(
      `window.f = () => {}; addEventListener('load', () => { document.head.append(Object.assign(document.createElement('script'), { text: ${JSON.stringify(hook('f'))} })); f(); });`,
    ),
    logs: ['hook', 'hook'],
  },
  'an optimiser that runs scripts after load, and replays the events, reaches post': {
    load: [],
    js: `addEventListener('load', (event) => event.isTrusted && setTimeout(async () => {
      let state = 'loading'; Object.defineProperty(document, 'readyState', { get: () => state });
      await new Promise((onload) => document.head.append(Object.assign(document.createElement('script'), { src: '/bootstrap.js', onload })));
      state = 'complete'; for (const n of [1, 2]) dispatchEvent(new Event('load')); await tick(50); log(hooks.phase); }));`,
    logs: ['post'],
  },
  'beginPage opens init and pre again, until the next action': {
    js: EACH_TYPE,
    html: `<a onclick="hooks.beginPage(); window.ping('drawn')">next</a><button onclick="ping('click')">go</button>`,
    act: async (driver) => {
      await clickWhenLoaded('a')(driver);
      await driver.click('button');
    },
    logs: ['drawn init', 'drawn pre', 'drawn post', 'click post'],
  },
  'or until 5 s have passed': {
    before: inline(
      `window.timers = []; const real = setTimeout; window.setTimeout = (fn, ms) => (ms === 5000 ? timers.push(fn) + 1e6 : real(fn, ms));`,
    ),
    js: EACH_TYPE,
    act: async (driver) => {
      await until(driver, `hooks.phase === 'post'`);
      await driver.evaluate(`hooks.beginPage(), timers[0](), ping('drawn'), timers[1](), ping('later')`);
    },
    logs: ['drawn init', 'drawn pre', 'drawn post', 'later post'],
  },
});
