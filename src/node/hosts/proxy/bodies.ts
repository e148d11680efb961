// Reads the body of a page or a script that is to be rewritten.
import type { IncomingMessage } from 'node:http';
import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { MAX_SCRIPT_BYTES } from '../../rewrite/scan/parse.js';

const DECODERS = new Map([
  ['gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
]);

/** The site may use only those of the browser's encodings that we can undo. */
export const narrowEncodings = (accepted = ''): string =>
  accepted
    .split(/\s*,\s*/)
    .filter((each) => DECODERS.has(each.split(';')[0] ?? ''))
    .join(', ') || 'identity';

export interface Body {
  /** As far as it was read. The rest is still in the stream. */
  readonly raw: Buffer;
  /** Left out for a body that is too large, or cannot be decoded. */
  readonly decoded?: Buffer | undefined;
}

function decode(raw: Buffer, encoding = 'identity'): Buffer | undefined {
  try {
    return encoding === 'identity' ? raw : DECODERS.get(encoding)?.(raw, { maxOutputLength: MAX_SCRIPT_BYTES });
  } catch {
    return undefined;
  }
}

export async function readBody(message: IncomingMessage): Promise<Body> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of message.iterator({ destroyOnReturn: false })) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_SCRIPT_BYTES) return { raw: Buffer.concat(chunks) };
  }
  const raw = Buffer.concat(chunks);
  return { raw, decoded: decode(raw, message.headers['content-encoding']?.toLowerCase()) };
}
