// Finds pages that load a hook file with a tag of their own.

import type { Outline, Tag } from '../rewrite/html/outline.js';
import { isBootstrapTag, isBuiltTag, postHooksUrlOf } from '../rewrite/html/scripts.js';
import { groupBy } from '../rewrite/match/group-by.js';
import { count } from './words.js';

interface OwnTag {
  readonly page: string;
  readonly tag: Tag;
  readonly file: string;
  /** The include or the snippet loads that file too. */
  readonly isRepeat: boolean;
}

const hookFileAt = (url = ''): string | undefined =>
  /(?:^|\/)((?:init|pre|post)-hooks\.js)(?:[?#]|$)/i.exec(url)?.[1]?.toLowerCase();

function ownTagsIn(page: string, { tags }: Outline): OwnTag[] {
  const scripts = tags.filter((tag) => tag.name === 'script' && !tag.isApart && !isBuiltTag(tag));
  const bootstrap = scripts.find(isBootstrapTag);
  const byFile = groupBy(scripts, ({ attributes }) => [hookFileAt(attributes.src) ?? []].flat());
  return [...byFile].flatMap(([file, loading]) => {
    const isLoadedByBootstrap = hookFileAt(bootstrap && postHooksUrlOf(bootstrap)) === file;
    const ours = loading.find(({ attributes }) => 'data-cfasync' in attributes) ?? loading[0];
    const own = bootstrap && !isLoadedByBootstrap ? loading.filter((tag) => tag !== ours) : loading;
    return own.map((tag) => ({ page, tag, file, isRepeat: !!bootstrap }));
  });
}

/** A layout's tag is named for its first page only. */
export function repeatedLoads(outlines: Map<string, Outline>): { faults: string[]; warnings: string[] } {
  const all = [...outlines].flatMap(([page, outline]) => ownTagsIn(page, outline));
  const describe = (some: OwnTag[], consequence: string): string[] =>
    Array.from(
      groupBy(some, ({ file }) => [file]),
      ([file, [first, ...others]]) => {
        const more = others.length ? `, and ${count(others.length, 'more tag')} like it` : '';
        return `${first?.page}:${first?.tag.contentLine}: this tag loads ${file}${consequence} Remove the tag${more}.`;
      },
    );
  return {
    faults: describe(
      all.filter(({ isRepeat }) => isRepeat),
      ' a second time, so its hooks run twice.',
    ),
    warnings: describe(
      all.filter(({ isRepeat }) => !isRepeat),
      ', which the build would otherwise load in time for its phase.',
    ),
  };
}
