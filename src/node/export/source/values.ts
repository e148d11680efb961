// What the source shows of a value, without the code being run.
import type { AnyNode } from 'acorn';
import { type Branch, compatibleWith, fork, perhaps } from './branches.js';

const MAX_OPTIONS = 300;
/** Such a value will be named as unknown in any case. */
const MAX_OPTIONS_WITH_UNKNOWN = 20;
const MAX_WRITES = 100;
const MAX_PATH = 8;

export interface Constant {
  readonly kind: 'constant';
  readonly value: unknown;
  /** Code that we do not read may have changed it, so no branch is left out on its word. */
  readonly mayHaveChanged?: boolean;
}

export interface Structure {
  readonly kind: 'object' | 'list';
  readonly members: Map<string, Cell>;
  /** Where it was made. */
  readonly branch: Branch;
  /** It may have members besides these, and a list's may have moved. */
  isOpen: boolean;
}

export type FunctionNode = Extract<AnyNode, { params: unknown }>;

export interface Closure {
  readonly kind: 'function';
  readonly node: FunctionNode;
  readonly scope: Scope;
  readonly name: string | undefined;
  /** Shared with its bound copies. */
  readonly use: { isCalled: boolean };
  /** Its `this`, where a call gives none. */
  readonly owner?: Value | undefined;
  readonly boundFirst?: Value[];
  readonly boundLast?: Value[];
}

export interface Unknown {
  readonly kind: 'unknown';
  /** The names that lead to it from `window`. The first is empty if it came from somewhere else. */
  readonly path: readonly string[];
}

/** `plain` is some string, number or boolean. */
export type Thing = Constant | Structure | Closure | Unknown | { readonly kind: 'plain' };

export interface Option {
  readonly thing: Thing;
  /** The branches that a run must have taken for the value to be this. */
  readonly when: readonly Branch[];
}

/** Each thing that it may be. */
export type Value = readonly Option[];

/** A variable or a member, as all that has been written to it, in order. */
export type Cell = { readonly branch: Branch; readonly value: Value }[];

export interface Variable {
  readonly cell: Cell;
  readonly isReassignable: boolean;
  /** For an import, whose module is read only if it is used. */
  readonly imported?: () => Value;
}

export interface Script {
  readonly label: string;
  readonly code: string;
  lineAt(offset: number): number;
  /** What an import in it gives. */
  load(specifier: string): Value;
}

export interface Scope {
  readonly parent: Scope | undefined;
  readonly variables: Map<string, Variable>;
  readonly script: Script;
}

export const only = (thing: Thing): Value => [{ thing, when: [] }];
export const constant = (value: unknown): Value => only({ kind: 'constant', value });
export const named = (...path: string[]): Value => only({ kind: 'unknown', path });

export const UNKNOWN = named('');
export const PLAIN = only({ kind: 'plain' });
export const UNDEFINED = constant(undefined);

export const isStructure = (thing: Thing): thing is Structure => thing.kind === 'object' || thing.kind === 'list';
export const isNothing = (thing: Thing): boolean => thing.kind === 'constant' && thing.value == null;

export const provided = (value: Value, branches: readonly Branch[]): Value =>
  branches.length ? value.map(({ thing, when }) => ({ thing, when: [...new Set([...when, ...branches])] })) : value;

function identityOf(thing: Thing): unknown {
  if (thing.kind === 'constant') return `${typeof thing.value} ${thing.value} ${!!thing.mayHaveChanged}`;
  return thing.kind === 'unknown' ? `unknown ${thing.path.join('.')}` : thing;
}

/** Values multiply, so each thing is kept once. Past a limit, the rest is unknown. */
export function bounded(value: Value): Value {
  if (value.length < 2) return value;
  const distinct = new Map<unknown, Option>();
  for (const { thing, when } of value) {
    const identity = identityOf(thing);
    const earlier = distinct.get(identity)?.when;
    distinct.set(identity, { thing, when: earlier?.filter((branch) => when.includes(branch)) ?? when });
  }
  const options = [...distinct.values()];
  const limit = options.every(({ thing }) => thing.kind !== 'unknown') ? MAX_OPTIONS : MAX_OPTIONS_WITH_UNKNOWN;
  return options.length > limit ? [...options.slice(0, limit), ...UNKNOWN] : options;
}

export const mapOptions = (value: Value, change: (thing: Thing) => Value): Value =>
  bounded(value.flatMap(({ thing, when }) => provided(change(thing), when)));

export const changeable = (value: Value): Value =>
  value.map((option) =>
    option.thing.kind === 'constant' ? { ...option, thing: { ...option.thing, mayHaveChanged: true } } : option,
  );

/** What the cell may hold in a run that has taken these branches. */
export function read(cell: Cell, ...taken: Branch[]): Value {
  const isCompatible = compatibleWith(taken);
  const overwritten = new Set<Branch>();
  const isOverwritten = ({ way }: Branch): boolean => way.some((step) => overwritten.has(step));
  const options: Option[] = [];
  for (const { branch, value } of cell.slice(-MAX_WRITES).reverse()) {
    if (!isCompatible(branch) || isOverwritten(branch)) continue;
    const possible = value.filter(({ when }) => when.every(isCompatible));
    options.push(...provided(possible, [branch]));
    // What every side of a fork overwrites is gone after it.
    for (const step of branch.way) {
      overwritten.add(step);
      if (!step.alternatives.every((each) => overwritten.has(each))) break;
    }
    if (taken.some(isOverwritten)) return bounded(options);
  }
  return bounded(cell.length > MAX_WRITES ? [...options, ...UNKNOWN] : options);
}

