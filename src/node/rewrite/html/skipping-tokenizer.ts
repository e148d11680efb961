// parse5's tokenizer reads a character at a time. This one passes over the plain markup that makes up most of a page.
import { type Token, type TokenHandler, Tokenizer, TokenizerMode } from 'parse5';

/** Matches text, and tags that are written in the plainest way and have none of these names. All else goes to parse5. */
export const markupWithout = (names: string[]): RegExp =>
  new RegExp(
    String.raw`(?:[^<]+|</?(?!(?:${names.join('|')})[ />])[a-z][a-z\d]*(?: [\w-]+="[^"]*")*(?: ?/)?>){1,1000}`,
    'iy',
  );

const ignore = (): void => {};

export class SkippingTokenizer extends Tokenizer {
  /** parse5 counts only what it is given, so these are added to its positions. */
  private readonly skipped: { characters: number; lines: number };
  private lastBetweenTags = 0;

  constructor(handler: Pick<TokenHandler, 'onStartTag' | 'onEndTag' | 'onDoctype'>) {
    const skipped = { characters: 0, lines: 0 };
    const moved = <Kind extends Token.TagToken | Token.DoctypeToken>(token: Kind): Kind => {
      const location = token.location as Token.LocationWithAttributes;
      for (const each of [location, ...Object.values(location.attrs ?? {})]) {
        each.startOffset += skipped.characters;
        each.endOffset += skipped.characters;
        each.endLine += skipped.lines;
      }
      return token;
    };
    super(
      { sourceCodeLocationInfo: true },
      {
        onStartTag: (token) => handler.onStartTag(moved(token)),
        onEndTag: (token) => handler.onEndTag(moved(token)),
        onDoctype: (token) => handler.onDoctype(moved(token)),
        onComment: ignore,
        onEof: ignore,
        onCharacter: ignore,
        onNullCharacter: ignore,
        onWhitespaceCharacter: ignore,
      },
    );
    this.skipped = skipped;
  }

  /** Between two tags, it passes over whatever `skippable` matches, if `maySkip` says so. */
  read(text: string, skippable: RegExp, maySkip: () => boolean): void {
    for (let position = 0; position < text.length; ) {
      skippable.lastIndex = position;
      const [stretch] = (this.state === TokenizerMode.DATA && maySkip() && skippable.exec(text)) || [];
      if (stretch) {
        this.skipped.characters += stretch.length;
        this.skipped.lines += stretch.match(/\r\n?|\n/g)?.length ?? 0;
        position += stretch.length;
      } else {
        const end = this.pieceEnd(text, position);
        this.write(text.slice(position, end), false);
        position = end;
      }
    }
    this.write('', true);
  }

  /** Each piece makes parse5 copy what it still holds, so a long script or comment goes in ever larger ones. */
  private pieceEnd(text: string, position: number): number {
    const held = this.state === TokenizerMode.DATA ? 0 : position - this.lastBetweenTags;
    if (!held) this.lastBetweenTags = position;
    return text.indexOf('>', position + held) + 1 || text.length;
  }
}
