// @vitest-environment jsdom
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { serialise } from './serialise.js';

const depthOf = (value) =>
  value && typeof value === 'object' ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

function revoked() {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  return proxy;
}

const fail = () => {
  throw new Error('no');
};

const AWKWARD = [
  () => Symbol('s'),
  () => window,
  () => Object.assign(document.createElement('input'), { type: 'password', value: 'hunter2' }),
  () => ({ password: 'hunter2', nested: new Map([['cardNumber', 'hunter2']]) }),
  () => new File(['hunter2'], 'a.txt'),
  () => Object.defineProperty({}, 'a', { enumerable: true, get: fail }),
  () => new Proxy({}, new Proxy({}, { get: () => fail })),
  () => 'x'.repeat(100_000),
  () => new Array(2 ** 32 - 1),
  () => new Date(Number.NaN),
  revoked,
];

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 9 },
    fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withNullPrototype: true,
      withBoxedValues: true,
    }),
    fc.nat(AWKWARD.length - 1).map((index) => [AWKWARD[index]()]),
    fc.array(tie('tree'), { maxLength: 4 }),
    fc.dictionary(fc.string(), tie('tree'), { maxKeys: 4 }).map((object) => Object.assign(object, { self: object })),
  ),
}));

test('any value becomes bounded JSON, with no secret in it', () => {
  fc.assert(
    fc.property(tree, (value) => {
      const copy = serialise([value]);
      const json = JSON.stringify(copy);
      expect(json.length).toBeLessThan(80_000);
      expect(json).not.toContain('hunter2');
      expect(depthOf(copy)).toBeLessThanOrEqual(6);
      expect(() => structuredClone(copy)).not.toThrow();
    }),
    { seed: 2, numRuns: 400 },
  );
});

test('plain data within the limits is copied whole', () => {
  // A busy machine must not reach the limit on time.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const key = fc.stringMatching(/^[a-b]{1,5}$/);
  const leaf = fc.oneof(fc.string(), fc.integer(), fc.boolean(), fc.constant(null));
  fc.assert(
    fc.property(fc.dictionary(key, fc.oneof(leaf, fc.array(fc.dictionary(key, leaf)))), (value) => {
      expect(serialise(value)).toEqual(value);
      expect(serialise(value)).not.toBe(value);
    }),
    { seed: 3 },
  );
});

test('an object used twice is copied twice, and a wide and deep one stays small', () => {
  const shared = { a: 1 };
  expect(serialise([shared, shared])).toEqual([{ a: 1 }, { a: 1 }]);
  let wide = 0;
  for (let level = 0; level < 6; level++) wide = Array(200).fill(wide);
  expect(JSON.stringify(serialise(wide)).length).toBeLessThan(80_000);
});

test('slow getters are given up on after 50 ms', () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const slow = new Proxy(
    { a: 0, b: 0, c: 0, d: 0 },
    {
      get(object, key) {
        if (!Object.hasOwn(object, key)) return;
        now += 30;
        return now;
      },
    },
  );
  expect(serialise(slow)).toEqual({ a: 30 });
});

test.each(['jquery', 'originalEvent', 'toJSON', 'constructor', 'length', 'window'])(
  'a field called %s is a field',
  (key) => {
    expect(serialise({ [key]: { a: 1 }, b: 2 })).toEqual({ [key]: { a: 1 }, b: 2 });
  },
);

test('past a limit, plain fields stay, and each cut is told by its path', () => {
  const limits = { depth: 4, members: 5, text: 10, size: 200, milliseconds: Infinity };
  const cutsIn = (value) => {
    const paths = new Set();
    return [serialise(value, { limits, onCut: (path) => paths.add(path) }), [...paths]];
  };
  expect(cutsIn({ list: [1, 2, 3, 4, 5, 6] })).toEqual([{ list: [1, 2, 3, 4, 5] }, ['list']]);
  expect(cutsIn({ a: { text: 'x'.repeat(11) } })).toEqual([{ a: { text: 'xxxxxxxxx…' } }, ['a.text']]);
  expect(cutsIn({ a: { b: { c: { d: {} } } } })).toEqual([{ a: { b: { c: { d: '[Object]' } } } }, ['a.b.c.d']]);
  const [copy, paths] = cutsIn({ order: { items: Array(5).fill(Array(5).fill('0123456789')), id: 7 }, total: 9 });
  expect([copy.order.id, copy.total, Object.keys(copy), paths.at(-1)]).toEqual([
    7,
    9,
    ['order', 'total'],
    'order.items',
  ]);
});

test("an error's cause is copied with it", () => {
  expect(serialise(new Error('outer', { cause: new Error('inner') }))).toMatchObject({ cause: { message: 'inner' } });
});

test('a key named __proto__ stays a key', () => {
  expect(JSON.stringify(serialise(JSON.parse('{"__proto__":{"a":1}}')))).toBe('{"__proto__":{"a":1}}');
});
