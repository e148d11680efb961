import { clickWhenLoaded, runCases, until } from '../support/cases.js';
import { inline, tags } from '../support/pages.js';

const EACH_TYPE = `window.ping = () => {};
  for (const type of ['init', 'pre', 'post']) hooks.addAction('ping', (name, result, [moment]) => log(moment + ':', type), 0, type);`;
const BUTTON = `<button onclick="ping('click')">ping</button>`;

runCases(['bootstrap'], {
  'each moment of a page falls in its phase': {
    js: [
      EACH_TYPE,
      `ping('parsing'); log(hooks.phase);
      addEventListener('DOMContentLoaded', () => ping('ready'), true); addEventListener('load', () => { ping('load'); log(hooks.phase); });`,
    ],
    html: `<script defer src="/deferred.js"></script>${BUTTON}`,
    files: { '/deferred.js': `ping('deferred')` },
    act: clickWhenLoaded(),
    logs: ['parsing: init', 'init', 'deferred: init', 'deferred: pre', 'ready: pre', 'load: pre', 'pre', 'click: post'],
  },
  "jQuery's ready is pre only, even when it is held past load": {
    before: tags('jquery'),
    js: [
      EACH_TYPE,
      `$.holdReady(true); $(() => ping('ready')); addEventListener('load', () => setTimeout(() => $.holdReady(false), 60));`,
    ],
    html: BUTTON,
    act: clickWhenLoaded(),
    logs: ['ready: pre', 'click: post'],
  },
  'late loading work is in both pre and post, until 5 s have passed': {
    before: inline(
      `const real = setTimeout; window.setTimeout = (fn, ms) => (ms === 5000 ? (window.passFiveSeconds = fn) : real(fn, ms));`,
    ),
    js: EACH_TYPE,
    async act(driver) {
      await until(driver, `hooks.phase === 'post'`);
      await driver.evaluate(`ping('late'), passFiveSeconds(), ping('later')`);
    },
    logs: ['late: pre', 'late: post', 'later: post'],
  },
  'in a prerendered page, the 5 s count from when it is shown': {
    before: inline(
      `const real = setTimeout; window.setTimeout = (fn, ms) => (ms === 5000 ? (window.passFiveSeconds = fn) : real(fn, ms));
      window.isShown = false; Object.defineProperty(document, 'prerendering', { get: () => !isShown });`,
    ),
    js: EACH_TYPE,
    async act(driver) {
      await until(driver, `hooks.phase === 'post'`);
      await driver.evaluate(`window.passFiveSeconds?.(), isShown = true, document.dispatchEvent(new Event('prerenderingchange')),
        ping('shown'), passFiveSeconds(), ping('later')`);
    },
    logs: ['shown: pre', 'shown: post', 'later: post'],
  },
  'a click before load opens post, and leaves pre open': {
    js: [EACH_TYPE, `addEventListener('load', () => ping('load'));`],
    html: `<button onclick="ping('click'); fetch('/release')">ping</button><img src="/held">`,
    act: (driver) => driver.click('button'),
    logs: ['click: pre', 'click: post', 'load: pre', 'load: post'],
  },
  "a script's own click or load event does not end loading": {
    js: [
      EACH_TYPE,
      `dispatchEvent(new Event('load')); setTimeout(() => { log(hooks.phase); fetch('/release'); }, 150);`,
    ],
    html: '<input type="checkbox"><img src="/held">',
    async act(driver) {
      await until(driver, `hooks.phase === 'post'`);
      await driver.evaluate(`document.querySelector('input').click(), ping('after')`);
    },
    logs: ['pre', 'after: pre', 'after: post'],
  },
  'waitFor draws an exact line, and its own then is still loading': {
    js: [
      EACH_TYPE,
      `const data = new Promise((resolve) => addEventListener('load', () => setTimeout(resolve, 150)));
      hooks.waitFor(data); data.then(() => { ping('data'); setTimeout(ping, 0, 'after'); });`,
    ],
    logs: ['data: pre', 'after: post'],
  },
  'a waitFor that rejects is reported, and holds nothing up': {
    js: [EACH_TYPE, `hooks.waitFor(Promise.reject(new Error('offline')));`],
    html: BUTTON,
    act: clickWhenLoaded(),
    logs: ['click: post'],
    reports: [/waitFor failed.*Error: offline/],
  },
  'with phases off, every type runs': {
    js: [EACH_TYPE, `hooks.configure({ phases: false }); ping('parsing');`],
    logs: ['parsing: init', 'parsing: pre', 'parsing: post'],
  },
  'a bootstrap that comes after load is in post at once': {
    load: [],
    js: `addEventListener('load', () => setTimeout(() => document.head.append(Object.assign(document.createElement('script'), {
      src: '/bootstrap.js', onload() { ${EACH_TYPE} ping('late'); } }))));`,
    logs: ['late: pre', 'late: post'],
  },
});
