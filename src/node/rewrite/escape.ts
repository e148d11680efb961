const hex4 = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0');

/** JavaScript that means the same in any encoding. */
export function toAscii(code: string): string {
  // Escapes are matched whole, so that `\é` loses its idle backslash and `\\é` keeps both.
  return code.replace(/\\?[\u0080-\uffff]|\\./g, (match) => {
    const character = match.slice(-1);
    return character > '\x7f' ? `\\u${hex4(character)}` : match;
  });
}

/** JavaScript that cannot end its <script> element early, or keep it from ending. */
export const forInlineScript = (code: string): string =>
  code.replace(/<(?=\/script)/gi, '<\\').replaceAll('<!--', '<!-\\x2d');

export const stringLiteral = (text: string): string => forInlineScript(toAscii(JSON.stringify(text)));

/** For an attribute in double quotes, in any encoding. */
export const forAttribute = (text: string): string =>
  text.replace(/[&"<>]|[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`);
