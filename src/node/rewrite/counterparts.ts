// Finds a source's functions again in what a compiler or a plugin has made of it. There may be no source map.
import type { AnyNode, Function as FunctionNode, ObjectExpression } from 'acorn';
import { groupBy } from './match/group-by.js';
import { isFunctionValue, keyOf, nodesIn, pathOf, stringOf } from './scan/syntax.js';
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
  // `defineProperty(this, "save", …)`, or `__runInitializers(this, _save_initializers, …)`
  if (node.type === 'CallExpression' && node.arguments.length === 3) {
    const [, key, value] = node.arguments as AnyNode[] as [AnyNode, AnyNode, AnyNode];
    const decorated = /^_(?:static_)?(.+)_initializers$/.exec(keyOf(key, false) ?? '')?.[1];
    return membersIn(value, decorated ?? stringOf(key));
  }
  // `_Cart_add.set(this, …)`
  if (node.type === 'CallExpression' && node.arguments[0]?.type === 'ThisExpression') {
    const [store, method] = pathOf(node.callee) ?? [];
    return method === 'set' ? membersIn(node.arguments[1], store) : [];
  }
  // `__setFunctionName(function () {}, "#save")`
  if (node.type === 'CallExpression' && pathOf(node.callee)?.at(-1) === '__setFunctionName')
    return membersIn(node.arguments[0], stringOf(node.arguments[1]));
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

/** TypeScript makes `_Cart_add` of `#add` and `_Cart_size_get` of `get #size`. Babel makes `_add`. */
const asPrivate = (key: string): string => key.replace(/^_[^_]+_(.+)_([gs]et)$/, '$2 #$1').replace(/^_([^_]+_)?/, '#');

type Key = (definition: Definition) => string;
type Pairs = Map<Definition, Definition | undefined>;

/** A compiler adds variables that hold what a call gives, often under the names of the functions. */
const ofItsKind =
  (key: Key): Key =>
  (each) =>
    `${each.isOpaque} ${key(each)}`;

/**
 * Each way to know a function is tried in turn, the surest first. One counts only where it picks as many functions
 * in the source as in the compiled text, and those are paired in their order. `keys` is asked for only when needed.
 */
export function counterpartFinder(
  written: Definition[],
  compiled: Definition[],
  keys: () => ReadonlyMap<number, string>,
): (definition: Definition) => Definition | undefined {
  function pairBy(writtenKey: Key, compiledKey = writtenKey): Pairs {
    const pairs: Pairs = new Map();
    const made = groupBy(compiled, (each) => [compiledKey(each)]);
    for (const [key, alike] of groupBy(written, (each) => [writtenKey(each)]))
      if (made.get(key)?.length === alike.length)
        for (const [index, each] of alike.entries()) pairs.set(each, made.get(key)?.[index]);
    return pairs;
  }
  let given: ReadonlyMap<number, string> | undefined;
  const givenKeyOf: Key = (each) => {
    given ??= keys();
    return given.get(each.head.end) ?? lastKeyOf(each);
  };
  const ways = [
    () => pairBy(({ name, span }) => `${span.start} ${name}`),
    () => pairBy(ofItsKind(({ name }) => name)),
    () => pairBy(ofItsKind(({ localName, accessor }) => `${accessor} ${localName}`)),
    () => pairBy(ofItsKind(lastKeyOf), ofItsKind(givenKeyOf)),
    // A compiler may make the function by a call, as Babel does for an async arrow function.
    () => pairBy(lastKeyOf),
    () => pairBy(lastKeyOf, (each) => asPrivate(givenKeyOf(each))),
  ];
  const tried: Pairs[] = [];
  return (definition) => {
    for (const [index, way] of ways.entries()) {
      tried[index] ??= way();
      const found = tried[index].get(definition);
      if (found) return found;
    }
  };
}
