import { expect, test } from 'vitest';
import { findMapUrl, inlineMapIn } from './map-url.js';

const COMMENT = '//# sourceMappingURL=';

test.each([
  [`a();\n${COMMENT}a.map\n`, 'a.map'],
  [`a();${COMMENT}a.map\r\n//# debugId=1`, 'a.map'],
  ['a();/*# sourceMappingURL=a.map*/', 'a.map'],
  [`a();\n${COMMENT}data:application/json,'*'`, "data:application/json,'*'"],
  [`${COMMENT}a.map\nb('${COMMENT}b.map');`, 'a.map'],
  [`b("${COMMENT}b.map")`, undefined],
  [`b(\`\n${COMMENT}b.map\n\`)`, undefined],
  ["b('/*# sourceMappingURL=b.map */')", undefined],
  [`/* as in ${COMMENT}b.map */`, undefined],
])('in %j the map is %s', (code, url) => expect(findMapUrl(code)?.url).toBe(url));

const JSON_TEXT = `{"sourcesContent":["'é' * 100%"]}`;

test.each([
  `data:application/json;charset=utf-8;base64,${Buffer.from(JSON_TEXT).toString('base64')}`,
  `data:application/json;base64,${encodeURIComponent(Buffer.from(JSON_TEXT).toString('base64'))}`,
  `data:application/json;charset=utf-8,${encodeURIComponent(JSON_TEXT)}`,
  `DATA:text/json,${encodeURIComponent(JSON_TEXT)}`,
])('an inline map is read: %s', (url) => expect(inlineMapIn(url)).toBe(JSON_TEXT));
