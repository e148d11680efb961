// Readies a page for the proxy's address. Only the URLs that a browser loads by itself change here. Links, forms, values,
// text and scripts stay as the site wrote them, and detour.js takes their requests to the proxy when they are made.
import { type DefaultTreeAdapterTypes, parse } from 'parse5';
import { forAttribute, forInlineScript } from '../../rewrite/escape.js';
import { isPolicy, nonceOf, renewPolicy } from '../../rewrite/html/csp.js';
import { ALGORITHMS, inlineDigest, type Renewals } from '../../rewrite/html/digest.js';
import { declaresCharset, type Outline, outlinePage, setAttribute } from '../../rewrite/html/outline.js';
import { isImportMap } from '../../rewrite/html/scripts.js';
import { markup } from '../../rewrite/html/tags.js';
import { applySplices, insertAt, type Splice } from '../../rewrite/splice.js';
import { detourScript } from './detour-scripts.js';
import { type Detour, hostsOf } from './origins.js';
import { allowingDetour, hasHashes } from './policies.js';

type Element = DefaultTreeAdapterTypes.Element;

const LOADS =
  /^((script|img|source|video|audio|track|i?frame|embed) src|(img|source) srcset|link imagesrcset|video poster|object data|(link|base|use|image) href)$/;
const LOADED_LINK = /stylesheet|preload|prefetch|icon|manifest/i;
const URL_IN_CSS = /(?<=url\(\s*["']?|@import\s*["'])https?:\/\/[^/\s"')]+/gi;
const URL_IN_SET = /(?<=^\s*|,\s+|\d[wx],)\S+/g;

const attributeOf = ({ attrs }: Element, name: string): string | undefined =>
  attrs.find((each) => each.name === name)?.value;

/** What is in an editor or a <template> is data. */
function* elementsIn(root: DefaultTreeAdapterTypes.ParentNode): Iterable<Element> {
  const waiting = [...root.childNodes];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (!('tagName' in node) || (attributeOf(node, 'contenteditable') ?? 'false') !== 'false') continue;
    yield node;
    for (const child of node.childNodes) waiting.push(child);
  }
}

/** A browser refuses a font from another origin, and a policy a style that has changed. */
function detourLoads(text: string, { toProxy, toProxyIfExact }: Detour, mayChangeStyles: boolean): Splice[] {
  const inCss = (css: string): string => (mayChangeStyles ? css.replace(URL_IN_CSS, toProxyIfExact) : css);
  function detoured(element: Element, name: string, value: string): string {
    if (name === 'style') return inCss(value);
    const isLoaded = element.tagName !== 'link' || LOADED_LINK.test(attributeOf(element, 'rel') ?? '');
    if (!isLoaded || !LOADS.test(`${element.tagName} ${name}`)) return value;
    const change = /^(script|link|base)$/.test(element.tagName) ? toProxy : toProxyIfExact;
    return name.endsWith('srcset') ? value.replace(URL_IN_SET, change) : change(value);
  }

  // By position, since the parser may repeat an element that was closed too late.
  const splices = new Map<number, Splice>();
  const replace = (at: { startOffset: number; endOffset: number }, text: string): unknown =>
    splices.set(at.startOffset, { start: at.startOffset, end: at.endOffset, text });
  for (const element of elementsIn(parse(text, { sourceCodeLocationInfo: true }))) {
    for (const { name, prefix, value } of element.attrs) {
      const written = prefix ? `${prefix}:${name}` : name;
      const [at, changed] = [element.sourceCodeLocation?.attrs?.[written], detoured(element, name, value)];
      if (at && changed !== value) replace(at, `${written}="${forAttribute(changed)}"`);
    }
    const css = element.tagName === 'style' && element.childNodes[0]?.sourceCodeLocation;
    if (css) replace(css, inCss(text.slice(css.startOffset, css.endOffset)));
  }
  return [...splices.values()];
}

/** With it, a module that is imported by its whole address comes through the proxy, and no script's text has to change. */
function importMapFor({ site, origin, toProxy }: Detour, json = '{}'): string {
  try {
    const map = JSON.parse(json.replace(/"(?:[^"\\]|\\.)*"/g, (text) => JSON.stringify(toProxy(JSON.parse(text)))));
    const ours = hostsOf(site).flatMap((host) =>
      ['http', 'https'].map((scheme) => [`${scheme}://${host}/`, `${origin}/`]),
    );
    const merged = JSON.stringify({ ...map, imports: { ...Object.fromEntries(ours), ...map.imports } });
    // The page's lines keep their numbers.
    return merged.replaceAll('<', '\\u003c') + json.replace(/[^\n]/g, '');
  } catch {
    return json; // The browser cannot read this map either.
  }
}

/** Ahead of every script, and if that allows it, after the charset. */
function placeIn({ tags, headStart }: Outline): number {
  const first = tags.find((tag) => !tag.isApart && (tag.name === 'script' || tag.name === 'base'));
  return first?.start ?? tags.find(declaresCharset)?.end ?? headStart;
}

export interface DetouredPage {
  readonly text: string;
  /** Makes a policy in the page's headers right for it. */
  renew(policy: string): string;
}

export function detourPage(text: string, detour: Detour, headerPolicies: string[], isVerbatim: boolean): DetouredPage {
  const outline = outlinePage(text);
  const metas = outline.tags.filter(isPolicy);
  const policies = [...headerPolicies, ...metas.map((tag) => tag.attributes.content ?? '')];
  const nonce = policies.map(nonceOf).find(Boolean);

  const renewed: Renewals = new Map();
  const ownMaps = outline.tags.filter(isImportMap).map(({ content }) => {
    const before = text.slice(content.start, content.end);
    const after = importMapFor(detour, before);
    for (const algorithm of ALGORITHMS) renewed.set(inlineDigest(before, algorithm), inlineDigest(after, algorithm));
    return { ...content, text: after };
  });

  const code = forInlineScript(detourScript('detour', detour, isVerbatim));
  // Some browsers take only one import map.
  const added = [
    ...(ownMaps.length ? [] : [{ type: 'importmap', code: importMapFor(detour) }]),
    { type: undefined, code },
  ];
  const tags = added.map(
    ({ type, code }) => `${markup('script', { type, nonce, 'data-turbo-eval': 'false' })}${code}</script>`,
  );

  const inline = added.map(({ code }) => inlineDigest(code));
  const needs = { inline, files: [], loadsScript: false, nonce, connects: true };
  const renew = (policy: string): string => allowingDetour(renewPolicy(policy, { needs, renewed }), detour);
  const splices = [
    insertAt(placeIn(outline), tags.join('')),
    ...ownMaps,
    ...metas.flatMap((tag) => setAttribute(tag, 'content', renew(tag.attributes.content ?? ''))),
    ...detourLoads(text, detour, !policies.some((policy) => hasHashes(policy, 'style'))),
  ];
  return { text: applySplices(text, splices), renew };
}
