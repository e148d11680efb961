import type { Program } from 'acorn';
import { splitName } from '../names.js';
import { toDefinitions } from './definitions.js';
import type { Findings } from './findings.js';
import { globalsOf } from './globals.js';
import { MAX_SCRIPT_BYTES, type ParseOptions, parseScript, Unreadable } from './parse.js';
import { GLOBAL_OBJECTS, resolve, type Scope } from './scopes.js';
import { lineFinder, stringOf } from './syntax.js';
import type { Scan } from './types.js';
import { readCalls } from './uses.js';
import { walkProgram } from './walk/index.js';

/** Most scripts do not, and following each of their calls back to its object would be wasted. */
export const mentionsHooks = (source: string): boolean => /hooks|add(Action|Filter|Around|ErrorAction)/.test(source);

export interface ScanOptions extends ParseOptions {
  /** Gives only the definitions whose names end in one of these. That saves most of the time and memory. */
  readonly keys?: ReadonlySet<string> | undefined;
}

function mayMentionAny(source: string, keys: ReadonlySet<string>): boolean {
  // A short script is quicker to walk than to test, and a key such as `odd-key` is no single word.
  if (source.length < 10_000 || [...keys].some((key) => /\W/.test(key))) return true;
  return source.match(/\w+/g)?.some((word) => keys.has(word)) ?? false;
}

/** The keys by which a hook could mean a definition: every part of its target's name. */
export const keysOfUses = ({ uses }: Scan): string[] =>
  uses.flatMap(({ by, name }) => (by === 'name' || by === 'reference' ? splitName(name).path.split('.') : []));

/** A script that was not walked still has its static imports, which show whether a hooked module is in a cycle. */
function importsOf({ body }: Program, { imports }: Findings): string[] {
  return imports.length ? imports : body.flatMap((each) => ('source' in each && stringOf(each.source)) || []);
}

/** What a script defines and what it hooks. Throws `Unreadable` for one that must be left as it is. */
export function scanScript(source: string, options: ScanOptions = {}): Scan {
  if (source.length > MAX_SCRIPT_BYTES) throw new Unreadable(`is over ${MAX_SCRIPT_BYTES / 1024 / 1024} MB`);
  const program = parseScript(source, options);
  const isModule = options.isModule ?? program.sourceType === 'module';
  const top: Scope = { parent: undefined, bindings: new Map(), holdsVars: true, owner: undefined, isModule };
  const findings: Findings = {
    source,
    found: [],
    calls: [],
    aliases: [],
    assigned: [],
    constructed: [],
    sourceIsRead: [],
    injected: [],
    testedForPresence: [],
    onlyTested: new Set(),
    shadowed: new Set(),
    keys: new Set(),
    imports: [],
    computedWrites: [],
    readsOthersCallee: false,
  };
  const { keys } = options;
  if (!keys || mentionsHooks(source) || /\.calle[er]\b/.test(source) || mayMentionAny(source, keys))
    walkProgram(program, top, findings);

  const lineAt = lineFinder(source);
  return {
    definitions: toDefinitions(findings, lineAt, keys),
    ...readCalls(mentionsHooks(source) ? findings.calls : [], source, lineAt),
    globals: globalsOf(top, findings, lineAt),
    aliases: findings.aliases.flatMap(([label, value]) => {
      const { name, place } = resolve(label);
      return place === 'nested' && !label.isLoose && label.root !== undefined
        ? []
        : { name, place, for: resolve(value).name };
    }),
    keys: findings.keys,
    testedForPresence: new Set(findings.testedForPresence.map((label) => resolve(label).name)),
    usesAngularJs: /\bangular\s*\.\s*module\b|\bngLocale\b/.test(source),
    imports: importsOf(program, findings),
    isModule: program.sourceType === 'module',
    writesComputedGlobals: findings.computedWrites.some((label) => resolve(label).name === ''),
    readsOthersCallee: findings.readsOthersCallee,
    callerReaders: findings.found.flatMap(({ frame, label }) => (frame?.readsCaller && label.keys.at(-1)) || []),
    globalObject: GLOBAL_OBJECTS.find((name) => !findings.shadowed.has(name)),
  };
}
