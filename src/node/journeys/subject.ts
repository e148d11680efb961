// The site under test: a folder that we build and serve, or an address. Only this file knows of the build.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { HookFacts } from '../../shared/probe.js';
import { asAddress } from '../dev/http.js';
import { UserError } from '../engine/errors.js';
import { pathFrom, requireFolder } from '../engine/paths.js';
import type { Options } from '../engine/seam.js';
import { buildFolder } from '../hosts/folder/build.js';
import type { FolderSite } from '../hosts/folder/site.js';
import { baseOfJekyll, jekyllBehind } from '../hosts/jekyll/index.js';
import { refuseWordPress } from '../hosts/wordpress/install.js';
import { type Served, serveFolder } from './serve.js';

export interface SubjectOptions extends Options {
  readonly spa?: boolean | undefined;
}

/** `muted` is the built site with no hook running, for a site whose own code needs `hooks`. */
export type Version = 'built' | 'original' | 'muted';

export interface Subject {
  readonly isFolder: boolean;
  readonly warnings: string[];
  /** The hooks that the source shows, of which some may be on pages that no journey opens. */
  readonly knownHooks: HookFacts[];
  /** The page to open where there is no journey. */
  readonly startPage: string;
  serve(version: Version): Promise<Served>;
  /** Gives the file and line that the user knows, for a place in a stack. */
  locate(place: string): string;
  close(): void;
}

/** Without the origin, the base and the query. An inlined file's place has none of them. */
const pathIn = (place: string, base: string): string =>
  place
    .replace(/^https?:\/\/[^/]+/, '')
    .replace(/\?[^:]*/, '')
    .replace(base, '/')
    .replace(/^\//, '');

function atAddress(address: string): Subject {
  if (!URL.canParse(address)) throw new UserError(`${address} is not a valid address. Check it.`);
  const start = new URL(address);
  return {
    isFolder: false,
    warnings: [],
    knownHooks: [],
    startPage: start.href,
    serve: async () => ({ start, close() {} }),
    locate: (place) => pathIn(place, '/'),
    close() {},
  };
}

async function inFolder(folder: string, options: SubjectOptions): Promise<Subject> {
  const root = requireFolder(folder, 'site');
  refuseWordPress(folder, 'test');
  const built = mkdtempSync(join(tmpdir(), 'sitehooks-build-'));
  const close = (): void => rmSync(built, { recursive: true, force: true });
  // Also after Ctrl+C, or a build that fails.
  process.once('exit', close);
  const { edition, findings, warnings } = await buildFolder(folder, { ...options, out: built, inPlace: false });

  const { spa, base = edition.impliedBase ?? baseOfJekyll(jekyllBehind(root).config) ?? '/' } = options;
  const { files, hookFiles } = edition.site as FolderSite;
  const pages = [...files.values()].filter(({ kind }) => kind === 'page').map(({ path }) => path);
  const [firstPage] = pages.sort((a, b) => a.length - b.length);
  if (!firstPage) throw new UserError(`${folder} has no HTML page. Give the folder that you publish, or its address.`);
  return {
    isFolder: true,
    warnings,
    knownHooks: findings.hooks.map(({ target, file, line }) => ({
      kind: 'never added',
      target,
      place: `${file}:${line}`,
    })),
    startPage: files.has('index.html') ? base : base + encodeURI(firstPage),
    serve: (version) =>
      serveFolder(version === 'original' ? root : built, { base, spa, emptiesHookFiles: version !== 'built' }),
    locate(place) {
      const [, path = '', line = ''] = /^(.*?)(:\d+)?$/s.exec(pathIn(place, base)) ?? [];
      const file = Object.values(hookFiles).find((each) => basename(each.path) === basename(path));
      const source = file?.source ?? join(root, path.replace(/(?<=^|\/)$/, 'index.html'));
      return pathFrom('.', source) + line;
    },
    close,
  };
}

export async function openSubject(given: string, options: SubjectOptions): Promise<Subject> {
  const address = asAddress(given);
  return address ? atAddress(address) : inFolder(given, options);
}
