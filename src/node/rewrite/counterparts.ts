// Finds a source's functions again in what a compiler or a plugin has made of it. There may be no source map.
import type { AnyNode, Function as FunctionNode, ObjectExpression } from 'acorn';
import { groupBy } from './match/group-by.js';
import { isFunctionValue, keyOf, nodesIn, stringOf } from './scan/syntax.js';
import type { Definition } from './scan/types.js';

const propertiesOf = ({ properties }: ObjectExpression): [key: string | undefined, value: AnyNode][] =>
  properties.flatMap((each) => (each.type === 'Property' ? [[keyOf(each.key, each.computed), each.value]] : []));

/** The functions that stand for the member `key`, where `value` is that member or its descriptor. */
function membersIn(value: AnyNode | undefined, key: string | undefined): [AnyNode, string][] {
  if (!value || key === undefined) return [];
  if (value.type !== 'ObjectExpression') return [[value, key]];
  return propertiesOf(value).flatMap(([slot = '', held]) =>
    /^(value|get|set)$/.test(slot) ? [[held, slot === 'value' ? key : `${slot} ${key}`]] : [],
  );
}

const lastAssigned = (node: AnyNode): AnyNode =>
  node.type === 'AssignmentExpression' ? lastAssigned(node.right) : node;

/** The forms that compilers give to a class and its members, where the name is not beside the function. */
function namedIn(node: AnyNode): [AnyNode, string][] {
  // `defineProperty(this, "save", …)`
  if (node.type === 'CallExpression' && node.arguments.length === 3)
    return membersIn(node.arguments[2], stringOf(node.arguments[1]));
  // `{ key: "save", value: … }`
  if (node.type === 'ObjectExpression') return membersIn(node, stringOf(new Map(propertiesOf(node)).get('key')));
  // `var Cart = _classThis = class {}`
  if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init)
    return [[lastAssigned(node.init), node.id.name]];
  return [];
}

/** By where each function's body starts. */
export function keysGivenIn(program: AnyNode): [bodyStart: number, key: string][] {
  return nodesIn(program)
    .flatMap(namedIn)
    .flatMap(([node, key]) => (isFunctionValue(node) ? [[(node as FunctionNode).body.start, key]] : []));
}

/** A JSX listener becomes a property that is named after its event. TypeScript names a default export `default_1`. */
function lastKeyOf({ localName, accessor }: Definition): string {
  const key = localName.replace(/@.*/s, '').replace(/.*\.|_1$/g, '');
  return accessor ? `${accessor} ${key}` : key;
}

/**
 * Each way to know a function is tried in turn, the surest first. One counts only where it picks as many functions
 * in the source as in the compiled text, and those are paired in their order. `keys` is asked for only when needed.
 */
export function counterpartFinder(
  written: Definition[],
  compiled: Definition[],
  keys: () => ReadonlyMap<number, string>,
): (definition: Definition) => Definition | undefined {
  const pairBy = (
    keyOfWritten: (each: Definition) => string,
    keyOfCompiled = keyOfWritten,
  ): Map<Definition, Definition | undefined> => {
    const groupsOf = (all: Definition[], key: typeof keyOfWritten) => groupBy(all, (each) => [key(each)]);
    const made = groupsOf(compiled, keyOfCompiled);
    return new Map(
      [...groupsOf(written, keyOfWritten)].flatMap(([key, alike]) =>
        made.get(key)?.length === alike.length
          ? alike.map((each, index) => [each, made.get(key)?.[index]] as const)
          : [],
      ),
    );
  };
  const ofItsKind = (key: (each: Definition) => string) => (each: Definition) => `${each.isOpaque} ${key(each)}`;
  const byGivenKey = (): Map<Definition, Definition | undefined> => {
    const given = keys();
    return pairBy(
      ofItsKind(lastKeyOf),
      ofItsKind((each) => given.get(each.head.end) ?? lastKeyOf(each)),
    );
  };
  const ways = [
    () => pairBy(({ name, span }) => `${span.start} ${name}`),
    () => pairBy(ofItsKind(({ name }) => name)),
    () => pairBy(ofItsKind(({ localName, accessor }) => `${accessor} ${localName}`)),
    byGivenKey,
    // A compiler may make the function by a call, as Babel does for an async arrow function.
    () => pairBy(lastKeyOf),
  ];
  const pairs: Map<Definition, Definition | undefined>[] = [];
  return (definition) => {
    for (const [index, way] of ways.entries()) {
      pairs[index] ??= way();
      const found = pairs[index].get(definition);
      if (found) return found;
    }
  };
}
