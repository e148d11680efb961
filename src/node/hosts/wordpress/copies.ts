// The changed copies of a WordPress's scripts. Each has its original's path, under our folder.
import { posix } from 'node:path';
import { decodeScript } from '../../engine/encoding.js';
import { isHookFile } from '../../engine/files.js';
import { asUrl } from '../../engine/links.js';
import { withInlineMapMended } from '../../engine/rewrite-scripts.js';
import type { SiteFile } from '../../engine/seam.js';
import { findMap } from '../../engine/source-maps.js';
import { versionOf } from '../../rewrite/html/digest.js';
import { withInsertions } from '../../rewrite/insertions.js';
import { findMapUrl } from '../../rewrite/maps/map-url.js';
import { damageIn } from '../../rewrite/maps/read-map.js';
import { relocate } from '../../rewrite/relocate.js';
import { shiftMap } from '../../rewrite/shift-map.js';
import { applySplices } from '../../rewrite/splice.js';
import { withoutQueryOrHash } from '../../rewrite/urls.js';
import type { WordPressEdition } from './index.js';
import { BUILT_FOLDER } from './install.js';

export interface Copy {
  readonly original: SiteFile;
  readonly bytes: Buffer;
  /** Its source map, which goes beside it. */
  readonly map: string | undefined;
  /** For its URL. */
  readonly version: string;
  readonly isModule: boolean;
  /** It imports another copy or is imported by one, so a page gets all such copies or none. */
  readonly isLinked: boolean;
}

const inQuotes = (path: string): string => asUrl(path).replaceAll("'", '%27');

/** `linked` has the copies that import each other, with the one version that they share. */
export function copyOf(original: SiteFile, edition: WordPressEdition, linked = new Map<string, string>()): Copy {
  const { path } = original;
  const folder = posix.dirname(path);
  const { text, encode } = decodeScript(edition.render(original) ?? original.read());
  const name = inQuotes(posix.basename(path));
  const { insertions, isModule } = relocate(text, {
    name,
    wayBack: `${inQuotes(posix.relative(`/${BUILT_FOLDER}/${folder}`, `/${folder}`))}/`,
    versionOfCopy: (specifier) => linked.get(posix.join(folder, withoutQueryOrHash(specifier))),
  });

  let code = withInsertions(text, insertions).toString();
  let map: string | undefined;
  const mend = (json: string): string => shiftMap(json, text, [], insertions);
  const found = findMap(text, original, edition.site);
  if (found && !damageIn(found.json)) {
    const url = findMapUrl(code);
    if (!found.file) code = withInlineMapMended({ code, mend });
    else if (url) code = applySplices(code, [{ ...url, text: `${name}.map` }]);
    map = found.file && mend(String(edition.render(found.file) ?? found.json));
  }
  const bytes = encode(code);
  return { original, bytes, map, isModule, isLinked: linked.has(path), version: linked.get(path) ?? versionOf(bytes) };
}

/** Of each script that the plan changes and pages may get from us, and of the modules that import those. */
export function copiesOf(edition: WordPressEdition): Copy[] {
  const { site, unreadFiles } = edition;
  const { files, loading } = site;
  const changed = [...files.values()].filter(
    (file) =>
      file.kind === 'script' &&
      !isHookFile(site, file) &&
      edition.render(file) &&
      !loading.bypassOf(file.path)?.isCertain,
  );
  const chains = changed.map(({ path }) =>
    loading
      .withImporters(path)
      .flatMap((each) => files.get(each) ?? [])
      .filter(({ label }) => !unreadFiles.includes(label)),
  );
  const modules = [...new Set(chains.filter(({ length }) => length > 1).flat())];
  const version = versionOf(Buffer.concat(modules.map((file) => edition.render(file) ?? file.read())));
  const linked = new Map(modules.map(({ path }) => [path, version]));
  return [...new Set(chains.flat())].map((file) => copyOf(file, edition, linked));
}