export function setMember({ members }: Structure, key: string, value: Value, branch: Branch): void {
  if (!members.get(key)?.push({ branch, value })) members.set(key, [{ branch, value }]);
}

export function structure(kind: Structure['kind'], members: [string, Value][], branch: Branch): Structure {
  const made: Structure = { kind, members: new Map(), branch, isOpen: false };
  for (const [key, value] of members) setMember(made, key, value, branch);
  return made;
}

/** An item that is `undefined` stands for any number of unknown ones. */
export function listOf(items: (Value | undefined)[], branch: Branch): Value {
  const known = items.filter((item) => item !== undefined);
  const members = known.map((item, index): [string, Value] => [String(index), item]);
  return only({ ...structure('list', members, branch), isOpen: known.length < items.length });
}

/** The items of a list, as `listOf` takes them. */
export const itemsOf = (value: Value, branch: Branch): (Value | undefined)[] =>
  withoutNothing(value).flatMap(({ thing }) =>
    thing.kind === 'list'
      ? [...Array.from(thing.members.values(), (cell) => read(cell, branch)), ...(thing.isOpen ? [undefined] : [])]
      : [undefined],
  );

/** `undefined` stands for a text that the source does not show. */
export const textOf = (thing: Thing): string | undefined =>
  thing.kind === 'constant' ? String(thing.value) : undefined;

export const textsOf = (value: Value): (string | undefined)[] => [...new Set(value.map(({ thing }) => textOf(thing)))];

/** For a name or a part of one. Code that may have none makes sure of it first, which we do not follow. */
export function withoutNothing(value: Value): Value {
  const given = value.filter(({ thing }) => !isNothing(thing));
  return given.length ? given : UNKNOWN;
}

const isSurelySet = (owner: Structure, cell: Cell, branch: Branch): boolean =>
  cell.some((write) => branch.way.includes(write.branch) || owner.branch.way.includes(write.branch));

/** A run picks one, so the parts of a table's row stay together. */
function anyMemberOf({ members, isOpen }: Structure, branch: Branch): Value {
  const cells = [...members.values()];
  const held = fork(branch, cells.length).flatMap((pick, index) => provided(read(cells[index] ?? [], branch), [pick]));
  return [...held, ...(isOpen || !held.length ? UNKNOWN : UNDEFINED)];
}

/** With no key, it may be any member. */
export function memberOf(thing: Thing, key: string | undefined, branch: Branch): Value {
  if (thing.kind === 'unknown') return thing.path.length > MAX_PATH ? UNKNOWN : named(...thing.path, key ?? '');
  if (key === 'length' && thing.kind !== 'object') return PLAIN;
  if (!isStructure(thing)) return isNothing(thing) ? UNDEFINED : named('', key ?? '');
  if (key === undefined) return anyMemberOf(thing, branch);
  const cell = thing.members.get(key) ?? [];
  const held = read(cell, branch);
  if (thing.isOpen && (!held.length || thing.kind === 'list')) return [...held, ...named('', key)];
  return held.length && isSurelySet(thing, cell, branch) ? held : [...held, ...UNDEFINED];
}

export const getMember = (value: Value, key: string, branch: Branch): Value =>
  mapOptions(value, (thing) => memberOf(thing, key, branch));

/** As a spread or `Object.assign` does. */
export function copyMembers(target: Structure, source: Value, branch: Branch): void {
  for (const { thing, when } of source) {
    if (thing.kind === 'unknown' || (isStructure(thing) && thing.isOpen)) target.isOpen = true;
    if (!isStructure(thing)) continue;
    for (const [key, cell] of [...thing.members]) {
      const isSure = source.length === 1 && isSurelySet(thing, cell, branch);
      const value = provided(read(cell, branch), when);
      if (value.length) setMember(target, key, value, isSure ? branch : perhaps(branch));
    }
  }
}

/** Gives nothing where it may go either way. */
export function truthOf(value: Value): boolean | undefined {
  const [first, ...others] = value.map(({ thing }) =>
    thing.kind === 'constant' && !thing.mayHaveChanged ? !!thing.value : undefined,
  );
  return others.every((each) => each === first) ? first : undefined;
}

/** Works out each combination of constants. Any other operand gives some plain value. */
export function combine(left: Value, right: Value, operate: (left: unknown, right: unknown) => unknown): Value {
  return bounded(
    left.flatMap(({ thing: one, when }) => {
      if (one.kind !== 'constant') return PLAIN;
      const isCompatible = compatibleWith(when);
      const possible = right.filter((option) => option.when.every(isCompatible));
      const results = mapOptions(possible, (other) => {
        if (other.kind !== 'constant') return PLAIN;
        const result = constant(operate(one.value, other.value));
        return one.mayHaveChanged || other.mayHaveChanged ? changeable(result) : result;
      });
      return provided(results, when);
    }),
  );
}
