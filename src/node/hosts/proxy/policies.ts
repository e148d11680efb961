// The Content Security Policies of a page that passes through the proxy.
import type { IncomingHttpHeaders } from 'node:http';
import { type Detour, hostsOf } from './origins.js';

const POLICY_HEADERS = ['content-security-policy', 'content-security-policy-report-only'];
const LISTS_SOURCES = /^(\w+-src(-elem)?|form-action|frame-ancestors|base-uri)$/i;

const policiesOf = (header: IncomingHttpHeaders[string]): string[] =>
  [header ?? []].flat().flatMap((each) => each.split(','));

export const policiesIn = (headers: IncomingHttpHeaders): string[] =>
  POLICY_HEADERS.flatMap((name) => policiesOf(headers[name]));

export function changePolicies(headers: IncomingHttpHeaders, change: (policy: string) => string): void {
  for (const name of POLICY_HEADERS) if (headers[name]) headers[name] = policiesOf(headers[name]).map(change).join(',');
}

/** Whether it allows scripts or styles by their content. */
export const hasHashes = (policy: string, of: 'script' | 'style'): boolean =>
  new RegExp(String.raw`(default|${of})-src[^;]*'sha\d+-`, 'i').test(policy);

/** What must be allowed beside `source`, now that the site has two addresses. */
function counterpartOf(source: string, { site, host }: Detour): string | undefined {
  if (/^'self'$/i.test(source)) return site.origin;
  const [, scheme = 'http', name = '', path = ''] = /^(?:(http|ws)s?:(?:\/\/)?)?([^/']*)(\/.*)?$/i.exec(source) ?? [
    '',
    '',
    '?',
  ];
  const isSite = (each: string): boolean => (name.startsWith('*.') ? each.endsWith(name.slice(1)) : each === name);
  const allowsSite = name ? hostsOf(site).some(isSite) : /^(https|wss):/i.test(source) && site.protocol === 'https:';
  return allowsSite ? `${scheme}://${host}${path}` : undefined;
}

/** The policy, allowing at each of the two addresses what it allowed at the site's. */
export function allowingDetour(policy: string, detour: Detour): string {
  const directives = policy.split(';').filter((each) => each.trim().toLowerCase() !== 'upgrade-insecure-requests');
  return directives
    .map((directive) => {
      const [name = '', ...sources] = directive.trim().split(/\s+/);
      const added = LISTS_SOURCES.test(name) ? sources.flatMap((source) => counterpartOf(source, detour) ?? []) : [];
      return [directive, ...new Set(added)].join(' ');
    })
    .join(';');
}
