import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { BUDGETS, findFaults, gzippedSize, makesCodeFromText } from './budgets.js';

const [INLINE] = BUDGETS;
const stating = (label, code) => `${label}\nis ${gzippedSize(code).toLocaleString('en')} B.`;

test.each([
  ['a', []],
  ['a//b', [/contains "\/\/"/]],
  ['{{a}}', [/contains "{{"/]],
  ['a</b', [/contains "<\/"/]],
  [randomBytes(6000).toString('hex'), [/over its ceiling/]],
])('the build refuses an inline script that is unsafe or too large: %#', (code, expected) => {
  const faults = findFaults(INLINE, code, stating(INLINE.label, code));
  expect(faults).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test.each(['', `${INLINE.label} is 900 B. ${stating('`addons.js`', 'a')}`])(
  "the build refuses a README that does not give this file's own figure: %j",
  (readme) => expect(findFaults(INLINE, 'a', readme)).toEqual([expect.stringContaining('README')]),
);

test('code that is made from text is found', () => {
  expect(['eval(a)', 'new Function(a)', 'a.innerHTML=b', 'retrieval(a)'].map(makesCodeFromText)).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
