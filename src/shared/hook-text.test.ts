import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copiedHookText, HOOK_KINDS, hookText } from './hook-text.js';

const text = fc.string({ unit: fc.constantFrom("'", '"', '\\', '\n', '\u2028', 'é', '😀', '</script>', '<!--', 'u') });

test("the page's text stays text, in any encoding and inside a <script>", () => {
  const property = fc.property(text, fc.constantFrom(...HOOK_KINDS), (name, kind) => {
    for (const write of [hookText, copiedHookText]) {
      const code = write({ name, kind, type: 'post', event: name, values: [{ field: name, path: ['result', name] }] });
      const hooks = new Proxy(() => {}, { get: () => hooks, apply: (_fn, _self, [target]) => target });
      expect(runInNewContext(code, { hooks })).toBe(name);
      expect(code).not.toMatch(/[<\u0080-\uffff]/);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a saved hook has the text that 0.2.0 saved, so that a second one is recognised', () => {
  expect(
    hookText({ name: 'add', kind: 'GTM', type: 'post', event: 'added', values: [{ field: 'n', path: ['args', 0] }] }),
  ).toBe(`hooks.gtm.track('add', 'added', {\n  type: 'post',\n  fields: (result, args) => ({ 'n': args[0] }),\n});\n`);
});
