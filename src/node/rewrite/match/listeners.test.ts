import { expect, test } from 'vitest';
import { withoutGenerated, withoutHash } from '../generated.js';
import { scanBlock } from '../scan/sources.js';
import { Catalogue } from './catalogue.js';
import { planExposure } from './plan.js';

/** A script is its lines. A page's scripts are numbered after its name, as in `index.html 2`. */
function siteOf(files: Record<string, string[]>) {
  const linesOf = new Map();
  const scripts = Object.entries(files).map(([key, lines]) => {
    const [file, inlineAt] = key.split(' ');
    const scan = scanBlock({ code: lines.join('\n'), language: 'jsx', isModule: false });
    const script = { files: [file], scan, inlineAt: Number(inlineAt) || undefined, isMinified: /index-/.test(file) };
    linesOf.set(script, lines);
    return script;
  });
  const catalogue = new Catalogue(scripts);
  const codeOf = ({ script, definition }) => linesOf.get(script)[definition.line - 1];
  return {
    names: catalogue.all().flatMap((each) => (each.definition.listener ? catalogue.nameOf(each) : [])),
    meantBy: (name: string) => catalogue.find(name).found.map(codeOf),
  };
}

const on = (selector: string, body = '') => `$(${selector}).on('click', () => { ${body} });`;

test.each([
  [
    [on(`'#' + id`), on(`\`#\${row.id}\``)],
    ['click@#id', 'click@#row.id'],
  ],
  [
    [on(`'#row-' + id + ' .x'`), on(`\`[data-id="\${CSS.escape(id)}"]\``)],
    ['click@#row-{id} .x', 'click@[data-id="{id}"]'],
  ],
  [
    [on(`'#a'`, 'show(true)'), on(`'#a'`, 'show(false)')],
    ['click@#a > show(true)', 'click@#a > show(false)'],
  ],
  [
    [on(`'#a'`, 'move(0, 1)'), on(`'#a'`, 'move(1, 0)')],
    ['click@#a > move(0, 1)', 'click@#a > move(1, 0)'],
  ],
  [
    [on(`'#a'`, 'count++'), on(`'#a'`, 'count--')],
    ['click@#a > ++', 'click@#a > --'],
  ],
  [
    [on(`'ul > li'`, `a.b = 'x.y'`), on(`'ul > li'`, 'a.b = c')],
    ['click@ul > li > x.y', 'click@ul > li > c'],
  ],
  [
    [on(`'#a'`, 'total = 0'), on(`'#a'`, 'total = 0; left = 0')],
    ['click@#a > no left', 'click@#a > left'],
  ],
  [
    [`tabs.eq(0).click(() => go());`, `tabs.eq(1).click(() => go());`],
    ['click@tabs > eq(0)', 'click@tabs > eq(1)'],
  ],
  [
    ['.buy', '.rent'].map(
      (list) => `document.querySelectorAll('${list}').forEach((el) => el.on('click', () => go(el)));`,
    ),
    ['click@el > .buy', 'click@el > .rent'],
  ],
  [
    ['all', 'done'].map((kind) => `x(<a onClick={() => filter('${kind}')}>{label}</a>);`),
    ['onClick@a > filter(all)', 'onClick@a > filter(done)'],
  ],
  [
    ['.buy', '.rent'].map((list) => `$('${list}').each(function () { $(this).click(() => go(this)); });`),
    ['click@this > in .buy', 'click@this > in .rent'],
  ],
  [
    ['open', 'done'].map((list) => `${list}.map((item) => <li onClick={() => pick(item)} />);`),
    ['onClick@li > in open', 'onClick@li > in done'],
  ],
  [
    ['header', 'footer'].map((tag) => `x(<${tag}><Close onClick={() => hide()} /></${tag}>);`),
    ['onClick@Close > in header', 'onClick@Close > in footer'],
  ],
  [
    ['buy', 'rent'].map((call) => `all.forEach((button) => { button.onclick = () => ${call}(); });`),
    ['onclick@button > buy', 'onclick@button > rent'],
  ],
  [
    ['buy', 'rent'].map((call) => `React.createElement('button', { onClick: () => ${call}() });`),
    ['onClick@button > buy', 'onClick@button > rent'],
  ],
  [
    ['buy', 'rent'].map((id) => `document.getElementById('${id}').onclick = function () { go(); };`),
    ['onclick@#buy', 'onclick@#rent'],
  ],
  [
    ['buy', 'rent'].map((call) => `buttons[at].onclick = () => ${call}();`),
    ['onclick@buttons > buy', 'onclick@buttons > rent'],
  ],
  [['#buy', '#rent'].map((id) => `$('${id}').on({ click() { go(); } });`), ['click@#buy', 'click@#rent']],
])('%j keep their names when they change places', (lines, names) => {
  expect(siteOf({ 'app.js': lines }).names).toEqual(names);
  const swapped = siteOf({ 'app.js': lines.toReversed() });
  expect(names.map(swapped.meantBy)).toEqual(lines.map((line) => [line]));
});

test('listeners that differ only in the order of their words are still not named by their place', () => {
  const lines = [on(`'#a'`, 'left = right'), on(`'#a'`, 'right = left')];
  const { names } = siteOf({ 'app.js': lines });
  const laidOut = lines.map((line) => line.replaceAll("'", '"').replaceAll(' = ', '='));
  expect(names.map(siteOf({ 'app.js': laidOut.toReversed() }).meantBy)).toEqual(laidOut.map((line) => [line]));
});

