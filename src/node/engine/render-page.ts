// Gives a page our tags, and applies the plan to its inline scripts.
import { type Renewals, renewalsFor } from '../rewrite/html/digest.js';
import type { Tag } from '../rewrite/html/outline.js';
import { editPage } from '../rewrite/html/page.js';
import { baseTagOf, runsDuringParsing, siteScripts } from '../rewrite/html/scripts.js';
import { withoutBuiltTags } from '../rewrite/html/tags.js';
import { insertionsOf, type Plan } from '../rewrite/match/plan.js';
import { applySplices } from '../rewrite/splice.js';
import { addonsOn, hasOwnBootstrap } from './addons.js';
import { decodePage } from './encoding.js';
import { hasOtherPostHooks, ownAddonsFileOf } from './own-tags.js';
import type { Payloads } from './payload.js';
import { rewriteCode, withInlineMapMended } from './rewrite-scripts.js';
import type { Edition, Settings, SiteFile } from './seam.js';
import type { Survey } from './survey.js';

interface Makings {
  readonly survey: Survey;
  readonly plan: Plan;
  readonly settings: Settings;
  readonly shipped: string[];
  readonly payloads: Payloads;
  /** A dev server answers for the hook files, wherever a page asks for them. */
  readonly isServed: boolean;
  renderScript(file: SiteFile): Buffer | undefined;
}

export function pageRenderer({
  survey,
  plan,
  settings,
  shipped,
  payloads,
  isServed,
  renderScript,
}: Makings): Edition['renderPage'] {
  const { site, scriptAt, withUnusableMap } = survey;
  /** A layout gives one hash on every page. */
  const renewals = new WeakMap<Buffer, Renewals>();

  function rewriteInline(code: string, tag: Tag): string {
    const script = scriptAt.get(tag);
    const rewritten = script && rewriteCode(code, insertionsOf(script, plan));
    if (!rewritten) return code;
    return withUnusableMap.has(script) ? rewritten.code : withInlineMapMended(rewritten);
  }

  /** The add-ons that a page's scripts may use while it is parsed. `fileAt` follows the page's URLs. */
  function usedEarly(tags: Tag[], fileAt: (url: string) => SiteFile | undefined): string[] {
    if (!settings.defer) return [];
    // We cannot tell which of a bundler's sources have gone into which page.
    if (site.isBundled) return survey.scripts.flatMap(({ scan }) => (scan.isModule ? [] : scan.addonsUsedAtOnce));
    return tags.filter(runsDuringParsing).flatMap((tag) => {
      const { src } = tag.attributes;
      return scriptAt.get(src ? (fileAt(src)?.path ?? '') : tag)?.scan.addonsUsedAtOnce ?? [];
    });
  }

  return (file, options = {}) => {
    const page = survey.pages.get(file);
    if (!page) return;
    const { outline } = page;
    const { text, encoding, encode, asRead } = decodePage(file.read(), file.charset);
    const promised = new Map<SiteFile, Buffer>();
    const bytesOf = (edited: string): Buffer | undefined => (edited === text ? undefined : encode(edited));
    if (page.untouchableAs) {
      const bytes = bytesOf(applySplices(text, withoutBuiltTags(outline)));
      return { outcome: 'left alone', bytes, promised, needs: undefined, renewed: new Map(), changedInline: [] };
    }

    const fileAt = (url: string): SiteFile | undefined => site.fileAt(url, file, baseTagOf(outline)?.attributes.href);
    function renewalsAt(url: string): Renewals | undefined {
      const script = fileAt(url);
      if (script?.kind !== 'script') return;
      const after = renderScript(script);
      promised.set(script, after ?? script.read());
      if (after && !renewals.has(after)) renewals.set(after, renewalsFor(script.read(), after));
      return after && renewals.get(after);
    }

    const edited = editPage(text, outline, {
      payload: payloads.forPage({
        path: file.path,
        encoding,
        usedEarly: usedEarly(siteScripts(outline), fileAt),
        ownAddons: ownAddonsFileOf(file, outline, survey),
        addons: hasOwnBootstrap(outline) ? addonsOn(outline, shipped) : shipped,
        hasOtherPostHooks: !isServed && hasOtherPostHooks(file, outline, survey),
      }),
      pathAt: (url) => fileAt(url)?.path,
      headerPolicies: options.policies ?? [],
      rewriteInline,
      renewalsAt,
      asRead,
    });
    const { needs, renewed, changedInline } = edited;
    const outcome = outline.isFragment ? 'fragment' : hasOwnBootstrap(outline) ? 'has its own' : 'given';
    return { outcome, bytes: bytesOf(edited.text), promised, needs, renewed, changedInline };
  };
}
