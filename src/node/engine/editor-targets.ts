// Keeps the names that an editor offers as targets in step with the site. It writes only where `init` has made their folder.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitName } from '../../shared/names.js';
import { isMadeUp } from '../rewrite/match/likeness.js';
import { type Plan, planExposure } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import { tryScript } from '../rewrite/scan/try-script.js';
import {
  EDITOR_HEADER,
  folderHaving,
  hasOurPackage,
  TARGETS_FILE,
  TYPES_FILE,
  TYPES_FROM_PACKAGE,
} from './editor-files.js';
import type { Edition } from './seam.js';

/** Each name's file. */
export type Targets = Map<string, string>;

const ENTRY = /^ {4}(".*");$/gm;

/** The site's own functions that can be hooked, and the names that it gives to `hooks.expose` or fires as events. */
export function targetsOf({ catalogue, refusalOf }: Plan): Targets {
  const isOffered = ({ isVendor, files: [file = ''] }: Script): boolean => !isVendor && !/-hooks\.js$/i.test(file);
  const functions = catalogue
    .all()
    .filter((each) => isOffered(each.script) && each.definition.isFunction && !refusalOf(each))
    .map((each) => [catalogue.nameOf(each), each.script] as const)
    // A minifier's name moves when the site is next bundled.
    .filter(([name, { isMinified }]) => !(isMinified && splitName(name).path.split('.').some(isMadeUp)));
  const provided = catalogue.scripts.flatMap((script) =>
    script.scan.provided.map(({ name }) => [name, script] as const),
  );
  return new Map([...provided, ...functions].map(([name, { files }]) => [name, files[0] as string]));
}

export function targetsText(targets: Targets): string {
  const quoted = (text: string): string =>
    JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
  const entries = Array.from(targets, ([name, file]) => `    ${quoted(name)}: ${quoted(file)};\n`).sort();
  return `${EDITOR_HEADER}export {};\n// prettier-ignore\ndeclare global {\n  interface SitehooksTargets {\n${entries.join('')}  }\n}\n`;
}

function targetsIn(text: string): [name: string, file: string][] {
  try {
    return Object.entries(JSON.parse(`{${Array.from(text.matchAll(ENTRY), ([, entry]) => entry)}}`));
  } catch {
    return []; // It has been edited, and is written afresh.
  }
}

const textAt = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** A file that is written with no change would still wake whatever watches the project. */
function writeIfNew(path: string, text: string): void {
  if (textAt(path) !== text) writeFileSync(path, text);
}

type IsKept = (name: string, file: string, project: string) => boolean;

function refresh(folder: string, targetsNow: () => Targets, isKept: IsKept): void {
  const project = folderHaving(TYPES_FILE, folder) ?? folderHaving(TYPES_FILE, '.');
  if (!project) return;
  try {
    const path = join(project, TARGETS_FILE);
    const kept = targetsIn(textAt(path)).filter(([name, file]) => isKept(name, file, project));
    writeIfNew(path, targetsText(new Map([...targetsNow(), ...kept])));
    if (hasOurPackage(project)) writeIfNew(join(project, TYPES_FILE), TYPES_FROM_PACKAGE);
  } catch (error) {
    // A project that cannot be written to is not being edited either, and the command's own work must go on.
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
  }
}

const refreshed = new WeakSet<Edition>();

/** For an edition that has read every function. `folder` is the site's or the project's. */
export function refreshTargets(edition: Edition, folder = '.'): void {
  if (refreshed.has(edition)) return;
  refreshed.add(edition);
  const { site, plan } = edition;
  const inSight = new Set(plan.catalogue.scripts.flatMap(({ files }) => files));
  // Another page has other scripts, and another of a bundler's builds has other modules.
  const isKept: IsKept = (name, file, project) => {
    if (!site.isPartial) return !!site.isBundled && !inSight.has(file) && existsSync(join(project, file));
    const { found, tie = found } = plan.catalogue.find(name);
    return !inSight.has(file) || tie.length > 0;
  };
  refresh(folder, () => targetsOf(plan), isKept);
}

/** A build has kept only the hooked functions, so the site's own scripts are read again. Source maps are not. */
export function refreshTargetsAfterBuild({ site, plan }: Edition, folder: string): void {
  const own = plan.catalogue.scripts.filter(({ isVendor, readCode }) => !isVendor && readCode);
  const readAgain = (script: Script): Script | [] => {
    const scan = tryScript(script.readCode?.() ?? '', script.scan.isModule || undefined);
    return scan ? { ...script, scan, originals: undefined } : [];
  };
  const inSight = new Set(own.flatMap(({ files }) => files));
  const hasMaps = [...site.files.keys()].some((path) => path.endsWith('.js.map'));
  refresh(
    folder,
    () => targetsOf(planExposure(own.flatMap(readAgain), {})),
    (_, file) => hasMaps && !inSight.has(file),
  );
}
