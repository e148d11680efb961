import type { AnyNode } from 'acorn';
import { toDefinitions } from './definitions.js';
import type { Findings } from './findings.js';
import { MAX_SCRIPT_BYTES, type ParseOptions, parseScript, Unreadable } from './parse.js';
import { GLOBAL_OBJECTS, placeOf, resolve, type Scope } from './scopes.js';
import { lineFinder } from './syntax.js';
import type { Global, Scan } from './types.js';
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
  uses.flatMap(({ by, name }) =>
    by === 'name' || by === 'reference' ? name.replace(/^.*[^.]#|~\d+$/g, '').split('.') : [],
  );

const isLiteral = (value: AnyNode | null | undefined): boolean =>
  !!value && /^(Object|Array|Class|Function|ArrowFunction)/.test(value.type);

function globalsOf(top: Scope, { assigned }: Findings): Global[] {
  const declared = top.isModule ? [] : [...top.bindings];
  return [
    ...declared.map(([name, binding]) => ({
      name,
      place: placeOf(binding) as Global['place'],
      isLiteral: isLiteral(binding.value),
    })),
    ...assigned.flatMap(([label, value]): Global | [] => {
      const { name, place } = resolve(label);
      return place === 'window' && !name.includes('.') ? { name, place, isLiteral: isLiteral(value) } : [];
    }),
  ];
}

/** What a script defines and what it hooks. Throws `Unreadable` for one that must be left as it is. */
export function scanScript(source: string, options: ScanOptions = {}): Scan {
  if (source.length > MAX_SCRIPT_BYTES) throw new Unreadable(`is over ${MAX_SCRIPT_BYTES / 1024 / 1024} MB`);
  const program = parseScript(source, options);
  const isModule = options.isModule ?? program.sourceType === 'module';
  const top: Scope = { parent: undefined, bindings: new Map(), holdsVars: true, owner: undefined, isModule };
  const findings: Findings = {
    found: [],
    calls: [],
    aliases: [],
    assigned: [],
    constructed: [],
    inspected: [],
    passedAround: new Set(),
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
    globals: globalsOf(top, findings),
    aliases: findings.aliases.flatMap(([label, value]) => {
      const { name, place } = resolve(label);
      return place === 'nested' && !label.isLoose && label.root !== undefined
        ? []
        : { name, place, for: resolve(value).name };
    }),
    keys: findings.keys,
    imports: findings.imports,
    isModule: program.sourceType === 'module',
    writesComputedGlobals: findings.computedWrites.some((label) => resolve(label).name === ''),
    readsOthersCallee: findings.readsOthersCallee,
    callerReaders: findings.found.flatMap(({ frame, label }) => (frame?.readsCaller && label.keys.at(-1)) || []),
    globalObject: GLOBAL_OBJECTS.find((name) => !findings.shadowed.has(name)),
  };
}
