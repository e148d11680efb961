/** HTML's and Liquid's. Each line stays where it is. */
export const withoutComments = (text: string): string =>
  text.replace(/<!--.*?(-->|$)|\{%-?\s*comment\b.*?(endcomment\s*-?%\}|$)/gs, (comment) =>
    comment.replace(/[^\r\n]/g, ''),
  );
