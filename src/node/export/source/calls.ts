// Works out what a call does: of the site's own function, of a built-in that messages are made with, or of neither.
import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import { bare } from '../../rewrite/scan/syntax.js';
import { perhaps } from './branches.js';
import { type Arguments, type Call, type Tracer, within } from './tracer.js';
import {
  changeable,
  constant,
  copyMembers,
  getMember,
  isStructure,
  itemsOf,
  listOf,
  mapOptions,
  only,
  PLAIN,
  read,
  type Scope,
  type Structure,
  setMember,
  structure,
  type Thing,
  textsOf,
  truthOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  withoutNothing,
} from './values.js';
import { handOver, keysOf, readMembers, writeMembers } from './variables.js';

/** These call their function before they return. */
const LOOPING = ['forEach', 'map', 'flatMap', 'filter', 'find', 'some', 'every', 'reduce'];
/** These may stop before the last item. */
const SEARCHING = ['find', 'some', 'every'];
/** Libraries' loops, which give their functions other arguments. */
const LOOPING_OF_LIBRARY = /(\.each|^(_|angular)\.for(Each|Own|In))$/;
const REORDERING = ['shift', 'unshift', 'pop', 'splice', 'reverse', 'sort'];
const TEXT_METHODS = ['toLowerCase', 'toUpperCase', 'trim', 'replace', 'replaceAll', 'slice', 'concat'];
/** These add nothing to an object that they are given. */
const ONLY_READING =
  /^(console|JSON|Array|Promise|hooks)\.(?!applyFilters)|^(String|Number|Boolean)$|(?<!^Reflect)\.(push|includes|has|set)$/;

const SENDER = /(^|\.)(fireGTMTag|nrLog|hooks\.(gtm\.fire|newrelic\.send))$/;
const MERGING = /^(\$|jQuery|angular|_)\.(extend|assign|merge)$/;
/** These give a function that does what the one given to them does. */
const WRAPPING = /(^|\.)(debounce|throttle|once|memoize|useCallback)$/;

export const argumentsOf = (tracer: Tracer, nodes: (AnyNode | null)[], scope: Scope): Arguments =>
  nodes.flatMap((node) =>
    node?.type === 'SpreadElement'
      ? itemsOf(tracer.evaluate(node.argument, scope), tracer.branch)
      : [node ? tracer.evaluate(node, scope) : UNDEFINED],
  );

export const argumentAt = (args: Arguments, index: number): Value =>
  args.slice(0, index + 1).includes(undefined) ? UNKNOWN : (args[index] ?? UNDEFINED);

export const withBound = (value: Value, end: 'boundFirst' | 'boundLast', args: Arguments): Value =>
  mapOptions(value, (thing) => {
    if (thing.kind !== 'function') return only(thing);
    const added = args.map((each) => each ?? UNKNOWN);
    const bound = end === 'boundFirst' ? [...(thing[end] ?? []), ...added] : [...added, ...(thing[end] ?? [])];
    return only({ ...thing, [end]: bound });
  });

/** As `Object.entries` gives them. */
export const entriesOf = ({ branch }: Tracer, value: Value): ([key: Value, value: Value] | undefined)[] =>
  withoutNothing(value).flatMap(({ thing }) => {
    if (!isStructure(thing)) return [undefined];
    const entries = Array.from(thing.members, ([key, cell]): [Value, Value] => [
      constant(key),
      changeable(read(cell, branch)),
    ]);
    return thing.isOpen ? [...entries, undefined] : entries;
  });

