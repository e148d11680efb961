// Names a listener that has no name after what it listens to: `click@#save`, or `submit@form`.
import type { AnyNode, CallExpression } from 'acorn';
import { bare, forEachChild, isFunctionExpression, keyOf, pathOf, stringOf } from './syntax.js';

export interface Listener {
  readonly node: AnyNode;
  readonly event: string;
  readonly subject: string;
}

/** acorn's types leave JSX out. */
export interface JsxElement {
  readonly openingElement: {
    readonly name: AnyNode;
    readonly attributes: { name?: { name: string }; value?: AnyNode & { expression?: AnyNode } }[];
  };
  readonly children: { type: string; value?: string }[];
}

const ADDING_METHODS = new Set(['addEventListener', 'on', 'one', 'once', 'bind', 'live', 'delegate']);
const JQUERY_SHORTHANDS = new Set(
  `blur change click contextmenu dblclick focus focusin focusout hover keydown keypress keyup mousedown mouseenter
  mouseleave mousemove mouseout mouseover mouseup ready resize scroll select submit`.split(/\s+/),
);
const SELECTOR_PREFIXES = new Map([
  ['getElementById', '#'],
  ['getElementsByClassName', '.'],
  ...['getElementsByTagName', 'querySelector', 'querySelectorAll', 'find', 'closest'].map(
    (name) => [name, ''] as const,
  ),
]);
const MAX_TEXT = 30;

const tidy = (text: string): string => text.trim().replace(/\s+/g, ' ');

function methodOf({ callee }: CallExpression): string | undefined {
  const node = bare(callee);
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;
}

function receiverOf({ callee }: CallExpression): AnyNode | undefined {
  const node = bare(callee);
  return node.type === 'MemberExpression' ? node.object : undefined;
}

/** A string as it is, a variable by its name, and a string that is put together by its fixed parts. */
function wordsFor(start: AnyNode | undefined): string | undefined {
  const node = start && bare(start);
  if (!node) return;
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join('');
  if (node.type === 'BinaryExpression') return [node.left, node.right].map((each) => stringOf(each) ?? '').join('');
  return stringOf(node) ?? pathOf(node)?.join('.');
}

function subjectOf(start: AnyNode): string {
  // A chain of jQuery's calls can be long, so this loops down it.
  for (let node = bare(start); ; ) {
    const path = pathOf(node);
    if (path) return path.join('.');
    if (node.type === 'MemberExpression') node = bare(node.object);
    else if (node.type !== 'CallExpression') return 'element';
    else {
      const [receiver, method = ''] = [receiverOf(node), methodOf(node)];
      const given = wordsFor(node.arguments[0]);
      if (given && SELECTOR_PREFIXES.has(method)) return SELECTOR_PREFIXES.get(method) + given;
      if (!receiver) return given || method || 'element';
      node = bare(receiver);
    }
  }
}

/** jQuery's namespaces, as in `click.menu`, are no part of the event. */
const eventIn = (text: string): string => tidy(text).replace(/\.\S*/g, '');

export function listenersOfCall(call: CallExpression): Listener[] {
  const nodes = call.arguments.filter(isFunctionExpression);
  const method = nodes.length ? (methodOf(call) ?? '') : '';
  const receiver = receiverOf(call);
  const named = (event: string, subject: string): Listener[] =>
    /\w$/.test(event) ? nodes.map((node) => ({ node, event, subject: tidy(subject) })) : [];

  if (!receiver && (method === '$' || method === 'jQuery')) return named('ready', 'document');
  if (receiver && JQUERY_SHORTHANDS.has(method)) return named(method, subjectOf(receiver));
  if (!ADDING_METHODS.has(method) || (!receiver && method !== 'addEventListener')) return [];
  const [first, second] = call.arguments as AnyNode[];
  const [event, delegated] = method === 'delegate' ? [second, first] : [first, second];
  const eventName = stringOf(event) ?? (event && pathOf(event)?.at(-1));
  const selector = delegated?.type === 'Identifier' ? undefined : wordsFor(delegated);
  return eventName ? named(eventIn(eventName), selector || (receiver ? subjectOf(receiver) : 'window')) : [];
}

export function listenersOfJsx(
  { openingElement: { name, attributes }, children }: JsxElement,
  source: string,
): Listener[] {
  const textOf = (key: string): string | undefined =>
    stringOf(attributes.find((each) => each.name?.name === key)?.value);
  const [id, className] = [textOf('id'), (textOf('className') ?? textOf('class'))?.trim().split(/\s/)[0]];
  const label = textOf('name') ?? textOf('aria-label') ?? children.map(({ value }) => value ?? '').join('');
  const words = tidy(label).slice(0, MAX_TEXT).trim();
  const mark = id ? `#${id}` : words ? `(${words})` : className ? `.${className}` : '';
  return attributes.flatMap(({ name: key, value }) =>
    key && /^on[A-Z]/.test(key.name) && value?.expression && isFunctionExpression(value.expression)
      ? { node: value.expression, event: key.name, subject: source.slice(name.start, name.end) + mark }
      : [],
  );
}

/** The names of what a function calls, in the order of the source. */
export function calledBy(fn: AnyNode): string[] {
  const names: string[] = [];
  const visit = (node: AnyNode): void => {
    const name = node.type === 'CallExpression' && methodOf(node);
    if (name) names.push(name);
    forEachChild(node, visit);
  };
  visit(fn);
  return names;
}
