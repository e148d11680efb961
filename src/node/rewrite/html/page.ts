// Everything that a build changes in one page.
import { applySplices, type Splice } from '../splice.js';
import { isPolicy, type PolicyEdits, renewPolicy } from './csp.js';
import { ALGORITHMS, inlineDigest, type Renewals } from './digest.js';
import { inject } from './inject.js';
import { pastedTagsIn } from './order.js';
import { type Outline, setAttribute, type Tag } from './outline.js';
import { updateOwnBootstrap } from './own-bootstrap.js';
import { isBuiltTag, isImportMap, isInline, isRemote, siteScripts, urlOf } from './scripts.js';
import { type Injection, type PageInHand, withoutBuiltTags } from './tags.js';

export interface PageChanges extends Omit<PageInHand, 'text' | 'outline'> {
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

/** The URL of each file that the page gives a hash for. */
export function integrityUrlsIn(text: string, { tags }: Outline): string[] {
  const maps = tags.filter(isImportMap).map(({ content }) => text.slice(content.start, content.end));
  return [
    ...tags.flatMap((tag) => (tag.attributes.integrity && urlOf(tag)) || []),
    ...maps.flatMap((json) =>
      Array.from(json.matchAll(INTEGRITY_ENTRY), ([, key = '']) => key.slice(1, -1).replaceAll('\\/', '/')),
    ),
  ];
}

export interface EditedPage extends PolicyEdits {
  readonly text: string;
  /** The new digests of the site's own inline scripts that changed. */
  readonly changedInline: string[];
}

/** `edits` are the changes to the site's own tags. */
function withOurTags(page: PageInHand, edits: Splice[]): Pick<Injection, 'splices'> & Pick<PolicyEdits, 'needs'> {
  const { outline, payload } = page;
  const pasted = pastedTagsIn(outline);
  // A fragment that has the snippet is a template's head, so nothing of ours can follow the page's scripts.
  const given = outline.isFragment ? { ...page, payload: { ...payload, tools: [], postHooks: undefined } } : page;
  if (!pasted && outline.isFragment) return { splices: edits, needs: undefined };
  const { splices, needs } = pasted ? updateOwnBootstrap(pasted, given, edits) : inject(given);
  const isNeeded = needs.inline.length || needs.files.length || needs.loadsScript;
  return {
    splices: [...withoutBuiltTags(outline), ...splices, ...(pasted ? [] : edits)],
    needs: isNeeded ? needs : undefined,
  };
}

export function editPage(text: string, outline: Outline, changes: PageChanges): EditedPage {
  const splices: Splice[] = [];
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

  const { splices: withTags, needs } = withOurTags({ ...changes, text, outline }, splices);
  const edits = { needs, renewed };
  const policies = outline.tags
    .filter(isPolicy)
    .flatMap((tag) => setAttribute(tag, 'content', renewPolicy(tag.attributes.content ?? '', edits)));
  return { ...edits, text: applySplices(text, [...withTags, ...policies]), changedInline };
}
