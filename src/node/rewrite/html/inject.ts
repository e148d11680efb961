// Adds our tags to a page.
import { forAttribute } from '../escape.js';
import { insertAt, type Splice } from '../splice.js';
import { isPolicy, needsIntegrity, nonceOf, type PolicyNeeds } from './csp.js';
import { declaresCharset, type Outline, type Tag } from './outline.js';
import { KNOWLEDGE, loadsFile } from './own-bootstrap.js';
import type { InlineScript, Payload, ScriptFile } from './payload.js';
import { baseTagOf, isBootstrapTag, isBuiltTag, MARK } from './scripts.js';

export interface Injection {
  readonly splices: Splice[];
  readonly needs: PolicyNeeds;
}

type Attributes = Record<string, string | undefined>;

/** Cloudflare's Rocket Loader would run our scripts late. It skips a tag that has this ahead of its `src`. */
const FOR_ROCKET_LOADER = { 'data-cfasync': 'false' };

/** Our tags leave the document once they have run, so Turbo and Astro would take them for new on the next page. */
const RUN_ONCE = { 'data-turbo-eval': 'false', 'data-astro-exec': '' };

function markup(name: string, attributes: Attributes): string {
  const written = Object.entries({ [MARK]: 'build', ...attributes }).map(([key, value]) =>
    value === undefined ? '' : value ? ` ${key}="${forAttribute(value)}"` : ` ${key}`,
  );
  return `<${name}${written.join('')}>`;
}

/** Takes out what an earlier build has added. */
export const withoutBuiltTags = ({ tags }: Outline): Splice[] =>
  tags.filter(isBuiltTag).map(({ start, end }) => ({ start, end, text: '' }));

/** Writes script tags, and notes what a CSP must allow for them. */
function tagWriter(scripts: Tag[], policies: string[], loadsScript: boolean, connects: boolean) {
  const nonce = [...policies.map(nonceOf), ...scripts.map((tag) => tag.attributes.nonce)].find(Boolean);
  const withIntegrity = policies.some((policy) => needsIntegrity(policy, { nonce, loadsScript }));
  const needs: PolicyNeeds = { inline: [], files: [], loadsScript, nonce, connects };
  const script = (attributes: Attributes, code = ''): string =>
    `${markup('script', { ...FOR_ROCKET_LOADER, ...RUN_ONCE, ...attributes, nonce })}${code}</script>`;
  return {
    needs,
    inline({ code, digest }: InlineScript, attributes: Attributes = {}): string {
      needs.inline.push(digest);
      return script(attributes, code);
    },
    file({ url, digest, charset }: ScriptFile, attributes: Attributes = {}): string {
      needs.files.push(digest);
      return script({ src: url, ...attributes, charset, integrity: withIntegrity ? digest : undefined });
    },
  };
}

/** Gives nothing for a page that has the include or the snippet. `headerPolicies` are those that it is sent with. */
export function inject(outline: Outline, payload: Payload, headerPolicies: string[] = []): Injection | undefined {
  const tags = outline.tags.filter((tag) => !isBuiltTag(tag) && !tag.isApart);
  const ownBootstrap = tags.find(isBootstrapTag);
  if (outline.isFragment || (ownBootstrap && !payload.tools.length)) return;

  const scripts = tags.filter((tag) => tag.name === 'script');
  const policies = [...headerPolicies, ...tags.filter(isPolicy).map((tag) => tag.attributes.content ?? '')];
  const unlessPresent = <File extends ScriptFile>(file: File | undefined): File | undefined =>
    file && scripts.some((tag) => loadsFile(tag.attributes.src, file)) ? undefined : file;
  const preHooks = unlessPresent(payload.preHooks);
  const postHooks = unlessPresent(payload.postHooks);
  const loadsInitHooks = scripts.some(({ attributes }) => /(^|\/)init-hooks\.js([?#]|$)/i.test(attributes.src ?? ''));
  const initHooks = loadsInitHooks ? undefined : payload.initHooks;
  // Our URLs are relative to the page, so our tags stay ahead of a <base>, and the bootstrap loads what comes after it.
  const base = baseTagOf(outline);
  const loaded = base && postHooks;
  const { inline, file, needs } = tagWriter(scripts, policies, !!loaded, payload.tools.length > 0);
  const tools = payload.tools.map((tool) => file(tool)).join('');
  if (ownBootstrap) return { splices: [insertAt(ownBootstrap.end, tools)], needs };

  const limit = Math.min(scripts[0]?.start ?? Infinity, base?.start ?? Infinity);
  const charset = tags.find(declaresCharset);
  const isCharsetLate = charset && charset.start > limit;
  const position = charset && !isCharsetLate ? charset.end : outline.headStart;

  const head = [
    // A browser looks for the charset in the first 1,024 bytes, and the bootstrap would push the site's past them.
    isCharsetLate && markup('meta', charset.attributes),
    inline(payload.bootstrap, {
      [KNOWLEDGE]: payload.knowledge,
      'data-configure': payload.settings,
      'data-post-hooks': loaded?.url,
      charset: loaded?.charset,
    }),
    ...payload.addons.map((addon) => file(addon, payload.isDeferred ? { defer: '' } : {})),
    ...payload.inlineAddons.map((addon) => inline(addon)),
    tools,
    initHooks && (initHooks.inline ? inline(initHooks.inline) : file(initHooks)),
    preHooks && (payload.isDeferred && preHooks.inline ? inline(preHooks.inline) : file(preHooks)),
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
