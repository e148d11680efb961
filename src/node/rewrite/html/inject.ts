import { forAttribute } from '../escape.js';
import { insertAt, type Splice } from '../splice.js';
import { isPolicy, needsIntegrity, nonceOf, type PolicyNeeds } from './csp.js';
import { declaresCharset, type Outline, type Tag } from './outline.js';
import { baseTagOf } from './scripts.js';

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
  /** What the build knows of the hooked names, as JSON. */
  readonly knowledge: string | undefined;
  readonly addons: ScriptFile[];
  /** A page gets these even if it has the include or the snippet. */
  readonly tools: ScriptFile[];
  readonly initHooks?: string | undefined;
  readonly preHooks?: ScriptFile | undefined;
  readonly postHooks?: ScriptFile | undefined;
}

/** Marks our tags, so that a later build can replace them. The include and the snippet leave its value empty. */
const MARK = 'data-sitehooks';

const KNOWLEDGE = 'data-built';

/** Cloudflare's Rocket Loader would run our scripts late. It skips a tag that has this ahead of its `src`. */
const FOR_ROCKET_LOADER = { 'data-cfasync': 'false' };

/** Our tags leave the document once they have run, so Turbo and Astro would take them for new on the next page. */
const RUN_ONCE = { 'data-turbo-eval': 'false', 'data-astro-exec': '' };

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

/** Takes out what an earlier build has added. */
export const withoutBuiltTags = ({ tags }: Outline): Splice[] =>
  tags.filter(isBuiltTag).map(({ start, end }) => ({ start, end, text: '' }));

/** The include and the snippet stay as they are, but for one attribute on their bootstrap. */
export function tellOwnBootstrap({ tags }: Outline, { knowledge }: Payload): Splice[] {
  const tag = tags.find(isBootstrapTag);
  if (!tag) return [];
  const text = knowledge ? ` ${KNOWLEDGE}="${forAttribute(knowledge)}"` : '';
  const earlier = tag.attributeSpans[KNOWLEDGE];
  // We wrote the space ahead of it too.
  return [earlier ? { start: earlier.start - 1, end: earlier.end, text } : insertAt(tag.content.start - 1, text)];
}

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
  const base = baseTagOf(outline);
  const loaded = base && postHooks;
  const withIntegrity = policies.some((policy) => needsIntegrity(policy, { nonce, loadsScript: !!loaded }));

  const script = (attributes: Record<string, string | undefined>, code = ''): string =>
    `${markup('script', { ...FOR_ROCKET_LOADER, ...RUN_ONCE, ...attributes, nonce })}${code}</script>`;
  const file = ({ url, digest, charset }: ScriptFile, more = {}): string =>
    script({ src: url, ...more, charset, integrity: withIntegrity ? digest : undefined });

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
    script(
      { [KNOWLEDGE]: payload.knowledge, 'data-post-hooks': loaded?.url, charset: loaded?.charset },
      payload.bootstrap,
    ),
    ...[...payload.addons, ...payload.tools].map((each) => file(each)),
    payload.initHooks && script({}, payload.initHooks),
    preHooks && file(preHooks),
  ];
  const splices = [...withoutBuiltTags(outline), insertAt(position, head.filter(Boolean).join(''))];
  if (postHooks && !loaded) {
    // Deferred scripts and modules run in source order, so the last tag runs after all of the site's.
    const last = scripts.findLast((tag) => tag.isClosed)?.end ?? position;
    // Turbo runs the body's scripts again, and then this file must find their new functions.
    const isInBody = last >= (outline.bodyStart ?? 0);
    splices.push(insertAt(last, file(postHooks, { defer: '', ...(isInBody && { 'data-turbo-eval': undefined }) })));
  }

  return { splices, needs };
}