test('listeners with the same code share one name, which means them all', () => {
  const line = on(`'#a'`, 'go()');
  const site = siteOf({ 'index.html 1': [line, line], 'index.html 9': [line] });
  expect([site.names, site.meantBy('click@#a')]).toEqual([Array(3).fill('click@#a'), Array(3).fill(line)]);
});

test('a handler keeps a name of its own that tells no place, and its numbered name of 0.2.0', () => {
  const [buy, rent] = ['buy', 'rent'].map((call) => `h('a', { onClick: () => ${call}() });`);
  expect(siteOf({ 'app.js': [buy] }).names).toEqual(['onClick']);
  expect(siteOf({ 'app.js': [buy] }).meantBy('onClick@a > buy')).toEqual([buy]);
  expect(siteOf({ 'app.js': [buy, rent] }).meantBy('app.js#onClick~2')).toEqual([rent]);
});

test('a name follows its listener to another script, and outlives its namesake', () => {
  const [buy, rent] = [on(`'#a'`, 'buy()'), on(`'#a'`, 'rent()')];
  expect(siteOf({ 'index.html 1': [buy], 'index.html 9': [rent] }).names).toEqual([
    'click@#a > buy',
    'click@#a > rent',
  ]);
  expect(siteOf({ 'one.js': [rent], 'two.js': [buy] }).meantBy('click@#a > buy')).toEqual([buy]);
  expect(siteOf({ 'one.js': [buy] }).meantBy('click@#a > buy')).toEqual([buy]);
  expect(siteOf({ 'one.js': [rent] }).meantBy('click@#a > buy')).toEqual([]);
});

test('a name survives a rebuild that makes up other ids, variables and file names', () => {
  const build = (hash: string, id: string, [outer, variable]: string) => ({
    'index.html 1': [on(`'#buy-${id}'`, `open('${id}')`), on(`'#buy-${id}'`, `open('${id}', 'wide')`)],
    [`index-${hash}.js`]: [
      `function ${outer}() { const ${variable} = $('#save'); ${variable}.on('click', () => go()); }`,
      on(`'#pay'`, 'pay()'),
    ],
    'other.js': [on(`'#pay'`, 'pay()')],
  });
  const { names } = siteOf(build('BxK3_a9Z', '8f3a9c', 'te'));
  expect(names.slice(0, 3)).toEqual(['click@#buy-* > no wide', 'click@#buy-* > wide', 'click@#save']);
  const rebuilt = build('DqwErtYU', 'c01d77', 'ns');
  expect(names.map(siteOf(rebuilt).meantBy)).toMatchObject(
    Object.values(rebuilt).flatMap((lines) => lines.map((line) => expect.arrayContaining([line]))),
  );
});

test('the names of 0.2.0 mean what they meant', () => {
  const lines = [on(`'#' + a`, 'x = 1'), on(`'#' + b`, 'x = 2'), on(`'#row-' + id`), on(`'#buy-8f3a9c'`), on(`'#a'`)];
  const site = siteOf({ 'app.js': lines });
  const released = ['app.js#click@#~1', 'app.js#click@#~2', 'click@#row-', 'click@#buy-8f3a9c', 'click@#a'];
  expect(released.map(site.meantBy)).toEqual(lines.map((line) => [line]));
  expect(site.names.map(site.meantBy)).toEqual(lines.map((line) => [line]));
});

test.each([
  ['click@#row-{id}', '', ['click@#row-{id}']],
  ['click@*', 'hooks.addAction(names[0] + rest, f);', ['click@#row-{id}', 'click@#row-']],
])('--expose %s, with the hooks "%s", gives %j', (glob, hooks, names) => {
  const scan = scanBlock({ code: on(`'#row-' + id`) + hooks, language: 'js', isModule: false });
  const { exposed } = planExposure([{ files: ['app.js'], scan }], { expose: [glob] });
  expect([...exposed.values()].flatMap((each) => [...each.values()])).toEqual([new Set(names)]);
});

test.each([
  ['#\\:r1\\:-email', '#*-email'],
  ['#:R2a:', '#*'],
  ['#«r1»', '#*'],
  ['#_r_1_', '#*'],
  ['._title_1x2y3_5', '._title_*'],
  ['.Card_title__aBcxZ', '.Card_title__*'],
  ['.card-module__EkJGGa__title', '.card-module__*__title'],
  ['.css-1xyzab', '.css-*'],
  ['.sc-bdVaJa', '.sc-*'],
  ['#ember12', '#ember*'],
  ['#mat-input-0', '#mat-input-*'],
  ['#product-4821 .add', '#product-* .add'],
  ['#form_65a1f3c9d2b7e', '#form_*'],
  ['#x-k3j9x2', '#x-*'],
  ['#w-123e4567-e89b-12d3-a456-426614174000', '#w-*'],
])('%s is generated', (text, steady) => expect(withoutGenerated(text)).toBe(steady));

test('what a person wrote is not taken for generated', () => {
  const texts =
    '#step-2 #tab12 .col-md-6 #oauth2 #add2cart #h264 .my_card__title .card__BigTitle li:first-child .sc-button';
  for (const text of [...texts.split(' '), '#facade', '.css-loader', 'a:root:hover', '#2fa-code', '.w-100px', '#i18n'])
    expect(withoutGenerated(text)).toBe(text);
  for (const file of ['js/saved-products.js', 'jquery-3.7.1.min.js', 'app.cartView.js', 'my-Checkout.js'])
    expect(withoutHash(file)).toBe(file);
  expect(['a/index-BxK3_a9Z.js', 'main.3f2a1b9c8d7e.chunk.js'].map(withoutHash)).toEqual([
    'a/index-*.js',
    'main.*.chunk.js',
  ]);
});
