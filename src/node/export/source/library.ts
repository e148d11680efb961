// A project's files as code: which of them may send a message, and which one an import or a global name leads to.
import { dirname, resolve } from 'node:path';
import type { Program } from 'acorn';
import { VENDORS } from '../../../shared/addons.js';
import { UserError } from '../../engine/errors.js';
import { toPosix } from '../../engine/paths.js';
import { fileNear } from '../../hosts/bundler/resolve.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import { ADDON_OF_GLOBAL } from '../../rewrite/scan/addons.js';
import { mentionsAny } from '../../rewrite/scan/index.js';
import { Unreadable } from '../../rewrite/scan/parse.js';
import { parseBlock } from '../../rewrite/scan/sources.js';
import { looksLikeLibrary } from '../../rewrite/vendor.js';
import { aboutUnreadCall, blocksOf, callsInMarkup, type ProjectFile } from './blocks.js';
import { type Candidate, candidatesIn } from './helpers.js';

const OUR_NAMES = [...ADDON_OF_GLOBAL.keys(), ...VENDORS.map(({ name }) => name)];
const SENDS = new RegExp(
  `\\b(${[...ADDON_OF_GLOBAL.keys()].join('|')})\\b|\\bhooks\\b\\W{1,4}(${VENDORS.map(({ name }) => name).join('|')})\\b`,
);
const USES_HOOKS = /(?<!wp\.)\bhooks\W{1,3}(add[A-Z]|configure|use\b)|=\s*(window\.)?hooks\b|['"]sitehooks['"]/;
const DECLARED = /(?:^|[;>])[ \t]{0,8}(?:var|let|const|function|class)\s+([\w$]+)|\bwindow\.([\w$]+)\s*=(?!=)/gm;

export class Library {
  readonly warnings = new Set<string>();
  /** Our own names, and those of the site's functions that hand their arguments on to one of them. */
  private senders: ReadonlySet<string> = new Set(OUR_NAMES);
  private readonly parsed = new Map<ProjectFile, Program[]>();
  private readonly candidates = new Map<ProjectFile, Candidate[]>();
  /** Those that are no library's, and not minified. */
  private readonly own: Set<ProjectFile>;
  private readonly byGlobal: Map<string, ProjectFile[]>;

  constructor(private readonly files: ProjectFile[]) {
    this.own = new Set(files.filter(({ text, isHookFile }) => isHookFile || !looksLikeLibrary(text)));
    const classic = [...this.own].filter(({ text }) => !/^(import|export)\s/m.test(text) || text.includes('window.'));
    this.byGlobal = groupBy(
      classic,
      ({ text }) => new Set(Array.from(text.matchAll(DECLARED), ([, name, onWindow]) => (name ?? onWindow) as string)),
    );
  }

  /** The files to start from. Any other is read only if one of these leads to it. */
  starts(): ProjectFile[] {
    const chosen = new Set(this.files.filter((file) => this.mustBeRead(file)));
    for (let fresh = this.newHelpersIn(chosen); fresh.size; fresh = this.newHelpersIn(chosen)) {
      this.senders = new Set([...this.senders, ...fresh]);
      for (const file of this.own) if (!chosen.has(file) && mentionsAny(file.text, fresh)) chosen.add(file);
    }
    return this.files.filter((file) => chosen.has(file));
  }

  maySend(code: string): boolean {
    return mentionsAny(code, this.senders);
  }

  /** Its scripts, and the calls in its markup, as in `onclick`. */
  programsOf(file: ProjectFile): Program[] {
    const inMarkup = callsInMarkup(file, this.senders).flatMap(({ line, program }) => {
      if (!program) this.warnings.add(aboutUnreadCall(file.label, line));
      return program ?? [];
    });
    return [...this.scriptsOf(file), ...inMarkup];
  }

  declaring(name: string): ProjectFile[] {
    return this.byGlobal.get(name) ?? [];
  }

  /** Only a bundler knows its aliases. One such as `@/events` is taken to mean the one file whose path ends so. */
  imported(specifier: string, importer: ProjectFile): ProjectFile | undefined {
    const rest = /^(?:[@~$#][^/]*\/|\/|(?=src\/))(.+)/.exec(specifier)?.[1];
    const folders = rest ? new Set(this.files.flatMap(({ source }) => folderAhead(source, rest))) : [];
    const paths = specifier.startsWith('.')
      ? [resolve(dirname(importer.source), specifier)]
      : Array.from(folders, (folder) => resolve(folder, rest as string));
    const [found, ...others] = new Set(paths.flatMap((path) => fileNear(path) ?? []));
    return others.length ? undefined : this.files.find(({ source }) => source === found);
  }

  private mustBeRead(file: ProjectFile): boolean {
    return file.isHookFile || SENDS.test(file.text) || (USES_HOOKS.test(file.text) && this.own.has(file));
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

  private onUnreadable({ label, isHookFile, isTemplate }: ProjectFile, code: string, { message }: Unreadable): void {
    if (isHookFile && !isTemplate) throw new UserError(`${label} ${message}. Mend it, then run the command again.`);
    if (this.maySend(code)) this.warnings.add(`A script in ${label} ${message}, so its events are left out.`);
  }

  private newHelpersIn(files: Set<ProjectFile>): Set<string> {
    const candidates = [...files]
      .filter((file) => this.own.has(file))
      .flatMap((file) => this.candidatesOf(file).filter(([name]) => !this.senders.has(name)));
    return new Set(candidates.filter(([, code]) => this.maySend(code)).map(([name]) => name));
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
