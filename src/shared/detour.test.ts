import { expect, test } from 'vitest';
import { mentions, withSitesAddress } from './detour.js';

const PROXY = '127.0.0.1:4400';
const inPhpJson = (text) => JSON.stringify(text).replaceAll('/', '\\/');
const SPELLINGS = [String, encodeURIComponent, inPhpJson, JSON.stringify];

test.each(['http://localhost:8080', 'https://shop.example', 'http://[::1]:81'])(
  'a request has %s in the spelling that it would have had',
  (origin) => {
    const textAt = (site) => `${site}/a?b=c, ws${site.slice(4)}/live and //${new URL(site).host}`;
    for (const inner of SPELLINGS)
      for (const outer of SPELLINGS)
        expect(withSitesAddress(outer(inner(textAt(`http://${PROXY}`))), PROXY, origin)).toBe(
          outer(inner(textAt(origin))),
        );
  },
);

test.each(['http://127.0.0.1:44001/', 'http://127.0.0.1/4400', '127x0x0x1:4400'])('%s is another address', (text) => {
  expect([mentions(text, PROXY, 'http://site'), withSitesAddress(text, PROXY, 'http://site')]).toEqual([false, text]);
});
