// A folder of finished pages, as a host.
import { createEngine } from '../../engine/engine.js';
import { requireFolder } from '../../engine/paths.js';
import type { Engine, Host, Options } from '../../engine/seam.js';
import { resolveSettings } from '../../engine/settings.js';
import type { JekyllConfig } from '../jekyll/config.js';
import { jekyllBehind, optionsOfJekyll } from '../jekyll/index.js';
import { type FolderEdition, type ReadingRules, readSite } from './site.js';

export interface Folder {
  readonly root: string;
  readonly engine: Engine;
  /** The config of the Jekyll site that made it, if one did. */
  readonly jekyll: JekyllConfig | undefined;
  edition(): FolderEdition;
}

export function openFolder(folder: string, options: Options, host: Omit<Host, 'site'> & ReadingRules = {}): Folder {
  const root = requireFolder(folder, 'site');
  const { config: jekyll, warnings } = jekyllBehind(root);
  const settings = resolveSettings(options, optionsOfJekyll(jekyll));
  const engine = createEngine(settings, {
    ...host,
    site() {
      const site = readSite(root, settings, host);
      return { ...site, warnings: [...warnings, ...(site.warnings ?? [])] };
    },
  });
  return { root, engine, jekyll, edition: () => engine.edition() as FolderEdition };
}
