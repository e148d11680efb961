// Pages that must stay exactly as they are.
import type { Outline } from './outline.js';

/** The files by which Google, Yandex, Baidu, Naver, Mail.ru and Pinterest check who owns a site. */
const VERIFICATION_FILE =
  /(^|\/)(google[\da-f]{16}|yandex_[\da-f]{16}|baidu_verify_[\w-]+|naver[\da-f]{32}|(wmail_|mailru-(verification|domain))\w+|pinterest-[\da-f]{5})\.html?$/i;

/** Says what kind of page it is, if it is one that may have no script of ours. */
export function untouchableKind(path: string, { isAmp }: Outline): string | undefined {
  if (isAmp) return 'AMP page';
  return VERIFICATION_FILE.test(path) ? 'verification page' : undefined;
}
