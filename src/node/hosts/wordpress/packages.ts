// A package is a theme or a plugin, and is named by its path in wp-content, as `themes/shop`.

/** For each theme, its parent if it has one. */
export type Themes = ReadonlyMap<string, string | undefined>;

/** Nearly every site has these lying about, whichever theme it uses. */
const COMES_WITH_WORDPRESS = /^themes\/twenty(ten|eleven|twelve|\w+teen|twenty[a-z]*)$/;

/** A must-use plugin is a file with any folder beside it, so all of them are one package. So are the files loose in plugins/. */
export const packageOf = (path: string): string => /^(themes|plugins)\/[^/]+(?=\/)|^[^/]*/.exec(path)?.[0] ?? '';

/** Whether one's PHP may mean the other's files and functions. */
export const areRelated = (one: string, other: string, themes: Themes): boolean =>
  one === other || themes.get(one) === other || themes.get(other) === one;

/** The themes that are as likely to be active as this package, and would leave it inactive. */
export function rivalsOf(own: string, themes: Themes): string[] {
  const others = own.startsWith('themes/') ? [...themes.keys()] : [];
  return others.filter((other) => !COMES_WITH_WORDPRESS.test(other) && !areRelated(own, other, themes));
}
