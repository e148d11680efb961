import { decode, encode } from '@jridgewell/sourcemap-codec';
import { expect, test } from 'vitest';
import { shiftMap } from './shift-map.js';

const SOURCE = 'aa bb cc\r\ndd ee';
const mapOf = (lines) =>
  JSON.stringify({
    version: 3,
    sources: ['a.js'],
    names: [],
    mappings: encode(lines.map((columns, line) => columns.map((column) => [column, 0, line, 0]))),
  });
const columnsIn = (json) => decode(JSON.parse(json).mappings).map((line) => line.map(([column]) => column));

// Each insertion goes ahead of the token that starts where it does.
const INSERTIONS = [
  { position: 3, text: '1234' },
  { position: 5, text: '12' },
  { position: 10, text: '1' },
];
const BEFORE = [
  [0, 3, 6],
  [0, 3],
];
const AFTER = [
  [0, 7, 12],
  [1, 4],
];

test('a token moves with the text that is put right ahead of it, and back when that is taken out', () => {
  expect(columnsIn(shiftMap(mapOf(BEFORE), SOURCE, [], INSERTIONS))).toEqual(AFTER);
  expect(columnsIn(shiftMap(mapOf(AFTER), SOURCE, INSERTIONS, []))).toEqual(BEFORE);
});

test('text at the end of a line moves nothing on the next', () => {
  expect(columnsIn(shiftMap(mapOf(BEFORE), SOURCE, [], [{ position: 8, text: '123' }]))).toEqual(BEFORE);
});
