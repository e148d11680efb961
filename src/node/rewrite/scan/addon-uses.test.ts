import { expect, test } from 'vitest';
import { EVERY_ADDON } from './addons.js';
import { scanScript } from './index.js';

const usesIn = (code) => scanScript(code).addonUses;
const namesOf = (uses) => EVERY_ADDON.filter((name) => uses.some(({ addon }) => addon === name));

test.each([
  [`hooks.gtm.track('a', 'b')`, ['gtm'], ['gtm']],
  [`window.hooks?.['newrelic'].log('a')`, ['newrelic'], ['newrelic']],
  [`hooks.addAction('a', hooks.bindArgsAtEnd(fireGTMTag, []))`, ['gtm'], ['gtm']],
  ['function f() { nrLog(1); hooks.applyFilters(2) }', ['toolbox', 'newrelic'], ['toolbox', 'newrelic']],
  [`hooks.addAction('*', f)`, ['toolbox'], []],
  ['if (window.fireGTMTag && typeof hooks.addFilter) a()', ['toolbox', 'gtm'], []],
  ['(function (root) { root.hooks.gtm.fire(1) })(this)', ['gtm'], []],
  [`a.innerHTML = '<a onclick="nrLog(1)">'`, ['newrelic'], []],
  ['const h = hooks', EVERY_ADDON, []],
  ['const { hooks: h } = window', EVERY_ADDON, []],
  ['(function (hooks) { hooks.a() })(window.hooks)', EVERY_ADDON, []],
  ['hooks[name]()', EVERY_ADDON, []],
  ['hooks.use({})', EVERY_ADDON, ['plugins']],
  [`hooks.configure({ gtm: {} }); // hooks.gtm.track('a')`, [], []],
  [`if (typeof hooks === 'object' && window.hooks) hooks.addAction('a', f)`, [], []],
  ['function val(elem) { var hooks = valHooks[elem.type]; return hooks ? run(hooks) : { hooks: 1 }.hooks }', [], []],
  [`import { hooks } from './own.js'; run(hooks)`, [], []],
  ['function fireGTMTag() {} fireGTMTag()', [], []],
])('%s may use %j, and surely uses %j', (code, possible, certain) => {
  expect(namesOf(usesIn(code))).toEqual(possible);
  expect(namesOf(usesIn(code).filter(({ isCertain }) => isCertain))).toEqual(certain);
});
