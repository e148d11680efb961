/** For a module's id too, where `#` may be part of a file's name. */
export const withoutQuery = (url: string): string => url.replace(/\?.*/s, '');

export const withoutQueryOrHash = (url: string): string => url.replace(/[?#].*/s, '');
