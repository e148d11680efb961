// What a build tells the plugin, which is hooks/sitehooks.php.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { pathFrom } from '../../engine/paths.js';
import { outlinePage } from '../../rewrite/html/outline.js';
import { isBuiltTag } from '../../rewrite/html/scripts.js';
import type { Copy } from './copies.js';
import type { WordPressEdition } from './index.js';
import { FORMAT, type WordPress } from './install.js';
import { packageOf } from './packages.js';

interface PrintedTag {
  /** A `src` starts at our folder of built files. */
  readonly attributes: Record<string, string>;
  readonly code: string;
}

export interface Manifest {
  readonly format: number;
  /** From the WordPress root. */
  readonly hooksFolder: string;
  /** The fingerprint of each, by its name. */
  readonly hookFiles: Record<string, string>;
  readonly head: PrintedTag[];
  readonly footer: PrintedTag[];
  /** By the original's path in wp-content. `original` and `copy` are fingerprints. */
  readonly copies: Record<
    string,
    Pick<Copy, 'version' | 'isModule' | 'isLinked'> & Record<'original' | 'copy', string>
  >;
  /** For each hooked name, the themes and plugins that define it. Only WordPress knows whether one is active. */
  readonly definedIn: Record<string, string[]>;
}

/** Git and FTP may change line ends on the way to the server, which changes nothing for a browser. */
const fingerprintOf = (bytes: Buffer): string =>
  createHash('sha256').update(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1').digest('hex');

function tagsIn(page: string): Pick<Manifest, 'head' | 'footer'> {
  const { tags, bodyStart = 0 } = outlinePage(page);
  const ours = (isInBody: boolean): PrintedTag[] =>
    tags
      .filter((tag) => isBuiltTag(tag) && tag.start > bodyStart === isInBody)
      .map(({ attributes, content }) => ({ attributes, code: page.slice(content.start, content.end) }));
  return { head: ours(false), footer: ours(true) };
}

function definersIn({ plan, site }: WordPressEdition): Manifest['definedIn'] {
  const pathByLabel = new Map(Array.from(site.files.values(), ({ label, path }) => [label, path]));
  const entries = plan.judged.flatMap(({ use, script: holder, verdict }) => {
    const labels = verdict.definitions.flatMap(({ script }) =>
      (script.isOriginal
        ? plan.catalogue.scripts.filter(({ originals }) => originals?.includes(script))
        : [script]
      ).flatMap(({ files }) => files),
    );
    const packages = [...new Set(labels.map((label) => packageOf(pathByLabel.get(label) ?? '')))];
    const isInHookFile = Object.values(site.hookFiles).some(({ label }) => holder.files.includes(label));
    return isInHookFile && packages.length ? [[use.name, packages]] : [];
  });
  return Object.fromEntries(entries);
}

/** `page` is the site's one page, with our tags. */
export function manifestOf({ root }: WordPress, edition: WordPressEdition, page: string, copies: Copy[]): Manifest {
  const { hooksFolder, hookFiles } = edition.site;
  return {
    format: FORMAT,
    hooksFolder: pathFrom(root, hooksFolder) || '.',
    hookFiles: Object.fromEntries(
      Object.values(hookFiles).map((file) => [basename(file.source), fingerprintOf(file.read())]),
    ),
    ...tagsIn(page),
    copies: Object.fromEntries(
      copies.map(({ original, bytes, version, isModule, isLinked }) => [
        original.path,
        { original: fingerprintOf(original.read()), copy: fingerprintOf(bytes), version, isModule, isLinked },
      ]),
    ),
    definedIn: definersIn(edition),
  };
}
