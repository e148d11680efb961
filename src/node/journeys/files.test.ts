import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch } from '../../../e2e/support/scratch.js';
import { isVendorAddress } from '../../shared/collectors.js';
import { readAccepted, textOfAccepted } from './accepted.js';
import { Addresses } from './addresses.js';
import { readJourney, readJourneys } from './journey.js';

afterAll(removeScratch);

const fileWith = (content) => `${folderWith({ 'a.json': content })}/a.json`;
const OPEN = { type: 'navigate', url: 'http://localhost:3000/' };
const after = (step) => JSON.stringify({ title: 'Café', steps: [OPEN, step] });

test.each([
  ['{\n"steps": [', 'a.json:2 is not valid JSON'],
  ['', 'a.json is not a journey'],
  ['{ "name": "site" }', 'a.json is not a journey'],
  ['{ "steps": [] }', 'a.json opens no page'],
  [after(null), 'a.json: step 2 is not an object'],
  [after({ type: 'customStep', name: 'pay' }), 'a.json: step 2 has the type "customStep", which cannot be replayed'],
  [after({ type: 'click', selectors: [[]] }), 'a.json: step 2 needs a list of selectors'],
  [after({ type: 'navigate', url: 'file:///site/index.html' }), 'a.json: step 2 needs an address'],
  [after({ type: 'change', selectors: ['a'], value: '', valueFromEnv: 'NO_SUCH' }), 'NO_SUCH, which is not set'],
])('the journey %j is refused', (text, message) => expect(() => readJourney(fileWith(text))).toThrow(message));

test('a journey is the same in each encoding, and results with no journey are named', () => {
  const text = after({ type: 'close' });
  const { journeys, warnings } = readJourneys(
    folderWith({
      'bom.json': `\ufeff${text}\r\n`,
      'in/UTF16.JSON': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'in/UTF16.accepted.json': '',
      'latin.json': Buffer.from(text, 'latin1'),
      'old.accepted.json': '',
    }),
  );
  expect(journeys).toMatchObject(Array(3).fill(JSON.parse(text)));
  expect(warnings).toEqual([
    expect.stringContaining('latin.json is not UTF-8'),
    expect.stringContaining('old.accepted.json has no journey'),
  ]);
});

test.each([
  ['{ "format": 2, "steps": 0 }', 'has format 2, and this sitehooks reads up to 1. Upgrade sitehooks.'],
  ['{ "steps": [] }', 'holds no accepted results'],
  ['{ "format": 1, "steps": [{ "step": 1, "messages": [{ "to": "gtm", "count": -1 }] }] }', 'is damaged at item 1'],
  ['<<<<<<< HEAD', 'is not valid JSON'],
])('the accepted results %j are refused', (text, message) =>
  expect(() => readAccepted(fileWith(text))).toThrow(message),
);

test('accepted results that are read and written again are the same', () => {
  const file = 'demo-site/journeys/notes.accepted.json';
  const text = textOfAccepted(readJourney('demo-site/journeys/notes.json'), readAccepted(file));
  expect(text).toBe(readFileSync(file, 'utf8'));
});

test.each([
  ['http://127.0.0.1:9/', 'https://shop.example/cart?a=1#b', 'http://127.0.0.1:9/cart?a=1#b'],
  ['http://127.0.0.1:9/', 'http://localhost:4400/cart', 'http://127.0.0.1:9/cart'],
  ['http://127.0.0.1:9/', 'https://pay.example/cart', 'https://pay.example/cart'],
  ['https://test.example/docs', 'https://shop.example/cart', 'https://test.example/docs/cart'],
  ['https://test.example/docs/index.html', 'https://shop.example/docs/cart', 'https://test.example/docs/cart'],
])('under %s, %s moves to %s', (start, recorded, moved) => {
  const steps = [{ type: 'navigate', url: 'https://shop.example/' }];
  expect(new Addresses(new URL(start), { steps }).move(recorded)).toBe(moved);
});

test.each([
  ['https://region1.google-analytics.com/g/collect', true],
  ['https://www.googletagmanager.com/gtm.js?id=GTM-1', true],
  ['https://stats.g.doubleclick.net/j/collect', true],
  ['https://bam.eu01.nr-data.net/jserrors/1/key', true],
  ['https://shop.example/metrics/ga/g/c?v=2', true],
  ['https://shop.example/metrics/gtm.js?id=GTM-1', true],
  ['https://shop.example/ins/1/key?a=1&v=2&t=3', true],
  ['https://shop.example/sitehooks/gtm.js?v=1', false],
  ['https://shop.example/api/1/orders', false],
  ['https://shop.example/click-and/collect', false],
  ['https://my-nr-data.net/', false],
])('%s is blocked: %s', (address, isBlocked) => expect(isVendorAddress(new URL(address))).toBe(isBlocked));
