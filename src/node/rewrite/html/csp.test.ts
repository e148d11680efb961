import { expect, test } from 'vitest';
import { widenPolicy } from './csp.js';

test.each([
  [`img-src 'self'`, `img-src 'self'`],
  [`script-src 'self'`, `script-src 'self' 'sha256-inline'`],
  [`SCRIPT-SRC 'SELF' 'unsafe-inline'`, `SCRIPT-SRC 'SELF' 'unsafe-inline'`],
  [`script-src 'unsafe-inline'`, `script-src 'unsafe-inline' 'self'`],
  [`script-src 'self' 'unsafe-inline' 'sha256-own'`, `script-src 'self' 'unsafe-inline' 'sha256-own' 'sha256-inline'`],
  [`default-src 'none'; img-src *`, `default-src 'none'; script-src 'sha256-inline' 'sha256-file'; img-src *`],
  [`script-src 'self' 'strict-dynamic'`, `script-src 'self' 'strict-dynamic' 'sha256-inline' 'sha256-file'`],
  [`script-src 'none'; script-src-elem 'self'`, `script-src 'none'; script-src-elem 'self' 'sha256-inline'`],
  [`script-src 'nonce-n'`, `script-src 'nonce-n'`],
])('%s', (policy, expected) => {
  const needs = { inline: ['sha256-inline'], files: ['sha256-file'], loadsScript: false, nonce: 'n' };
  expect(widenPolicy(policy, needs)).toBe(expected);
  expect(widenPolicy(expected, needs)).toBe(expected);
});
