import { createHash } from 'node:crypto';

export const ALGORITHMS = ['sha256', 'sha384', 'sha512'];

/** As `integrity` and a CSP spell it: `sha256-…`. */
export const digest = (content: string | Uint8Array, algorithm = 'sha256'): string =>
  `${algorithm}-${createHash(algorithm).update(content).digest('base64')}`;

/** A browser turns every line ending into LF before it hashes an inline script. */
export const inlineDigest = (code: string, algorithm?: string): string =>
  digest(code.replace(/\r\n?/g, '\n'), algorithm);

/** For a URL that must change whenever its file does. */
export const versionOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 10);

/** From a script's old digests to its new ones. */
export type Renewals = Map<string, string>;

export const renewalsFor = (before: Uint8Array, after: Uint8Array): Renewals =>
  new Map(ALGORITHMS.map((algorithm) => [digest(before, algorithm), digest(after, algorithm)]));
