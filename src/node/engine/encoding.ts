import { isUtf8 } from 'node:buffer';
import sniffHtml from 'html-encoding-sniffer';
import iconv from 'iconv-lite';

export interface Decoded {
  /** Without the byte-order mark. */
  readonly text: string;
  readonly encoding: string;
  /** Gives back the very bytes of the file, wherever the text is unchanged. */
  encode(text: string): Buffer;
  /** The characters that a browser makes of a part of `text`. */
  asRead(text: string): string;
}

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

export const DEFAULT_LEGACY_ENCODING = 'windows-1252';

function decodeAs(bytes: Buffer, unmarked: string): Decoded {
  const start = bytes.toString('hex', 0, 3);
  const [hex = '', encoding = unmarked] = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark)) ?? [];
  const mark = Buffer.from(hex, 'hex');
  const body = bytes.subarray(mark.length);
  const known = iconv.encodingExists(encoding) ? encoding : 'latin1';
  const read = (part: Buffer): string => iconv.decode(part, known, { stripBOM: false });

  const text = read(body);
  const isLossless = known === 'UTF-8' ? isUtf8(body) : iconv.encode(text, known).equals(body);
  // Bytes that are wrong for the encoding would be lost in decoding, so then each byte stands for itself.
  return {
    text: isLossless ? text : body.toString('latin1'),
    encoding,
    encode: (edited) => Buffer.concat([mark, iconv.encode(edited, isLossless ? known : 'latin1')]),
    asRead: (part) => (isLossless ? part : read(Buffer.from(part, 'latin1'))),
  };
}

/** `declared` is the charset of its HTTP header. */
export const decodePage = (bytes: Buffer, declared?: string): Decoded =>
  decodeAs(
    bytes,
    sniffHtml(bytes, {
      transportLayerEncodingLabel: declared,
      defaultEncoding: isUtf8(bytes) ? 'UTF-8' : DEFAULT_LEGACY_ENCODING,
    }),
  );

/** A script that is not UTF-8 is taken to be in the encoding of the site's pages. */
export const decodeScript = (bytes: Buffer, legacyEncoding = DEFAULT_LEGACY_ENCODING): Decoded =>
  decodeAs(bytes, isUtf8(bytes) ? 'UTF-8' : legacyEncoding);
