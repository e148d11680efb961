const hex4 = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0');

/** Keeps our own code from ending its <script> element early, or from never ending it. A site's code takes `toInline`. */
export const forInlineScript = (code: string): string =>
  code.replace(/<(?=\/script)/gi, '<\\').replaceAll('<!--', '<!-\\x2d');

/** It means the same in any encoding, and in an inline script. */
export const stringLiteral = (text: string): string =>
  forInlineScript(JSON.stringify(text).replace(/[^ -~]/g, (character) => `\\u${hex4(character)}`));

/** For an attribute in double quotes, in any encoding. */
export const forAttribute = (text: string): string =>
  text.replace(/[&"<>]|[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`);
