// How a page names a file that we give it.
import { isAscii } from 'node:buffer';
import { posix } from 'node:path';
import { digest, versionOf } from '../rewrite/html/digest.js';
import type { ScriptFile } from '../rewrite/html/payload.js';
import { OWN_FOLDER } from './assets.js';
import { decodeScript } from './encoding.js';
import type { Settings, SiteFile } from './seam.js';
import type { Survey } from './survey.js';

export interface Recipient {
  readonly path: string;
  readonly encoding: string;
  /** The add-ons that the page's own scripts may use while it is parsed. */
  readonly usedEarly: string[];
  /** The copy of addons.js that its include or snippet loads. */
  readonly ownAddons: SiteFile | undefined;
  /** The add-ons that its head loads. */
  readonly addons: string[];
  /** Its include or snippet names a post-hooks.js that is not the site's hook file. */
  readonly hasOtherPostHooks: boolean;
}

export type Link = (page: Recipient) => ScriptFile;
export type Linker = (path: string, bytes: Buffer, version?: string) => Link;

/** A host serves such a page in place of any missing one, so a relative URL in it could start anywhere. */
export const answersAnywhere = (page: string): boolean =>
  /(^|\/)(200|40[34]|410|50[\dx])(\/index)?\.html?$/i.test(page);

export const ownPath = (name: string): string => `${OWN_FOLDER}/${name}.js`;
export const asUrl = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

export function linkerFor({ legacyEncoding, impliedBase = '/' }: Survey, { base }: Settings): Linker {
  return (path, bytes, version = versionOf(bytes)) => {
    const charset = isAscii(bytes) ? undefined : decodeScript(bytes, legacyEncoding).encoding;
    const facts = { path, digest: digest(bytes), version };
    return ({ path: page, encoding }) => {
      const prefix = base ?? (answersAnywhere(page) ? impliedBase : '');
      const steps = prefix ? path : posix.relative(posix.dirname(`/${page}`), `/${path}`);
      // A script is read in its page's encoding unless its tag names one, and even ASCII is not the same in UTF-16.
      const named = charset ?? (encoding.startsWith('UTF-16') ? 'UTF-8' : undefined);
      return { ...facts, charset: named, url: `${prefix}${asUrl(steps)}?v=${version}` };
    };
  };
}
