import { splitName } from '../../../shared/names.js';
import { addonUsesIn } from './addon-uses.js';
import { addonsUsedAtOnceIn, mentionsAddonGlobal } from './addons.js';
import { toDefinitions } from './definitions.js';
import { globalsOf } from './globals.js';
import type { Notes } from './notes.js';
import { outsideOwnModule } from './own-module.js';
import { MAX_SCRIPT_BYTES, type ParseOptions, parseScript, Unreadable } from './parse.js';
import { GLOBAL_OBJECTS, resolve, type Scope } from './scopes.js';
import { mayReadSources, sourceReadsIn } from './source-reads.js';
import { isModuleSyntax, lineFinder, topOf } from './syntax.js';
import type { Scan } from './types.js';
import { readCalls } from './uses.js';
import { walkProgram } from './walk/index.js';

/** Most scripts do not, and following each of their calls back to its object would be wasted. */
export const mentionsHooks = (source: string): boolean =>
  /(?<!\/\*site)hooks|add(Action|Filter|Around|ErrorAction)/.test(source);

const WAYS_TO_OUR_HOOKS = [
  /(?<![\w$./-])hooks\s*\??\.[a-z]/,
  /\b(window|self|globalThis)\W{1,3}hooks\b/,
  /[(,=]\s*hooks\s*[),;\n]/,
  /^(var|let|const|function)\b[^=\n]{0,80}\bhooks\b/m,
];

/** Narrower than `mentionsHooks`: the global is called, handed on or declared. `wp.hooks` and a bare `addFilter` do not count. */
export const namesOurHooks = (source: string): boolean =>
  source.includes('hooks') && WAYS_TO_OUR_HOOKS.some((way) => way.test(source));

export interface ScanOptions extends ParseOptions {
  /** For a script that adds no hook: gives only the definitions whose names end in one of these, and may not parse it. */
  readonly keys?: ReadonlySet<string> | undefined;
  /** A source map, or the source itself, can name the functions that have no name here. */
  readonly hasMap?: boolean;
}

const keyPatterns = new WeakMap<object, RegExp>();

export function mentionsAny(text: string, keys: ReadonlySet<string>): boolean {
  if (!keyPatterns.has(keys)) {
    // Nearly every script has `prototype`, and no hook names that alone.
    const words = [...keys].filter((key) => key && key !== 'prototype').map((key) => key.replace(/\W/g, '\\$&'));
    keyPatterns.set(keys, new RegExp(`(?<!\\w)(?:${words.join('|') || '(?!)'})(?!\\w)`));
  }
  return (keyPatterns.get(keys) as RegExp).test(text);
}

/** A short script is always read, so that one which does not parse is named. */
const ALWAYS_READ_BELOW = 10_000;

const mayMatter = (source: string, keys: ReadonlySet<string>): boolean =>
  source.length < ALWAYS_READ_BELOW ||
  mentionsAddonGlobal(source) ||
  /\.calle[er]\b/.test(source) ||
  mayReadSources(source) ||
  mentionsAny(source, keys);

/** The keys by which a hook could mean a definition: every part of its target's name. */
export const keysOfUses = ({ uses }: Scan): string[] =>
  uses.flatMap(({ by, name }) =>
    by === 'name' || by === 'reference'
      ? splitName(name)
          .path.replace(/(?<=\w)@.*/, '')
          .split('.')
      : [],
  );

/** For a script that is not parsed. Its imports still show whether a hooked module is in a cycle. */
const roughImportsOf = (source: string): string[] =>
  Array.from(
    source.matchAll(/(?<![\w$.'"`-])(?:from|import)\s*['"]([\w@#./][^'"\s]*)['"]/g),
    ([, specifier]) => specifier as string,
  );

/** A bundler's way to import many files at once. It counts as an import that cannot be followed. */
const EAGER_GLOB = /\bimport\.meta\.glob\b[^)]*\beager\b|\brequire\.context\(/;

/** What a script defines and what it hooks. Throws `Unreadable` for one that must be left as it is. */
export function scanScript(source: string, options: ScanOptions = {}): Scan {
  if (source.length > MAX_SCRIPT_BYTES) throw new Unreadable(`is over ${MAX_SCRIPT_BYTES / 1024 / 1024} MB`);
  const { keys } = options;
  const program = !keys || mayMatter(source, keys) ? parseScript(source, options) : undefined;
  const isModule = options.isModule ?? program?.sourceType === 'module';
  const top: Scope = { parent: undefined, bindings: new Map(), holdsVars: true, owner: undefined, isModule };
  const notes: Notes = {
    source,
    found: [],
    nameless: [],
    calls: [],
    aliases: [],
    assigned: [],
    sourceIsRead: [],
    injected: [],
    testedForPresence: [],
    onlyTested: new Set(),
    shadowed: new Set(),
    keys: new Set(),
    called: new Set(),
    imports: [],
    staticImports: [],
    hasExports: !!program?.body.some(({ type }) => type.startsWith('Export')),
    computedWrites: [],
    readsOthersCallee: false,
  };
  if (program) walkProgram(program, top, notes);

  const lineAt = lineFinder(source);
  const imports = program ? notes.imports : roughImportsOf(source);
  // A classic script's `require` is for a bundler that it has not met.
  const written = isModule ? notes.staticImports : [];
  return {
    definitions: toDefinitions(notes, lineAt, keys),
    nameless: options.hasMap ? toDefinitions({ ...notes, found: notes.nameless }, lineAt) : [],
    ...readCalls(mentionsHooks(source) ? outsideOwnModule(notes.calls, source, program) : [], source, lineAt),
    globals: globalsOf(top, notes, lineAt),
    aliases: notes.aliases.flatMap(([label, value]) => {
      const { name, place } = resolve(label);
      return place === 'nested' && !label.isLoose && label.root !== undefined
        ? []
        : { name, place, for: resolve(value).name };
    }),
    keys: notes.keys,
    testedForPresence: new Set(notes.testedForPresence.map((label) => resolve(label).name)),
    usesAngularJs: /\bangular\s*\.\s*module\b|\bngLocale\b/.test(source),
    imports,
    staticImports: program ? [...written, ...(EAGER_GLOB.exec(source) ?? [])] : imports,
    sourceReads: sourceReadsIn(notes),
    addonUses: addonUsesIn(source, program, lineAt),
    addonsUsedAtOnce: addonsUsedAtOnceIn(source),
    isModule: program?.sourceType === 'module',
    hasModuleSyntax: !!program?.body.some(isModuleSyntax),
    requireAt: top.bindings.has('require') ? undefined : topOf(program?.body ?? []),
    writesComputedGlobals: notes.computedWrites.some((label) => resolve(label).name === ''),
    readsOthersCallee: notes.readsOthersCallee,
    callerReaders: notes.found.flatMap(({ frame, label }) => (frame?.readsCaller && label.keys.at(-1)) || []),
    globalObject: GLOBAL_OBJECTS.find((name) => !notes.shadowed.has(name)),
  };
}
