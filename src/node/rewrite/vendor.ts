// Tells a vendor's code from the site's own.
const VENDOR_PATH = /(^|\/)(node_modules|bower_components|vendors?|third[_-]?party)\/|[.-]min\.[cm]?js$/i;
/** Where a theme keeps what it has taken from others. */
const LIBRARY_FOLDER = /(^|\/)(libs?|plugins)\//i;
const BANNER_LENGTH = 500;
/** Most that a minifier leaves. Code as people write it has twice as many. */
const SPACES_WHEN_MINIFIED = 0.05;
/** A vendor's loader that is pasted into a page is longer than this, and a page's own script seldom is. */
const LONG_INLINE_SCRIPT = 20_000;

export const isVendorPath = (path: string): boolean => VENDOR_PATH.test(path);

export const isInVendorFolder = (path: string): boolean => isVendorPath(path.replace(/[^/]*$/, ''));

/** `app.js` for `app.min.js`. */
export const withoutMin = (path: string): string => path.replace(/[.-]min(?=\.[cm]?js$)/i, '');

const hasLongLines = (code: string): boolean => code.length > 1000 && code.length / code.split('\n').length > 200;

/** The licence comment that it starts with. */
function bannerOf(code: string): string | undefined {
  const start = code.slice(0, BANNER_LENGTH);
  // A slice would keep the whole script in memory, so it is copied.
  return /^\s*\/\*!|@license/.test(start) ? structuredClone(start.split('*/')[0]) : undefined;
}

/** Minified, or under a licence banner. */
export const looksLikeLibrary = (code: string): boolean => bannerOf(code) !== undefined || hasLongLines(code);

/** What a script's text says of where it came from. */
export interface Looks {
  readonly isLibrary: boolean;
  readonly isMinified: boolean;
  readonly banner?: string | undefined;
}

/** A layout may put a whole page on one line, so an inline script's long lines prove nothing. */
export function looksOf(code: string, isInline: boolean): Looks {
  const hasFewSpaces = (): boolean => code.split(' ').length < code.length * SPACES_WHEN_MINIFIED;
  const isMinified = hasLongLines(code) && (!isInline || hasFewSpaces());
  const banner = bannerOf(code);
  const isLibrary = banner !== undefined || (isMinified && (!isInline || code.length > LONG_INLINE_SCRIPT));
  return { isLibrary, isMinified, banner };
}

const wordsIn = (text: string): string => ` ${text.toLowerCase().replace(/[^a-z\d]+/g, ' ')} `;

/** A theme's scripts are what its site does, minified or not. Another's banner, or a folder of libraries, says otherwise. */
function isOfTheme(path: string, { banner }: Looks, theme: string | undefined): boolean {
  if (isInVendorFolder(path) || LIBRARY_FOLDER.test(path)) return false;
  if (banner === undefined) return theme !== undefined;
  return ['jekyll theme', theme].some((name) => name && wordsIn(banner).includes(wordsIn(name)));
}

/** `theme` is the name of the site's theme, if it has one. */
export const isVendorCode = (path: string, looks: Looks, theme?: string): boolean =>
  (looks.isLibrary || isVendorPath(path)) && !isOfTheme(path, looks, theme);
