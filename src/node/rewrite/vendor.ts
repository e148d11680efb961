// Tells a vendor's code from the site's own.
const VENDOR_PATH = /(^|\/)(node_modules|bower_components|vendors?|third[_-]?party)\/|[.-]min\.[cm]?js$/i;

export const isVendorPath = (path: string): boolean => VENDOR_PATH.test(path);

/** `app.js` for `app.min.js`. */
export const withoutMin = (path: string): string => path.replace(/[.-]min(?=\.[cm]?js$)/i, '');

export const looksMinified = (code: string): boolean =>
  code.length > 1000 && code.length / code.split('\n').length > 200;

/** Minified, or under a licence banner. */
export const looksLikeLibrary = (code: string): boolean =>
  /^\s*\/\*!|@license/.test(code.slice(0, 500)) || looksMinified(code);
