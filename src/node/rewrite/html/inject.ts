// Adds our tags to a page that has neither the include nor the snippet.
import { insertAt } from '../splice.js';
import { lateTag, placeLate } from './late-tag.js';
import { declaresCharset } from './outline.js';
import type { InlinableFile, ScriptFile } from './payload.js';
import { baseTagOf, KNOWLEDGE, loadsFile, POST_HOOKS } from './scripts.js';
import {
  type Attributes,
  type Injection,
  markup,
  type PageInHand,
  scriptsInForce,
  tagsInForce,
  tagWriter,
} from './tags.js';

export function inject(page: PageInHand): Injection {
  const { outline, payload } = page;
  const scripts = scriptsInForce(outline);
  const hasOwnTag = (file: ScriptFile | undefined): boolean =>
    !!file && scripts.some((tag) => loadsFile(tag.attributes.src, file));
  const preHooks = hasOwnTag(payload.preHooks) ? undefined : payload.preHooks;
  const postHooks = hasOwnTag(payload.postHooks?.file) ? undefined : payload.postHooks;
  const loadsInitHooks = scripts.some(({ attributes }) => /(^|\/)init-hooks\.js([?#]|$)/i.test(attributes.src ?? ''));
  const initHooks = loadsInitHooks ? undefined : payload.initHooks;

  // Our URLs are relative to the page, so our tags stay ahead of a <base>.
  const limit = Math.min(scripts[0]?.start ?? Infinity, baseTagOf(outline)?.start ?? Infinity);
  const charset = tagsInForce(outline).find(declaresCharset);
  const isCharsetLate = charset && charset.start > limit;
  const position = charset && !isCharsetLate ? charset.end : outline.headStart;

  const late = postHooks?.late && placeLate(postHooks.late, scripts, position, page);
  const loaded = late?.position === undefined ? late?.file : undefined;
  const writer = tagWriter(page, !!loaded);
  const { inline, file } = writer;
  const atOnce = (script: InlinableFile, attributes?: Attributes): string =>
    payload.isDeferred && script.inline ? inline(script.inline, attributes) : file(script, attributes);

  const head = [
    // A browser looks for the charset in the first 1,024 bytes, and the bootstrap would push the site's past them.
    isCharsetLate && markup('meta', charset.attributes),
    inline(payload.bootstrap, {
      [KNOWLEDGE]: payload.knowledge,
      'data-configure': payload.settings,
      [POST_HOOKS]: loaded?.url,
      charset: loaded?.charset,
    }),
    ...payload.addons.map((addon) => file(addon, payload.isDeferred ? { defer: '' } : {})),
    ...payload.inlineAddons.map((addon) => inline(addon)),
    ...payload.tools.map((tool) => file(tool)),
    initHooks && (initHooks.inline ? inline(initHooks.inline) : file(initHooks)),
    preHooks && atOnce(preHooks),
    postHooks?.targets.late.length &&
      atOnce(postHooks.catchUp, { 'data-targets': JSON.stringify(postHooks.targets.late) }),
    postHooks?.early && atOnce(postHooks.early),
  ];
  return {
    splices: [insertAt(position, head.filter(Boolean).join('')), ...(late ? lateTag(late, writer, page) : [])],
    needs: writer.needs,
  };
}
