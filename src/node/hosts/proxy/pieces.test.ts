import { expect, test } from 'vitest';
import { lastCutIn } from './pieces.js';

test.each([
  '<p>one</p>|',
  '<p>葉|',
  '<p>one|<',
  '<p>one|<a href="a>b',
  '<p>one|<script>if (a <b) "<p>',
  '<p>one|<!-- <p>two</p>',
  '<p>one|<textarea><p>two</p>',
  '<p>one|<template><script></script>',
  '|<title>One',
])('%s', (marked) => {
  expect(lastCutIn(Buffer.from(marked.replace('|', '')))).toBe(Buffer.from(marked).indexOf('|'));
});

test('no character is cut in two', () => {
  expect(lastCutIn(Buffer.from('<p>葉葉').subarray(0, -1))).toBe(6);
  expect(lastCutIn(Buffer.from('<p>\x97\x74 \x97', 'latin1'))).toBe(6);
  expect(lastCutIn(Buffer.from('<p>one</p>', 'utf16le'))).toBe(0);
});
