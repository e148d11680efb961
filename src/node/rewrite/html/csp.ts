import type { Tag } from './outline.js';

export interface PolicyNeeds {
  /** Digests of our inline scripts. */
  readonly inline: string[];
  /** Digests of our script files, whose tags carry them where `needsIntegrity` says so. */
  readonly files: string[];
  /** A script of ours is added by another, so no digest can vouch for it. */
  readonly loadsScript: boolean;
  readonly nonce: string | undefined;
}

export const isPolicy = ({ name, attributes }: Tag): boolean =>
  name === 'meta' && attributes['http-equiv']?.toLowerCase() === 'content-security-policy';

const wordsOf = (directive: string): string[] => directive.trim().split(/\s+/);
const has = (sources: string[], pattern: RegExp): boolean => sources.some((source) => pattern.test(source));

/** The place and the sources of the directive that governs <script> elements. */
function scriptDirective(directives: string[]): { index: number; name: string; sources: string[] } | undefined {
  for (const name of ['script-src-elem', 'script-src', 'default-src']) {
    const index = directives.findIndex((directive) => wordsOf(directive)[0]?.toLowerCase() === name);
    if (index >= 0) return { index, name, sources: wordsOf(directives[index] as string).slice(1) };
  }
}

const isStrict = (sources: string[]): boolean => has(sources, /^'strict-dynamic'$/i);
const allowsOwnFiles = (sources: string[]): boolean => has(sources, /^('self'|\*)$/i) && !isStrict(sources);
/** Any hash or nonce switches 'unsafe-inline' off. */
const allowsAllInline = (sources: string[]): boolean =>
  has(sources, /^'unsafe-inline'$/i) && !has(sources, /^'(sha\d+-|nonce-|strict-dynamic')/i);
const allowsNonce = (sources: string[], nonce: string | undefined): boolean =>
  !!nonce && sources.includes(`'nonce-${nonce}'`);

export const nonceOf = (policy: string): string | undefined =>
  scriptDirective(policy.split(';'))
    ?.sources.map((source) => /^'nonce-(.+)'$/i.exec(source)?.[1])
    .find(Boolean);

/** Whether our files get in by digest, which widens the policy less than 'self' would. */
export function needsIntegrity(
  policy: string,
  { nonce, loadsScript }: Pick<PolicyNeeds, 'nonce' | 'loadsScript'>,
): boolean {
  const sources = scriptDirective(policy.split(';'))?.sources;
  if (!sources || allowsNonce(sources, nonce)) return false;
  return isStrict(sources) || !(allowsOwnFiles(sources) || allowsAllInline(sources) || loadsScript);
}

/** The policy, allowing what it allowed and our scripts too. */
export function widenPolicy(policy: string, needs: PolicyNeeds): string {
  const directives = policy.split(';');
  const found = scriptDirective(directives);
  if (!found || allowsNonce(found.sources, needs.nonce)) return policy;
  const { index, name, sources } = found;

  const byDigest = needsIntegrity(policy, needs);
  const digests = allowsAllInline(sources) ? [] : [...needs.inline, ...(byDigest ? needs.files : [])];
  const needsSelf = !allowsOwnFiles(sources) && !isStrict(sources) && !byDigest;
  const added = [...(needsSelf ? ['self'] : []), ...digests]
    .map((source) => `'${source}'`)
    .filter((source) => !sources.includes(source));
  if (!added.length) return policy;

  const widened = [...sources.filter((source) => source.toLowerCase() !== "'none'"), ...added].join(' ');
  // default-src governs styles and frames too, so scripts get a directive of their own.
  if (name === 'default-src') directives.splice(index + 1, 0, ` script-src ${widened}`);
  else directives[index] = `${index ? ' ' : ''}${name} ${widened}`;
  return directives.join(';');
}
