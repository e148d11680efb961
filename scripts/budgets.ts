import { gzipSync } from 'node:zlib';

/** In bytes, after gzip -9. */
export const BUDGETS: Record<string, number> = { bootstrap: 2990, addons: 7000 };

export const gzippedSize = (code: string): number => gzipSync(code, { level: 9 }).length;

/** Builds of zlib differ by a few bytes. */
const ZLIB_SPREAD = 15;

/** What would break a script that is inlined into HTML, passed through Liquid, or joined onto one line. */
const UNSAFE_INLINE = ['\n', '//', '{{', '{%', '</', '<!--', '  '];

export function findFaults(name: string, code: string, isInlined: boolean, readme: string): string[] {
  const faults = isInlined
    ? UNSAFE_INLINE.filter((text) => code.includes(text)).map((text) => `contains ${JSON.stringify(text)}`)
    : [];
  const size = gzippedSize(code);
  if (size > (BUDGETS[name] ?? Infinity)) faults.push(`is ${size} B gzipped, over its budget of ${BUDGETS[name]} B`);
  const stated = Array.from(readme.matchAll(/([\d,]+) B\b/g), ([, figure = '']) => Number(figure.replace(',', '')));
  if (name in BUDGETS && !stated.some((figure) => Math.abs(figure - size) <= ZLIB_SPREAD)) {
    faults.push(`is ${size} B gzipped, and README.md gives another figure`);
  }
  if (/\beval\(|new Function|innerHTML/.test(code)) faults.push('makes code or markup from a string');
  return faults.map((fault) => `dist/${name}.js ${fault}`);
}