function callObjectMethod(tracer: Tracer, method: string | undefined, args: Arguments): Value | undefined {
  const { branch } = tracer;
  const first = argumentAt(args, 0);
  const listOfEntries = (pick: (entry: [Value, Value]) => Value): Value =>
    listOf(
      entriesOf(tracer, first).map((entry) => entry && pick(entry)),
      branch,
    );
  if (method === 'freeze' || method === 'seal') return first;
  if (method === 'keys') return listOfEntries(([key]) => key);
  if (method === 'values') return listOfEntries(([, value]) => value);
  if (method === 'entries') return listOfEntries((entry) => listOf(entry, branch));
  if (method === 'fromEntries') {
    const object = only(structure('object', [], branch));
    for (const entry of itemsOf(first, branch).map((each) => each ?? UNKNOWN))
      writeMembers(tracer, object, textsOf(getMember(entry, '0', branch)), getMember(entry, '1', branch));
    return object;
  }
  if (method === 'assign') return merge(tracer, args);
}

function merge({ branch }: Tracer, args: Arguments): Value {
  return mapOptions(argumentAt(args, 0), (thing) => {
    const target = isStructure(thing) ? thing : { ...structure('object', [], branch), isOpen: true };
    for (const source of args.slice(1)) copyMembers(target, source ?? UNKNOWN, branch);
    return only(target);
  });
}

/** It may call each function that it is given, and add to each object. */
function callUnknown(tracer: Tracer, path: readonly string[], args: Arguments): Value {
  const given = args.flatMap((each) => each ?? []);
  if (!LOOPING_OF_LIBRARY.test(path.join('.'))) handOver(tracer, given);
  else within(tracer, perhaps(tracer.branch), () => tracer.call(given, [undefined], UNKNOWN));
  if (!ONLY_READING.test(path.join('.')))
    for (const { thing } of given) if (thing.kind === 'object') thing.isOpen = true;
  return UNKNOWN;
}

const isSender = (path: readonly string[]): boolean => SENDER.test(path.join('.'));

function callNamed(tracer: Tracer, path: readonly string[], call: Call): Value {
  const first = argumentAt(call.args, 0);
  const [specifier] = textsOf(first);
  if (path.join() === 'require' && specifier) return call.scope.script.load(specifier);
  if (path.join() === 'structuredClone') return copyOf(tracer, first);
  if (WRAPPING.test(path.join('.'))) return first;
  // jQuery's may start with `true`.
  if (MERGING.test(path.join('.'))) return merge(tracer, call.args.slice(truthOf(first) ? 1 : 0));
  const ofObject = path[0] === 'Object' ? callObjectMethod(tracer, path[1], call.args) : undefined;
  const known = ofObject ?? tracer.callOurs(path, call);
  if (known) return known;
  // As in `.then(fireGTMTag)`.
  for (const { thing } of call.args.flatMap((each) => each ?? []))
    if (thing.kind === 'unknown' && isSender(thing.path)) tracer.callOurs(thing.path, { ...call, args: [undefined] });
  return tracer.callByName(path, call) ? UNKNOWN : callUnknown(tracer, path, call.args);
}

export function callValue(tracer: Tracer, callee: Value, call: Call, self?: Value): Value {
  const possible = withoutNothing(callee);
  return mapOptions(possible, (thing) =>
    within(tracer, possible.length > 1 ? perhaps(tracer.branch) : tracer.branch, () => {
      if (thing.kind === 'function') return tracer.call(only(thing), call.args, self);
      return callNamed(tracer, thing.kind === 'unknown' ? thing.path : [''], call);
    }),
  );
}

function loopOver(tracer: Tracer, list: Thing, method: string, call: Call): Value {
  const callback = argumentAt(call.args, 0);
  let total = argumentAt(call.args, 1);
  const results = itemsOf(only(list), tracer.branch).map((item) => {
    if (!tracer.mayGoOn(call.node, call.scope)) return undefined;
    const args = [...(method === 'reduce' ? [total] : []), item ?? UNKNOWN, PLAIN, only(list)];
    total = within(tracer, item && !SEARCHING.includes(method) ? tracer.branch : perhaps(tracer.branch), () =>
      callValue(tracer, callback, { ...call, args }),
    );
    return item && (method === 'map' ? total : item);
  });
  if (method === 'map' || method === 'filter') return listOf(results, tracer.branch);
  return method === 'reduce' ? total : UNKNOWN;
}

