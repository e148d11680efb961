// Turns a hook file into an inline script.
import { inlineDigest } from '../rewrite/html/digest.js';
import type { InlineScript } from '../rewrite/html/payload.js';
import { toInline } from '../rewrite/inline.js';
import type { Decoded } from './encoding.js';

/** The loader hears nothing when an inline script has run, so a hook file takes its own tag out of the document. */
export const LEAVE_DOCUMENT = '\n;document.currentScript.remove();';

const REPLACEMENT = '\ufffd';

export interface InlinedHooks {
  /** Left out where only the file itself has the right meaning. */
  readonly inline?: InlineScript | undefined;
  readonly warning?: string | undefined;
}

/** `text` is the whole of `file`, or a part of it. `url` names it in a stack. */
export function inlineHooks(text: string, file: Decoded, url: string): InlinedHooks {
  // A browser's decoder gives no lone surrogate.
  const read = file.asRead(text).replace(/\p{Surrogate}/gu, REPLACEMENT);
  // Decoders differ on the bytes that a legacy encoding leaves out.
  const isMisread = !file.encoding.startsWith('UTF') && read.includes(REPLACEMENT);
  const { code, obstacle } = isMisread ? { obstacle: `it has bytes that are not ${file.encoding}` } : toInline(read);
  if (code === undefined) {
    const remedy =
      'It gets a tag as a file, which holds up the first paint. To avoid that, move that code to another script';
    return { warning: `${url} is not inlined, since ${obstacle}. ${remedy}.` };
  }
  const whole = `${code}${LEAVE_DOCUMENT}\n//# sourceURL=${url}`;
  return { inline: { code: whole, digest: inlineDigest(whole) } };
}
