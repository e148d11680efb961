// A project's files as code: which of them may send a message, and which one an import or a global name leads to.
import { dirname, resolve } from 'node:path';
import type { Program } from 'acorn';
import { VENDORS } from '../../../shared/addons.js';
import { UserError } from '../../engine/errors.js';
import { isScript } from '../../engine/files.js';
import { toPosix } from '../../engine/paths.js';
import { fileNear } from '../../hosts/bundler/resolve.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import { ADDON_OF_GLOBAL } from '../../rewrite/scan/addons.js';
import { Unreadable } from '../../rewrite/scan/parse.js';
import { parseBlock } from '../../rewrite/scan/sources.js';
import { looksLikeLibrary } from '../../rewrite/vendor.js';
import { blocksOf, callsAlone, callsInMarkup, type ProjectFile } from './blocks.js';
import { type Candidate, candidatesIn, isCalledAsGlobal, patternOf } from './helpers.js';

/** A longer script is most likely a compiler's work, and takes long to follow. */
const MAX_BUNDLE_LENGTH = 200_000;
/** A helper of a helper is known only by its name, so each step takes in more code that has nothing to do with it. */
const MAX_HELPER_STEPS = 3;

const OUR_NAMES: ReadonlySet<string> = new Set([...ADDON_OF_GLOBAL.keys(), ...VENDORS.map(({ name }) => name)]);
const OURS = Array.from(OUR_NAMES, (name) => ({ name, isGlobal: false }));
const WAYS_TO_SEND = VENDORS.flatMap(({ name, sendMethod }) => [
  `hooks\\W{1,4}${name}`,
  `${name}[\\s?.]+(track|${sendMethod})`,
]);
const SENDS = new RegExp(`\\b(${[...ADDON_OF_GLOBAL.keys(), ...WAYS_TO_SEND].join('|')})\\b`);
const USES_HOOKS = /(?<!wp\.)\bhooks\W{1,3}(add[A-Z]|configure|use\b)|=\s*(window\.)?hooks\b|['"]sitehooks['"]/;
const DECLARED = /(?:^|[;>])[ \t]{0,8}(?:var|let|const|function|class)\s+([\w$]+)|\bwindow\.([\w$]+)\s*=(?!=)/gm;
/** A statement that assigns to a variable, or anything that adds to what it holds. */
const WRITTEN = [
  /(?:^|[;>{])[ \t]{0,8}([\w$]+)\s*=(?![=>])/gm,
  /(?<![\w$.])(?:window\.)?([\w$]+)(?:\.[\w$]+|\[[^\][\n]*\])+(?:\s*[?|]{0,2}=(?!=)|(?<=\.push)\()/g,
  /\.(?:assign|extend)\(\s*(?:window\.)?([\w$]+)/g,
];

const namesIn = (text: string, ...patterns: RegExp[]): Set<string> =>
  new Set(patterns.flatMap((each) => Array.from(text.matchAll(each), ([, name, other]) => (name ?? other) as string)));

const aboutUnreadCall = (label: string, line: number): string =>
  `The call at ${label}:${line} cannot be read, so its event is known only if a journey sends it. Move it to a script.`;

const isOwn = ({ source, text, isHookFile }: ProjectFile): boolean =>
  isHookFile ||
  !isScript(source) ||
  (!looksLikeLibrary(text) && (text.length <= MAX_BUNDLE_LENGTH || SENDS.test(text)));

export class Library {
  readonly warnings = new Set<string>();
  private readonly helpers: Candidate[] = [];
  /** Matches our own names, and the helpers'. */
  private sender = patternOf(OURS);
  private readonly parsed = new Map<ProjectFile, Program[]>();
  private readonly candidates = new Map<ProjectFile, Candidate[]>();
  /** Those that are no library's, and not minified. */
  private readonly own: Set<ProjectFile>;
  private readonly byGlobal: Map<string, ProjectFile[]>;
  private readonly byWritten: Map<string, ProjectFile[]>;

  constructor(private readonly files: ProjectFile[]) {
    this.own = new Set(files.filter(isOwn));
    const classic = [...this.own].filter(({ text }) => !/^(import|export)\s/m.test(text) || text.includes('window.'));
    this.byGlobal = groupBy(classic, ({ text }) => namesIn(text, DECLARED));
    this.byWritten = groupBy([...this.own], ({ text }) => namesIn(text, ...WRITTEN));
  }

  /** The files to start from. Any other is read only if one of these leads to it. */
  starts(): ProjectFile[] {
    const chosen = new Set(this.files.filter((file) => this.mustBeRead(file)));
    for (let step = 0; step < MAX_HELPER_STEPS; step++) {
      const fresh = this.newHelpersIn(chosen);
      if (!fresh.length) break;
      this.helpers.push(...fresh);
      this.sender = patternOf([...OURS, ...this.helpers]);
      for (const file of this.files.filter((each) => !chosen.has(each) && this.maySend(each.text)))
        if (this.own.has(file) || fresh.some(({ name }) => isCalledAsGlobal(name, file.text))) chosen.add(file);
    }
    return this.files.filter((file) => chosen.has(file));
  }

  /** Whether a call along this path may be a helper's. */
  mayBeHelper(path: readonly string[]): boolean {
    return this.helpers.some(({ name, isGlobal }) => name === path.at(-1) && (!isGlobal || path.length === 1));
  }

  maySend(code: string): boolean {
    return this.sender.test(code);
  }

  /** Its scripts, and the calls in its markup, as in `onclick`. */
  programsOf(file: ProjectFile): Program[] {
    const senders = new Set([...OUR_NAMES, ...this.helpers.map(({ name }) => name)]);
    const isFollowed = this.own.has(file) || (file.text.length <= MAX_BUNDLE_LENGTH && SENDS.test(file.text));
    const calls = isFollowed ? callsInMarkup(file, senders, OUR_NAMES) : callsAlone(file, senders);
    for (const { line, program } of calls) if (!program) this.warnings.add(aboutUnreadCall(file.label, line));
    return [...(isFollowed ? this.scriptsOf(file) : []), ...calls.flatMap(({ program }) => program ?? [])];
  }

  declaring(name: string): ProjectFile[] {
    return this.byGlobal.get(name) ?? [];
  }

  writingTo(name: string): ProjectFile[] {
    return this.byWritten.get(name) ?? [];
  }

  /** Only a bundler knows its aliases, so `@/events` or `lib/events` is taken for the one file whose path ends so. */
  imported(specifier: string, importer: ProjectFile): ProjectFile | undefined {
    const rest = /^(?:[@~$#][^/]*\/|\/|(?=\w[^/]*\/))(.+)/.exec(specifier)?.[1];
    const folders = rest ? new Set(this.files.flatMap(({ source }) => folderAhead(source, rest))) : [];
    const paths = specifier.startsWith('.')
      ? [resolve(dirname(importer.source), specifier)]
      : Array.from(folders, (folder) => resolve(folder, rest as string));
    const [found, ...others] = new Set(paths.flatMap((path) => fileNear(path) ?? []));
    return others.length ? undefined : this.files.find(({ source }) => source === found);
  }

  private mustBeRead(file: ProjectFile): boolean {
    const { isHookFile, text, template = text } = file;
    return isHookFile || SENDS.test(template) || (USES_HOOKS.test(text) && this.own.has(file));
  }

  private scriptsOf(file: ProjectFile): Program[] {
    const programs =
      this.parsed.get(file) ??
      blocksOf(file).flatMap((block) => {
        try {
          return parseBlock(block);
        } catch (error) {
          if (!(error instanceof Unreadable)) throw error;
          this.onUnreadable(file, block.code, error);
          return [];
        }
      });
    this.parsed.set(file, programs);
    return programs;
  }

  private onUnreadable({ label, isHookFile, template }: ProjectFile, code: string, { message }: Unreadable): void {
    if (isHookFile && !template) throw new UserError(`${label} ${message}. Mend it, then run the command again.`);
    if (this.maySend(code)) this.warnings.add(`A script in ${label} ${message}, so its events are left out.`);
  }

  private newHelpersIn(files: Set<ProjectFile>): Candidate[] {
    const candidates = [...files].filter((file) => this.own.has(file)).flatMap((file) => this.candidatesOf(file));
    return candidates.filter(
      (each) => !this.helpers.includes(each) && !OUR_NAMES.has(each.name) && this.maySend(each.code),
    );
  }

  private candidatesOf(file: ProjectFile): Candidate[] {
    const found = this.candidates.get(file) ?? this.scriptsOf(file).flatMap((program) => candidatesIn(program, file));
    this.candidates.set(file, found);
    return found;
  }
}

/** The folder from which `rest` may lead to this file. */
function folderAhead(source: string, rest: string): string[] {
  const at = toPosix(source).lastIndexOf(`/${rest.replace(/\.[cm]?jsx?$/, '')}`);
  return at < 0 ? [] : [source.slice(0, at)];
}
