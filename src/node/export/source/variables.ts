// Declares, reads and assigns variables and members.
import type { AnyNode, MemberExpression, Property } from 'acorn';
import { ADDON_OF_GLOBAL } from '../../rewrite/scan/addons.js';
import { GLOBAL_OBJECTS } from '../../rewrite/scan/scopes.js';
import { bare, keyOf } from '../../rewrite/scan/syntax.js';
import { perhaps } from './branches.js';
import { TEMPLATE_OUTPUT, type Tracer } from './tracer.js';
import {
  changeable,
  copyMembers,
  isStructure,
  itemsOf,
  listOf,
  mapOptions,
  memberOf,
  named,
  only,
  read,
  type Scope,
  setMember,
  structure,
  type Thing,
  textsOf,
  UNDEFINED,
  type Value,
  type Variable,
  withoutNothing,
} from './values.js';

/** These keep their meaning though a site defines them, as in `window.dataLayer = window.dataLayer || []`. */
const KNOWN_GLOBALS = ['hooks', 'globUtils', 'dataLayer', ...ADDON_OF_GLOBAL.keys()];

export const innerScope = (parent: Scope): Scope => ({ parent, variables: new Map(), script: parent.script });

export function declare({ variables }: Scope, name: string, isReassignable: boolean): Variable {
  const variable = variables.get(name) ?? { cell: [], isReassignable };
  variables.set(name, variable);
  return variable;
}

export function lookUp(scope: Scope | undefined, name: string): Variable | undefined {
  return scope && (scope.variables.get(name) ?? lookUp(scope.parent, name));
}

export function readVariable({ branch }: Tracer, { cell, isReassignable, imported }: Variable): Value {
  const held = imported?.() ?? read(cell, branch);
  return !held.length ? changeable(UNDEFINED) : isReassignable ? changeable(held) : held;
}

const pushesToLayer = (thing: Thing): boolean =>
  thing.kind === 'function' && /layer\W+push\b/i.test(thing.scope.script.code.slice(thing.node.start, thing.node.end));

function readGlobal(tracer: Tracer, name: string): Value {
  if (name === 'undefined') return UNDEFINED;
  if (GLOBAL_OBJECTS.includes(name)) return named();
  if (KNOWN_GLOBALS.includes(name) && !ADDON_OF_GLOBAL.has(name)) return named(name);
  const held = tracer.globals(name).flatMap((each) => readVariable(tracer, each));
  // A site's own `fireGTMTag` stays in use, and may take other arguments than ours.
  const own = ADDON_OF_GLOBAL.has(name) ? held.filter(({ thing }) => pushesToLayer(thing)) : held;
  return own.length ? own : named(name);
}

export function readName(tracer: Tracer, name: string, scope: Scope): Value {
  const variable = lookUp(scope, name);
  if (!variable) return readGlobal(tracer, name);
  const held = readVariable(tracer, variable);
  const mayBeOurs = KNOWN_GLOBALS.includes(name) && held.some(({ thing }) => thing.kind === 'unknown');
  return mayBeOurs ? named(name) : held;
}

/** `undefined` stands for a key that the source does not show. */
export const keysOf = (
  tracer: Tracer,
  node: MemberExpression | Pick<Property, 'key' | 'computed'>,
  scope: Scope,
): (string | undefined)[] => {
  const key = 'key' in node ? node.key : node.property;
  if (node.computed) return textsOf(withoutNothing(tracer.evaluate(key, scope)));
  const written = keyOf(key, false);
  return [written?.includes(TEMPLATE_OUTPUT) ? undefined : written];
};

function readMember(tracer: Tracer, owner: Thing, key: string | undefined): Value {
  if (owner.kind === 'unknown' && !owner.path.length && key) return readGlobal(tracer, key);
  const member = memberOf(owner, key, tracer.branch);
  const isAbsent = isStructure(owner) && !!key && !owner.members.has(key) && tracer.fresh.has(owner);
  return isAbsent ? member : changeable(member);
}

export const readMembers = (tracer: Tracer, owner: Value, keys: (string | undefined)[]): Value =>
  mapOptions(owner, (thing) => keys.flatMap((key) => readMember(tracer, thing, key)));

