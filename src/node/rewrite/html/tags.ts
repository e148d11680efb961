// Writes our tags, and notes what a CSP must allow for them.
import { forAttribute } from '../escape.js';
import type { Splice } from '../splice.js';
import { isPolicy, needsIntegrity, nonceOf, type PolicyNeeds } from './csp.js';
import type { Outline, Tag } from './outline.js';
import type { InlineScript, Payload, ScriptFile } from './payload.js';
import { isBuiltTag, MARK } from './scripts.js';

export type Attributes = Record<string, string | undefined>;

/** One page, as we add to it. */
export interface PageInHand {
  readonly text: string;
  readonly outline: Outline;
  readonly payload: Payload;
  /** The policies that the page is sent with, where we know them. */
  readonly headerPolicies?: string[];
  /** The path of the site's file that a URL in the page leads to. */
  pathAt(url: string): string | undefined;
}

export interface Injection {
  readonly splices: Splice[];
  readonly needs: PolicyNeeds;
}

export interface TagWriter {
  readonly needs: PolicyNeeds;
  inline(script: InlineScript, attributes?: Attributes): string;
  file(file: ScriptFile, attributes?: Attributes): string;
}

/** Cloudflare's Rocket Loader would run our scripts late. It skips a tag that has this ahead of its `src`. */
const FOR_ROCKET_LOADER = { 'data-cfasync': 'false' };

/**
 * jQuery runs each script in markup that it is given, from its text, so a hook file's hooks would be new ones.
 * It passes over this type, which to a browser is JavaScript like any other.
 */
export const HIDDEN_FROM_JQUERY = { type: 'text/x-javascript' };

/** Our tags leave the document once they have run, so Turbo and Astro would take them for new on the next page. */
const RUN_ONCE = { ...HIDDEN_FROM_JQUERY, 'data-turbo-eval': 'false', 'data-astro-exec': '' };

export function markup(name: string, attributes: Attributes): string {
  const written = Object.entries({ [MARK]: 'build', ...attributes }).map(([key, value]) =>
    value === undefined ? '' : value ? ` ${key}="${forAttribute(value)}"` : ` ${key}`,
  );
  return `<${name}${written.join('')}>`;
}

/** Takes out what an earlier build has added. */
export const withoutBuiltTags = ({ tags }: Outline): Splice[] =>
  tags.filter(isBuiltTag).map(({ start, end }) => ({ start, end, text: '' }));

/** The page's own tags that take effect where they stand. */
export const tagsInForce = ({ tags }: Outline): Tag[] => tags.filter((tag) => !isBuiltTag(tag) && !tag.isApart);

export const scriptsInForce = (outline: Outline): Tag[] => tagsInForce(outline).filter(({ name }) => name === 'script');

export function tagWriter({ outline, payload, headerPolicies = [] }: PageInHand, loadsScript: boolean): TagWriter {
  const inPage = tagsInForce(outline).filter(isPolicy);
  const policies = [...headerPolicies, ...inPage.map((tag) => tag.attributes.content ?? '')];
  const nonce = [...policies.map(nonceOf), ...scriptsInForce(outline).map((tag) => tag.attributes.nonce)].find(Boolean);
  const withIntegrity = policies.some((policy) => needsIntegrity(policy, { nonce, loadsScript }));
  const needs: PolicyNeeds = { inline: [], files: [], loadsScript, nonce, connects: payload.tools.length > 0 };
  const script = (attributes: Attributes, code = ''): string =>
    `${markup('script', { ...FOR_ROCKET_LOADER, ...RUN_ONCE, ...attributes, nonce })}${code}</script>`;
  return {
    needs,
    inline({ code, digest }, attributes = {}) {
      needs.inline.push(digest);
      return script(attributes, code);
    },
    file({ url, digest, charset }, attributes = {}) {
      needs.files.push(digest);
      return script({ src: url, ...attributes, charset, integrity: withIntegrity ? digest : undefined });
    },
  };
}