function callTextMethod(text: string, method: string, args: Arguments): Value {
  const things = args.flatMap((each) => (each?.length === 1 ? each : UNKNOWN)).map(({ thing }) => thing);
  const values = things.flatMap((thing) => (thing.kind === 'constant' ? [thing.value] : []));
  if (!TEXT_METHODS.includes(method) || values.length < things.length) return PLAIN;
  return changeable(constant(Reflect.apply(Reflect.get(String.prototype, method), text, values)));
}

function callFunctionMethod(tracer: Tracer, callee: Value, method: string, call: Call): Value {
  const [self, ...rest] = call.args;
  const isOurs = callee.some(({ thing }) => thing.kind === 'unknown' && isSender(thing.path));
  if (method === 'bind' && isOurs && rest.length)
    return callValue(tracer, callee, { ...call, args: [...rest, undefined] });
  const withOwner = (thing: Thing): Value => only(thing.kind === 'function' ? { ...thing, owner: self } : thing);
  if (method === 'bind') return withBound(mapOptions(callee, withOwner), 'boundFirst', rest);
  const args = method === 'call' ? rest : itemsOf(argumentAt(rest, 0), tracer.branch);
  return callValue(tracer, callee, { ...call, args }, self);
}

function push({ branch }: Tracer, list: Structure, args: Arguments): Value {
  for (const item of args) {
    if (item) setMember(list, String(list.members.size), item, branch);
    else list.isOpen = true;
  }
  return PLAIN;
}

const isLibrarysLoop = (owner: Thing, key: string): boolean =>
  owner.kind === 'unknown' && LOOPING_OF_LIBRARY.test([...owner.path, key].join('.'));

function callMethod(tracer: Tracer, owner: Thing, key: string | undefined, call: Call): Value {
  const self = only(owner);
  const isBuiltIn = key !== undefined && !(isStructure(owner) && owner.members.has(key));
  if (isBuiltIn && owner.kind === 'constant' && typeof owner.value === 'string')
    return callTextMethod(owner.value, key, call.args);
  if (isBuiltIn && owner.kind === 'list' && REORDERING.includes(key)) owner.isOpen = true;
  if (isBuiltIn && LOOPING.includes(key) && !isLibrarysLoop(owner, key)) return loopOver(tracer, owner, key, call);
  if (isBuiltIn && ['bind', 'call', 'apply'].includes(key)) return callFunctionMethod(tracer, self, key, call);
  if (key === 'push' && owner.kind === 'list') return push(tracer, owner, call.args);
  return callValue(tracer, readMembers(tracer, self, [key]), call, self);
}

export function evaluateCall(tracer: Tracer, node: CallExpression, scope: Scope): Value {
  const callee = bare(node.callee);
  const start = tracer.evaluate(callee.type === 'MemberExpression' ? callee.object : callee, scope);
  const call = { node, scope, args: argumentsOf(tracer, node.arguments, scope) };
  if (callee.type !== 'MemberExpression') return callValue(tracer, start, call);
  const keys = keysOf(tracer, callee, scope);
  return mapOptions(withoutNothing(start), (owner) => keys.flatMap((key) => callMethod(tracer, owner, key, call)));
}

function copyOf({ branch }: Tracer, value: Value): Value {
  const copy = structure('object', [], branch);
  copyMembers(copy, value, branch);
  return only(copy);
}

export function evaluateNew(tracer: Tracer, node: NewExpression, scope: Scope): Value {
  const callee = tracer.evaluate(node.callee, scope);
  const args = argumentsOf(tracer, node.arguments, scope);
  return mapOptions(callee, (thing) => {
    if (thing.kind !== 'object') return callUnknown(tracer, [''], args);
    const instance = copyOf(tracer, only(thing));
    tracer.call(getMember(instance, 'constructor', tracer.branch), args, instance);
    return instance;
  });
}