/** Code that we do not read may call a function that it is given, with any arguments. */
export function handOver(tracer: Tracer, value: Value): void {
  for (const { thing } of value) if (thing.kind === 'function') tracer.callLater(thing);
}

function writeGlobal(tracer: Tracer, name: string, value: Value): void {
  // In `window.App = window.App || {}`, the first is no other object.
  const others = value.filter(({ thing }) => thing.kind !== 'unknown' || thing.path.join('.') !== name);
  const variables = tracer.globals(name);
  if (!variables.length) tracer.addGlobal(name, { cell: [], isReassignable: true });
  for (const { cell } of tracer.globals(name)) cell.push({ branch: perhaps(tracer.branch), value: others });
}

export function writeMembers(tracer: Tracer, owner: Value, keys: (string | undefined)[], value: Value): void {
  const branch = withoutNothing(owner).length > 1 || keys.length > 1 ? perhaps(tracer.branch) : tracer.branch;
  for (const { thing } of owner) {
    for (const key of keys) {
      if (thing.kind === 'unknown' && !thing.path.length && key) writeGlobal(tracer, key, value);
      else if (isStructure(thing) && key === undefined) thing.isOpen = true;
      else if (isStructure(thing)) setMember(thing, key as string, value, branch);
      else if (thing.kind === 'unknown') handOver(tracer, value);
    }
  }
}

function withDefault(value: Value, fallback: () => Value): Value {
  return mapOptions(value, (thing) => {
    if (thing.kind === 'unknown') return [...only(thing), ...fallback()];
    if (thing.kind !== 'constant' || thing.value !== undefined) return only(thing);
    return thing.mayHaveChanged ? changeable(fallback()) : fallback();
  });
}

function restOf({ branch }: Tracer, value: Value, taken: (string | undefined)[]): Value {
  const rest = structure('object', [], branch);
  copyMembers(rest, value, branch);
  for (const key of taken) rest.members.delete(key as string);
  return only(rest);
}

/** Gives a list's items to the patterns of a function's parameters, or of an array. */
export function assignEach(
  tracer: Tracer,
  patterns: (AnyNode | null)[],
  items: (Value | undefined)[],
  scope: Scope,
): void {
  const knownCount = items.includes(undefined) ? items.indexOf(undefined) : Infinity;
  for (const [index, pattern] of patterns.entries()) {
    if (pattern?.type === 'RestElement')
      assign(tracer, pattern.argument, listOf(items.slice(Math.min(index, knownCount)), tracer.branch), scope);
    else if (pattern) assign(tracer, pattern, index < knownCount ? (items[index] ?? UNDEFINED) : named(''), scope);
  }
}

export function assign(tracer: Tracer, pattern: AnyNode, value: Value, scope: Scope): void {
  const node = bare(pattern);
  if (node.type === 'Identifier') {
    const variable = lookUp(scope, node.name);
    if (variable) variable.cell.push({ branch: tracer.branch, value });
    else writeGlobal(tracer, node.name, value);
  } else if (node.type === 'MemberExpression') {
    writeMembers(tracer, tracer.evaluate(node.object, scope), keysOf(tracer, node, scope), value);
  } else if (node.type === 'AssignmentPattern') {
    const given = withDefault(value, () => tracer.evaluate(node.right, scope));
    assign(tracer, node.left, given, scope);
  } else if (node.type === 'ArrayPattern') {
    const isChoice = value.length > 1;
    const items = isChoice
      ? node.elements.map((_, index) => readMembers(tracer, value, [String(index)]))
      : itemsOf(value, tracer.branch);
    assignEach(tracer, node.elements, items, scope);
  } else if (node.type === 'ObjectPattern') {
    const taken: (string | undefined)[] = [];
    for (const property of node.properties) {
      if (property.type === 'RestElement') assign(tracer, property.argument, restOf(tracer, value, taken), scope);
      else {
        const keys = keysOf(tracer, property, scope);
        taken.push(...keys);
        assign(tracer, property.value, readMembers(tracer, value, keys), scope);
      }
    }
  }
}
