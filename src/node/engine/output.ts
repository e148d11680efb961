// A site as the build makes it, one file at a time. `build` writes these files, and `dev` serves them.

import { readSiteFile, type SiteFile } from '../hosts/folder/site.js';
import { withoutBuiltTags } from '../rewrite/html/inject.js';
import type { Outline, Tag } from '../rewrite/html/outline.js';
import { editPage } from '../rewrite/html/page.js';
import { baseTagOf, fileAt, runsDuringParsing, siteScripts } from '../rewrite/html/scripts.js';
import { insertionsOf, type Plan } from '../rewrite/match/plan.js';
import { applySplices } from '../rewrite/splice.js';
import { decodePage } from './encoding.js';
import { type Delivery, type PayloadSources, preparePayloads } from './payload.js';
import { type Rewriter, rewriteCode, scriptRewriter } from './rewrite-scripts.js';
import type { Survey } from './survey.js';

export interface OutputOptions extends Delivery {
  readonly mayChange?: (file: SiteFile) => boolean;
}

export interface Output {
  readonly rewritten: Rewriter;
  readonly ownFiles: Map<string, Buffer>;
  readonly hookFiles: PayloadSources['hookFiles'];
  /** These three fill up as pages are rendered. The digests are what a Content-Security-Policy header must allow. */
  readonly pagesWithOurTags: Set<string>;
  readonly inlineDigests: Set<string>;
  readonly changedInline: Set<string>;
  /** Gives nothing for a file that stays as it is. */
  render(file: SiteFile): Buffer | undefined;
}

export function prepareOutput(survey: Survey, plan: Plan, options: OutputOptions): Output {
  const { mayChange = () => true } = options;
  const { site, scriptAt } = survey;
  const rewritten = scriptRewriter(survey, plan, mayChange);
  const hookFiles = Object.fromEntries(
    Object.entries(site.hookFiles).map(([phase, file]) => [
      phase,
      { path: file.path, bytes: rewritten(file.path)?.bytes ?? readSiteFile(file) },
    ]),
  );
  const { ownFiles, forPage } = preparePayloads({ ...survey, hookFiles, handlings: plan.handlings }, options);
  const pagesWithOurTags = new Set<string>();
  const inlineDigests = new Set<string>();
  const changedInline = new Set<string>();
  let maps: Map<string, Buffer> | undefined;

  function rewriteInline(code: string, tag: Tag): string {
    const script = scriptAt.get(tag);
    return (script && rewriteCode(code, insertionsOf(script, plan))?.code) ?? code;
  }

  function mendedMap(path: string): Buffer | undefined {
    const all = (): { path: string; bytes: Buffer }[] =>
      [...site.files.keys()].flatMap((each) => rewritten(each)?.map ?? []);
    maps ??= new Map(all().map((map) => [map.path, map.bytes]));
    return maps.get(path);
  }

  function renderPage(file: SiteFile, outline: Outline): Buffer | undefined {
    const { text, encode, asRead } = decodePage(readSiteFile(file));
    if (survey.untouchable.has(file.path)) {
      const earlier = withoutBuiltTags(outline);
      return earlier.length ? encode(applySplices(text, earlier)) : undefined;
    }
    const pathOf = (url: string): string =>
      fileAt(url, file.path, site.files, baseTagOf(outline)?.attributes.href) ?? '';
    const addonsUsedBy = (tag: Tag): string[] =>
      scriptAt.get(tag.attributes.src ? pathOf(tag.attributes.src) : tag)?.scan.addonsUsed ?? [];
    const usedEarly = options.defer ? siteScripts(outline).filter(runsDuringParsing).flatMap(addonsUsedBy) : [];
    const page = editPage(text, outline, {
      payload: forPage(file.path, usedEarly),
      rewriteInline,
      renewalsAt: (url) => rewritten(pathOf(url))?.renewals(),
      asRead,
    });
    if (page.needs) pagesWithOurTags.add(file.path);
    for (const digest of page.needs?.inline ?? []) inlineDigests.add(digest);
    for (const digest of page.changedInline) changedInline.add(digest);
    return page.text === text ? undefined : encode(page.text);
  }

  function render(file: SiteFile): Buffer | undefined {
    const outline = survey.outlines.get(file.path);
    if (outline) return mayChange(file) ? renderPage(file, outline) : undefined;
    return /\.(map|json)$/i.test(file.path) ? mendedMap(file.path) : rewritten(file.path)?.bytes;
  }

  return { rewritten, ownFiles, hookFiles, inlineDigests, pagesWithOurTags, changedInline, render };
}
