import { forAttribute } from '../escape.js';
import { insertAt, type Splice } from '../splice.js';
import { isPolicy, needsIntegrity, nonceOf, type PolicyNeeds } from './csp.js';
import { declaresCharset, type Outline, type Tag } from './outline.js';

export interface ScriptFile {
  readonly url: string;
  readonly digest: string;
  /** Given for a file that is not plain ASCII, which a page in another encoding would misread. */
  readonly charset?: string | undefined;
}

/** What a page gets. Inline code must already be safe to inline. */
export interface Payload {
  readonly bootstrap: string;
  /** Of the bootstrap and the init hooks. */
  readonly inlineDigests: string[];
  readonly addons: ScriptFile[];
  /** A page gets these even if it has the include or the snippet. */
  readonly tools: ScriptFile[];
  readonly initHooks?: string | undefined;
  readonly preHooks?: ScriptFile | undefined;
  readonly postHooks?: ScriptFile | undefined;
}

/** Marks our tags, so that a later build can replace them. The include and the snippet leave its value empty. */
const MARK = 'data-sitehooks';

export const isBuiltTag = (tag: Tag): boolean => tag.attributes[MARK] === 'build';
export const isBootstrapTag = (tag: Tag): boolean => tag.attributes[MARK] === '';

function markup(name: string, attributes: Record<string, string | undefined>): string {
  const written = Object.entries({ [MARK]: 'build', ...attributes }).map(([key, value]) =>
    value === undefined ? '' : value ? ` ${key}="${forAttribute(value)}"` : ` ${key}`,
  );
  return `<${name}${written.join('')}>`;
}

const fileName = (url = ''): string | undefined =>
  url
    .replace(/[?#].*/, '')
    .split('/')
    .pop();

/** Gives nothing for a page that has the include or the snippet. */
export function inject(outline: Outline, payload: Payload): { splices: Splice[]; needs: PolicyNeeds } | undefined {
  const tags = outline.tags.filter((tag) => !isBuiltTag(tag) && !tag.isApart);
  const ownBootstrap = tags.find(isBootstrapTag);
  if (outline.isFragment || (ownBootstrap && !payload.tools.length)) return;

  const scripts = tags.filter((tag) => tag.name === 'script');
  const policies = tags.filter(isPolicy).map((tag) => tag.attributes.content ?? '');
  const nonce = [...policies.map(nonceOf), ...scripts.map((tag) => tag.attributes.nonce)].find(Boolean);
  const unlessPresent = (file: ScriptFile | undefined): ScriptFile | undefined =>
    scripts.some((tag) => fileName(tag.attributes.src) === fileName(file?.url)) ? undefined : file;
  const preHooks = unlessPresent(payload.preHooks);
  const postHooks = unlessPresent(payload.postHooks);
  // Our URLs are relative to the page, so our tags stay ahead of a <base>, and the bootstrap loads what comes after it.
  const base = tags.find((tag) => tag.name === 'base' && 'href' in tag.attributes);
  const loaded = base && postHooks;
  const withIntegrity = policies.some((policy) => needsIntegrity(policy, { nonce, loadsScript: !!loaded }));

  const script = (attributes: Record<string, string | undefined>, code = ''): string =>
    `${markup('script', { ...attributes, nonce })}${code}</script>`;
  const file = ({ url, digest, charset }: ScriptFile, defer?: ''): string =>
    script({ src: url, defer, charset, integrity: withIntegrity ? digest : undefined });

  const files = [...payload.addons, ...payload.tools, preHooks, postHooks].flatMap((each) => each?.digest ?? []);
  const needs = { inline: payload.inlineDigests, files, loadsScript: !!loaded, nonce };
  if (ownBootstrap)
    return { splices: [insertAt(ownBootstrap.end, payload.tools.map((tool) => file(tool)).join(''))], needs };

  const limit = Math.min(scripts[0]?.start ?? Infinity, base?.start ?? Infinity);
  const charset = tags.find(declaresCharset);
  const isCharsetLate = charset && charset.start > limit;
  const position = charset && !isCharsetLate ? charset.end : outline.headStart;

  const head = [
    // A browser looks for the charset in the first 1,024 bytes, and the bootstrap would push the site's past them.
    isCharsetLate && markup('meta', charset.attributes),
    script({ 'data-post-hooks': loaded?.url, charset: loaded?.charset }, payload.bootstrap),
    ...[...payload.addons, ...payload.tools].map((each) => file(each)),
    payload.initHooks && script({}, payload.initHooks),
    preHooks && file(preHooks),
  ];
  const splices = [
    ...outline.tags.filter(isBuiltTag).map(({ start, end }) => ({ start, end, text: '' })),
    insertAt(position, head.filter(Boolean).join('')),
  ];
  // Deferred scripts and modules run in source order, so the last tag runs after all of the site's.
  if (postHooks && !loaded)
    splices.push(insertAt(scripts.findLast((tag) => tag.isClosed)?.end ?? position, file(postHooks, '')));

  return { splices, needs };
}
