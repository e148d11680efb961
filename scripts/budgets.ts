import { gzipSync } from 'node:zlib';

export interface Budget {
  /** What the README calls it, in "… is 1,234 B". */
  readonly label: string;
  /** The files of dist/ that it is made of. */
  readonly files: string[];
  /** In bytes, after gzip -9. */
  readonly ceiling: number;
  readonly isInlined: boolean;
}

export const BUDGETS: Budget[] = [
  { label: 'The inline script', files: ['bootstrap', 'loader'], ceiling: 5376, isInlined: true },
  { label: 'With `defer`, a second one', files: ['stand-ins'], ceiling: 2048, isInlined: true },
  { label: '`addons.js`', files: ['addons'], ceiling: 16_000, isInlined: false },
];

export const gzippedSize = (code: string): number => gzipSync(code, { level: 9 }).length;

/** Builds of zlib differ by a few bytes. */
const ZLIB_SPREAD = 15;

/** What would break a script that is inlined into HTML, passed through Liquid, or joined onto one line. */
const UNSAFE_INLINE = ['\n', '//', '{{', '{%', '</', '<!--', '  '];

export const makesCodeFromText = (code: string): boolean => /\beval\(|new Function|innerHTML/.test(code);

function statedSize(label: string, readme: string): number {
  const [, after = ''] = readme.replace(/\s+/g, ' ').split(`${label} is `);
  return Number(/^([\d,]+) B\b/.exec(after)?.[1]?.replace(',', ''));
}

export function findFaults({ label, ceiling, isInlined }: Budget, code: string, readme: string): string[] {
  const unsafe = isInlined ? UNSAFE_INLINE.filter((text) => code.includes(text)) : [];
  const faults = unsafe.map((text) => `contains ${JSON.stringify(text)}`);
  const size = gzippedSize(code);
  const isAsStated = Math.abs(statedSize(label, readme) - size) <= ZLIB_SPREAD;
  if (size > ceiling) faults.push(`is ${size} B gzipped, over its ceiling of ${ceiling} B`);
  if (!isAsStated) faults.push(`is ${size} B gzipped, and README.md gives another figure`);
  return faults.map((fault) => `${label} ${fault}`);
}
