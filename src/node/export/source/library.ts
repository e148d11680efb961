// A project's files as code: which of them may send a message, and which one an import or a global name leads to.
import { basename, dirname, extname, resolve } from 'node:path';
import type { AnyNode, Program } from 'acorn';
import { VENDORS } from '../../../shared/addons.js';
import { UserError } from '../../engine/errors.js';
import { toPosix } from '../../engine/paths.js';
import { fileNear } from '../../hosts/bundler/resolve.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import { ADDON_OF_GLOBAL } from '../../rewrite/scan/addons.js';
import { mentionsAny } from '../../rewrite/scan/index.js';
import { Unreadable } from '../../rewrite/scan/parse.js';
import { parseBlock } from '../../rewrite/scan/sources.js';
import { nodesIn, pathOf } from '../../rewrite/scan/syntax.js';
import { looksLikeLibrary } from '../../rewrite/vendor.js';
import type { ProjectFile } from '../project.js';
import { blocksOf, callsInMarkup } from './blocks.js';

const OUR_NAMES = [...ADDON_OF_GLOBAL.keys(), ...VENDORS.map(({ name }) => name)];
const SENDS = new RegExp(
  `\\b(${[...ADDON_OF_GLOBAL.keys()].join('|')})\\b|\\bhooks\\b\\W{1,4}(${VENDORS.map(({ name }) => name).join('|')})\\b`,
);
const USES_HOOKS = /\bhooks\W{1,3}(add[A-Z]|configure|use\b)|=\s*(window\.)?hooks\b|['"]sitehooks['"]/;
const DECLARED = /(?:^|[;>])[ \t]{0,8}(?:var|let|const|function|class)\s+([\w$]+)|\bwindow\.([\w$]+)\s*=(?!=)/gm;

/** The name under which a node keeps a value, as a declaration, an assignment and a member do. */
function nameGivenBy(node: AnyNode): string | undefined {
  const holder = 'key' in node ? node.key : 'id' in node ? node.id : node.type === 'AssignmentExpression' && node.left;
  return holder ? pathOf(holder)?.at(-1) : undefined;
}

const takesArguments = (node: AnyNode): boolean => 'params' in node && node.params.length > 0;

export class Library {
  readonly warnings = new Set<string>();
  /** Our own names, and those of the site's functions that hand their arguments on to one of them. */
  private senders: ReadonlySet<string> = new Set(OUR_NAMES);
  private readonly parsed = new Map<ProjectFile, Program[]>();
  private readonly own: ProjectFile[];
  private readonly byGlobal: Map<string, ProjectFile[]>;

  constructor(private readonly files: ProjectFile[]) {
    this.own = files.filter(({ text }) => !looksLikeLibrary(text));
    const classic = this.own.filter(({ text }) => !/^(import|export)\s/m.test(text) || text.includes('window.'));
    this.byGlobal = groupBy(
      classic,
      ({ text }) => new Set(Array.from(text.matchAll(DECLARED), ([, name, onWindow]) => (name ?? onWindow) as string)),
    );
  }

  /** The files to start from. Any other is read only if one of these leads to it. */
  starts(): ProjectFile[] {
    const chosen = new Set(this.files.filter((file) => this.mustBeRead(file)));
    const helpers = new Set<string>();
    for (const file of chosen) {
      const fresh = this.helpersIn(file).filter((name) => !helpers.has(name));
      if (!fresh.length) continue;
      for (const name of fresh) helpers.add(name);
      this.senders = new Set([...OUR_NAMES, ...helpers]);
      const wanted = new Set(fresh);
      for (const other of this.own) if (mentionsAny(other.text, wanted)) chosen.add(other);
    }
    return this.files.filter((file) => chosen.has(file));
  }

  maySend(code: string): boolean {
    return mentionsAny(code, this.senders);
  }

  /** Its scripts, and the calls in its markup, as in `onclick`. */
  programsOf(file: ProjectFile): Program[] {
    const inMarkup = callsInMarkup(file, this.senders).flatMap(({ line, program }) => {
      if (!program) this.warnings.add(`The call at ${file.label}:${line} could not be read, so its event is left out.`);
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
    const folders = rest ? new Set(this.own.flatMap(({ source }) => folderAhead(source, rest))) : [];
    const paths = specifier.startsWith('.')
      ? [resolve(dirname(importer.source), specifier)]
      : Array.from(folders, (folder) => resolve(folder, rest as string));
    const [found, ...others] = new Set(paths.flatMap((path) => fileNear(path) ?? []));
    return others.length ? undefined : this.files.find(({ source }) => source === found);
  }

  private mustBeRead(file: ProjectFile): boolean {
    return file.isHookFile || SENDS.test(file.text) || (USES_HOOKS.test(file.text) && this.own.includes(file));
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

  private helpersIn(file: ProjectFile): string[] {
    if (!this.own.includes(file)) return [];
    const isHelper = (node: AnyNode): boolean =>
      takesArguments(node) && this.maySend(file.text.slice(node.start, node.end));
    return this.scriptsOf(file)
      .flatMap((program) => nodesIn(program))
      .flatMap((node) => {
        const value = 'init' in node ? node.init : 'right' in node ? node.right : 'key' in node ? node.value : node;
        if (node.type === 'ExportDefaultDeclaration' && isHelper(node.declaration))
          return basename(file.source, extname(file.source));
        return (value && isHelper(value) && nameGivenBy(node)) || [];
      });
  }
}

/** The folder from which `rest` may lead to this file. */
function folderAhead(source: string, rest: string): string[] {
  const at = toPosix(source).lastIndexOf(`/${rest.replace(/\.[cm]?jsx?$/, '')}`);
  return at < 0 ? [] : [source.slice(0, at)];
}
