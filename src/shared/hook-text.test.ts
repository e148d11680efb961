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

test('a function that calls itself sends what each call began with', () => {
  const values = [{ field: 'left', path: ['args', 0, 'left'], isReadFirst: true }];
  const sent = [];
  let [around, fields] = [];
  const hooks = {
    addAround: (_name, callback) => (around = callback),
    gtm: { track: (_name, _event, options) => (fields = options.fields) },
  };
  runInNewContext(hookText({ name: 'count', kind: 'GTM', type: 'post', event: 'counted', values }), { hooks });
  function count(state) {
    around(() => state.left-- && count(state), [state]);
    sent.push(fields(undefined, [state]).left);
  }
  count({ left: 2 });
  expect(sent).toEqual([0, 1, 2]);
});

test('a value stands under its name, as a person would write it', () => {
  const values = [
    { field: 'text', path: ['args', 0] },
    { field: 'id', path: ['result', 'to-do', 'id'] },
  ];
  expect(hookText({ name: 'add', kind: 'GTM', type: 'post', event: 'added', values })).toBe(
    `hooks.gtm.track('add', 'added', {\n  type: 'post',\n  fields: (result, args) => ({ text: args[0], id: result?.['to-do']?.id }),\n});\n`,
  );
});
