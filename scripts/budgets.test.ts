import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { findFaults, gzippedSize } from './budgets.js';

const readme = `The inline script is ${gzippedSize('a')} B gzipped`;

test.each([
  ['a', []],
  ['a//b', [/contains "\/\/"/]],
  ['{{a}}', [/contains "{{"/]],
  ['a</b', [/contains "<\/"/]],
  ['eval(a)', [/from a string/]],
  [randomBytes(4000).toString('hex'), [/over its budget/]],
])('the build refuses a bootstrap that is unsafe or too large: %#', (code, expected) => {
  const faults = findFaults('bootstrap', code, true, `${readme}, ${gzippedSize(code).toLocaleString('en')} B`);
  expect(faults).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test("the build refuses a README whose figure is not the file's", () => {
  expect(findFaults('bootstrap', 'a', true, 'The inline script is 900 B')).toEqual([expect.stringContaining('README')]);
});
