import { expect, test } from 'vitest';
import { scanBlock } from '../scan/sources.js';
import { Catalogue } from './catalogue.js';

/** The files are `0.ts`, `1.ts` and so on. */
function meaningOf(name: string, ...sources: string[]) {
  const scripts = sources.map((code, index) => ({
    files: [`${index}.ts`],
    scan: scanBlock({ code, language: 'ts', isModule: true }),
  }));
  const { found, tie } = new Catalogue(scripts).find(name);
  return tie ? 'tie' : found.map(({ script, definition }) => `${script.files[0]}#${definition.name}`).join(' ');
}

const [DECLARED, ARROW] = ['export function order() {}', 'export const order = () => {};'];
const [shop, bar] = ['Shop', 'Bar'].map((name) => (code: string) => `namespace ${name} { ${code} }`);
const CART = 'export class Cart { add() {} }';

test.each([
  ['order', [shop(DECLARED) + DECLARED], '0.ts#order'],
  ['order', [ARROW + shop(DECLARED)], '0.ts#order'],
  ['0.ts#order', [shop(DECLARED) + DECLARED], '0.ts#order'],
  ['Shop.order', [shop(DECLARED) + DECLARED], '0.ts#Shop.order'],
  ['order', [shop(ARROW) + ARROW], '0.ts#order 0.ts#Shop.order'],
  ['0.ts#order', [shop(ARROW) + ARROW], '0.ts#order 0.ts#Shop.order'],
  ['0.ts#order~1', [shop(ARROW) + ARROW], '0.ts#order'],
  ['order', [shop(DECLARED) + bar(DECLARED)], '0.ts#Shop.order 0.ts#Bar.order'],
  ['Cart.prototype.add', [shop(CART) + bar(CART)], '0.ts#Shop.Cart.prototype.add 0.ts#Bar.Cart.prototype.add'],
  ['0.ts#order', [`${shop(ARROW)} function pay() { function order() {} }`], '0.ts#Shop.order'],
  ['Shop.order', [shop(ARROW), 'const Shop = { order() {} };'], '1.ts#Shop.order'],
  ['order', [shop(ARROW), ARROW], 'tie'],
  ['order', [`${shop(ARROW)} function pay() { function order() {} }`], 'tie'],
])('a namespace takes no name from a hook of 0.2.0: %s in %j', (name, sources, expected) => {
  expect(meaningOf(name, ...sources)).toBe(expected);
});

test.each([
  ['const Price = memo(function Price() {});', 'function Price() {}', '1.ts#Price'],
  ['export default memo(function Price() {});', 'const Price = () => {};', '1.ts#Price'],
  ['export default memo(function Price() {});', 'const Price = lazy(load);', '0.ts#Price'],
])('the component in %s gives way only to a function, beside %s', (wrapped, other, expected) => {
  expect(meaningOf('Price', wrapped, other)).toBe(expected);
});
