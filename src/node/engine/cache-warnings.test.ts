import { expect, test } from 'vitest';
import { cacheWarnings } from './cache-warnings.js';

const siteOf = (files) => ({
  files: new Map(Object.entries(files).map(([path, text]) => [path, { path, read: () => Buffer.from(text) }])),
});
const ANGULAR = { 'main-PZA3E7X4.js': 'let o=e?["ng-version","20.3.36"]:[]' };

test.each([
  ['_next/static/chunks/0kvxlzq_bmwty.js', {}, /content hash.*with sitehooks\/next\.$/],
  ['docs/_next/static/chunks/turbopack-3~a.b-c.js', {}, /content hash.*with sitehooks\/next\.$/],
  ['static/chunks/0kvxlzq_bmwty.js', {}, /content hash.*with sitehooks\/next\.$/],
  ['chunk-ABCD1234.js', ANGULAR, /old copy\. Have your server send it with Cache-Control: no-cache\.$/],
  ['main.js', { ...ANGULAR, 'ngsw.json': '"/main.js"' }, /manifest ngsw\.json.*npx ngsw-config/],
  ['static/app.js', {}, /^$/],
])('a change to %s has a remedy that is open to its framework', (path, files, warning) => {
  expect(cacheWarnings(siteOf({ [path]: '', ...files }), [path]).join('\n')).toMatch(warning);
});
