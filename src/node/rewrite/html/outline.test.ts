import fc from 'fast-check';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { outlinePage } from './outline.js';

const PIECES = [
  ...[
    '<p>',
    '</p>',
    '<br />',
    '<a href="a>b" title="<script>">',
    "<i title='<script>'>",
    '<DIV\r\nid=a>',
    '<b a="1"b="2">',
  ],
  ...['text', '\n', '\r', '\r\n', '&amp', ' < ', '>', '😀', '<!-- <script>a</script> -->', '<!-->', '<scripts>'],
  ...[
    '<script>a > b; "<p>"</script>',
    '<SCRIPT src="a.js" defer></SCRIPT >',
    '<script>\n<!--<script></script>--></script>',
  ],
  ...['<textarea><script>a</script></textarea>', '<style>a > b {}</style>', '<title><script></title>'],
];

const scriptsIn = (node) => (node.nodeName === 'script' ? [node] : (node.childNodes ?? []).flatMap(scriptsIn));

test("a page's scripts are where parse5's whole parser finds them", () => {
  const pages = fc.array(fc.constantFrom(...PIECES), { maxLength: 25, size: 'max' }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(pages, (page) => {
      const expected = scriptsIn(parse(page, { sourceCodeLocationInfo: true })).map(({ sourceCodeLocation: at }) => ({
        start: at.startOffset,
        end: at.endOffset,
        contentLine: at.startTag.endLine,
        content: { start: at.startTag.endOffset, end: at.endTag.startOffset },
      }));
      expect(outlinePage(page).tags).toMatchObject(expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
