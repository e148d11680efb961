import { expect, test } from 'vitest';
import { scanBlock } from './sources.js';

test.each([
  ['function f(text, count = 1, ...tags) {}', 'text@0 count@1 ...tags@2'],
  [
    'const f = ({ id: sku, size: { width } = {}, ...others }, [first, , third]) => {};',
    'sku@0.id width@0.size.width first@1.0 third@1.2',
  ],
  ['function f(this: Cart, text?: string, { id }: Item = {}) {}', 'text@0 id@1.id'],
  ['class f { constructor(private total: number, readonly tax = 0) {} }', 'total@0 tax@1'],
  ['const o = { f(text) {} };', 'text@0'],
  ['const f = useCallback(debounce((query) => {}, 300), []);', 'query@0'],
  ['const f = function (list, text) {}.bind(null, todos);', 'text@0'],
  ['const f = partial((list, text) => {}, todos);', ''],
])('the parameters of %s', (code, expected) => {
  const [{ parameters }] = scanBlock({ code, language: 'ts', isModule: true }).definitions;
  const shown = parameters.map(({ name, path, isRest }) => `${isRest ? '...' : ''}${name}@${path.join('.')}`);
  expect(shown.join(' ')).toBe(expected);
});
