// A site as the build makes it, one file at a time. `build` writes these files, and `dev` serves them.

import { withoutBuiltTags } from '../rewrite/html/inject.js';
import type { Tag } from '../rewrite/html/outline.js';
import { editPage } from '../rewrite/html/page.js';
import { baseTagOf, fileAt } from '../rewrite/html/scripts.js';
import { insertionsOf, type Plan } from '../rewrite/match/plan.js';
import { applySplices } from '../rewrite/splice.js';
import { decodePage } from './encoding.js';
import { type Delivery, preparePayloads } from './payload.js';
import { type RewrittenScripts, rewriteCode, rewriteScripts } from './rewrite-scripts.js';
import { readSiteFile, type SiteFile } from './site.js';
import type { Survey } from './survey.js';

export interface OutputOptions extends Delivery {
  readonly mayChange?: (file: SiteFile) => boolean;
}

export interface Output {
  readonly scripts: RewrittenScripts;
  readonly ownFiles: Map<string, Buffer>;
  readonly inlineDigests: string[];
  /** These two fill up as pages are rendered. */
  readonly pagesWithOurTags: Set<string>;
  readonly changedInline: Set<string>;
  /** Gives nothing for a file that stays as it is. */
  render(file: SiteFile): Buffer | undefined;
}

export function prepareOutput(survey: Survey, plan: Plan, options: OutputOptions): Output {
  const { mayChange = () => true } = options;
  const scripts = rewriteScripts(survey, plan, mayChange);
  const { ownFiles, inlineDigests, forPage } = preparePayloads(survey, plan, scripts.contents, options);
  const pagesWithOurTags = new Set<string>();
  const changedInline = new Set<string>();

  function rewriteInline(code: string, tag: Tag): string {
    const script = survey.scriptAt.get(tag);
    return script ? rewriteCode(code, insertionsOf(script, plan)) : code;
  }

  function render(file: SiteFile): Buffer | undefined {
    const outline = survey.outlines.get(file.path);
    if (!outline) return scripts.contents.get(file.path);
    if (!mayChange(file)) return;
    const { text, encode, asRead } = decodePage(readSiteFile(file));
    if (survey.untouchable.has(file.path)) {
      const earlier = withoutBuiltTags(outline);
      return earlier.length ? encode(applySplices(text, earlier)) : undefined;
    }
    const baseHref = baseTagOf(outline)?.attributes.href;
    const page = editPage(text, outline, {
      payload: forPage(file.path),
      rewriteInline,
      renewalsAt: (url) => scripts.renewals.get(fileAt(url, file.path, survey.site.files, baseHref) ?? ''),
      asRead,
    });
    if (page.hasOurTags) pagesWithOurTags.add(file.path);
    for (const digest of page.changedInline) changedInline.add(digest);
    return page.text === text ? undefined : encode(page.text);
  }

  return { scripts, ownFiles, inlineDigests, pagesWithOurTags, changedInline, render };
}
