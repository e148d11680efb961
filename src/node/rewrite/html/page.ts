// Everything that a build changes in one page.
import { applySplices } from '../splice.js';
import { isPolicy, type PolicyNeeds, widenPolicy } from './csp.js';
import { ALGORITHMS, inlineDigest } from './digest.js';
import { inject, type Payload } from './inject.js';
import { type Outline, setAttribute, type Tag } from './outline.js';
import { updateOwnBootstrap } from './own-bootstrap.js';
import { isBuiltTag, isImportMap, isInline, isRemote, siteScripts, urlOf } from './scripts.js';

/** From a script's old digests to its new ones. */
export type Renewals = Map<string, string>;

export interface PageChanges {
  readonly payload: Payload;
  rewriteInline(code: string, tag: Tag): string;
  /** Gives nothing for a file that has not changed. */
  renewalsAt(url: string): Renewals | undefined;
  /** The characters that a browser makes of part of the page. */
  asRead(text: string): string;
}

const DIGEST = /sha(?:256|384|512)-[\w+/-]+=*/g;

/** `keepOld` is for where the old digest may still be wanted, as by a copy on another server. */
const renew = (text: string, renewals: Renewals, keepOld: boolean): string =>
  text.replace(DIGEST, (old) => {
    const renewed = renewals.get(old);
    if (!renewed || !keepOld) return renewed ?? old;
    return text.includes(renewed) ? old : `${old} ${renewed}`;
  });

/** An entry whose value is a digest. A slash in either string may be escaped. */
const INTEGRITY_ENTRY = /("(?:[^"\\]|\\.)*")(\s*:\s*)("\s*sha\d+-(?:[^"\\]|\\.)*")/g;

function renewImportMap(json: string, { renewalsAt }: PageChanges): string {
  return json.replace(INTEGRITY_ENTRY, (entry, key: string, colon: string, value: string) => {
    try {
      const url = JSON.parse(key);
      const renewals = renewalsAt(url);
      return renewals ? key + colon + JSON.stringify(renew(JSON.parse(value), renewals, isRemote(url))) : entry;
    } catch {
      return entry; // The browser cannot read this map either.
    }
  });
}

export interface EditedPage {
  readonly text: string;
  /** What a CSP must allow, if the page was given our tags. */
  readonly needs: PolicyNeeds | undefined;
  /** The new digests of the site's own inline scripts that changed. */
  readonly changedInline: string[];
}

export function editPage(text: string, outline: Outline, changes: PageChanges): EditedPage {
  const injection = inject(outline, changes.payload);
  const splices = [...(injection?.splices ?? []), ...updateOwnBootstrap(outline, changes.payload)];
  const renewed: Renewals = new Map();
  const changedInline: string[] = [];

  const editContent = (tag: Tag, edit: (code: string) => string): void => {
    const before = text.slice(tag.content.start, tag.content.end);
    const after = edit(before);
    if (after === before) return;
    splices.push({ ...tag.content, text: after });
    const [old, current] = [changes.asRead(before), changes.asRead(after)];
    for (const algorithm of ALGORITHMS) renewed.set(inlineDigest(old, algorithm), inlineDigest(current, algorithm));
    changedInline.push(inlineDigest(current));
  };
  for (const tag of siteScripts(outline).filter(isInline)) editContent(tag, (code) => changes.rewriteInline(code, tag));
  for (const tag of outline.tags.filter(isImportMap)) editContent(tag, (json) => renewImportMap(json, changes));

  for (const tag of outline.tags) {
    const { integrity } = tag.attributes;
    const url = urlOf(tag) ?? '';
    const renewals = integrity && !isBuiltTag(tag) && changes.renewalsAt(url);
    if (!renewals) continue;
    splices.push(...setAttribute(tag, 'integrity', renew(integrity, renewals, isRemote(url))));
    for (const [old, current] of renewals) renewed.set(old, current);
  }

  for (const tag of outline.tags.filter(isPolicy)) {
    const policy = (tag.attributes.content ?? '').replace(/'(sha\d+-[^']+)'/g, (source, old: string) =>
      renewed.has(old) ? `${source} '${renewed.get(old)}'` : source,
    );
    splices.push(...setAttribute(tag, 'content', injection ? widenPolicy(policy, injection.needs) : policy));
  }
  return { text: applySplices(text, splices), needs: injection?.needs, changedInline };
}
