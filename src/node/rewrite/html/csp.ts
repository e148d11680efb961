import type { Renewals } from './digest.js';
import type { Tag } from './outline.js';

export interface PolicyNeeds {
  /** Digests of our inline scripts. */
  readonly inline: string[];
  /** Digests of our script files, whose tags carry them where `needsIntegrity` says so. */
  readonly files: string[];
  /** A script of ours is added by another, so no digest can vouch for it. */
  readonly loadsScript: boolean;
  readonly nonce: string | undefined;
  /** The page talks to our dev server. */
  readonly connects?: boolean;
}

export interface PolicyEdits {
  /** Left out if the page was given no tag of ours. */
  readonly needs: PolicyNeeds | undefined;
  /** The site's own scripts that have changed. */
  readonly renewed: Renewals;
}

export const isPolicy = ({ name, attributes }: Tag): boolean =>
  name === 'meta' && attributes['http-equiv']?.toLowerCase() === 'content-security-policy';

const wordsOf = (directive: string): string[] => directive.trim().split(/\s+/);
const has = (sources: string[], pattern: RegExp): boolean => sources.some((source) => pattern.test(source));

interface Directive {
  readonly index: number;
  readonly name: string;
  readonly sources: string[];
}

const scriptDirective = (directives: string[]): Directive | undefined =>
  governing(directives, 'script-src-elem', 'script-src');

/** The first of these that the policy has, or else its default. */
function governing(directives: string[], ...names: string[]): Directive | undefined {
  for (const name of [...names, 'default-src']) {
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
  const { sources } = found;

  const byDigest = needsIntegrity(policy, needs);
  const digests = allowsAllInline(sources) ? [] : [...needs.inline, ...(byDigest ? needs.files : [])];
  const needsSelf = !allowsOwnFiles(sources) && !isStrict(sources) && !byDigest;
  const added = [...(needsSelf ? ['self'] : []), ...digests]
    .map((source) => `'${source}'`)
    .filter((source) => !sources.includes(source));
  return added.length ? withSources(directives, found, 'script-src', added) : policy;
}

function withSources(
  directives: string[],
  { index, name, sources }: Directive,
  ownName: string,
  added: string[],
): string {
  const widened = [...sources.filter((source) => source.toLowerCase() !== "'none'"), ...added].join(' ');
  // default-src governs styles and frames too, so what we need gets a directive of its own.
  if (name === 'default-src') return directives.toSpliced(index + 1, 0, ` ${ownName} ${widened}`).join(';');
  return directives.with(index, `${index ? ' ' : ''}${name} ${widened}`).join(';');
}

function allowingOwnOrigin(policy: string): string {
  const directives = policy.split(';');
  const found = governing(directives, 'connect-src');
  return !found || has(found.sources, /^('self'|\*)$/i)
    ? policy
    : withSources(directives, found, 'connect-src', ["'self'"]);
}

/** The bootstrap loads a script under a Trusted Types policy of this name. */
function allowingOurTrustedTypes(policy: string): string {
  const directives = policy.split(';');
  const found = governing(directives, 'trusted-types');
  const isListed = found?.name !== 'trusted-types' || has(found.sources, /^(sitehooks|\*)$/);
  return isListed ? policy : withSources(directives, found, 'trusted-types', ['sitehooks']);
}

/** The policy, made right for a page that has been edited. */
export function renewPolicy(given: string, { needs, renewed }: PolicyEdits): string {
  const policy = given.replace(/'(sha\d+-[^']+)'/g, (source, old: string) =>
    renewed.has(old) ? `${source} '${renewed.get(old)}'` : source,
  );
  if (!needs) return policy;
  const connecting = needs.connects ? allowingOwnOrigin(policy) : policy;
  return widenPolicy(needs.loadsScript ? allowingOurTrustedTypes(connecting) : connecting, needs);
}
