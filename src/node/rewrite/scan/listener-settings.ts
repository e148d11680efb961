// What the code around a function says of it as a listener.
import type { AnyNode } from 'acorn';
import {
  ADDING_METHODS,
  type JsxElement,
  type Listener,
  methodOf,
  receiverOf,
  steadySubjectOf,
  subjectOfJsx,
} from './listeners.js';
import { bare, isFunctionExpression, nodesIn, pathOf, stringOf } from './syntax.js';

/** As `onClick` and `onclick`, but not `once` or `only`. */
const HANDLER_KEY = /^on([A-Z]\w*|[a-z]{4,})$/;

/** In a long chain of jQuery's calls, each listener stands in all the calls that follow it. */
const MAX_LEVELS = 20;

/** For a function that is held under `key`, as in `button.onclick = …`, `h('button', { onClick })` or `.on({ click })`. */
export function listenerUnder(key: string, node: AnyNode, ancestors: AnyNode[]): Listener | undefined {
  const [parent, call] = [ancestors.at(-1), ancestors.at(-2)];
  const listener = (event: string, steady: string, around: AnyNode[]): Listener | undefined =>
    /^\w[\w :-]*\w$/.test(event) ? { node, event, subject: { written: steady, steady, around } } : undefined;

  if (parent?.type === 'AssignmentExpression' && parent.left.type === 'MemberExpression')
    return HANDLER_KEY.test(key) && bare(parent.right) === node
      ? listener(key, steadySubjectOf(parent.left.object), [parent.left])
      : undefined;
  if (parent?.type !== 'ObjectExpression' || call?.type !== 'CallExpression') return;
  const [receiver, first] = [receiverOf(call), call.arguments[0] as AnyNode];
  const isData = (each: AnyNode): boolean => each.type !== 'Property' || !isFunctionExpression(each.value);
  const around = (): AnyNode[] => [
    call.callee,
    ...call.arguments.flatMap((each): AnyNode[] => (each === parent ? parent.properties.filter(isData) : [each])),
  ];
  if (receiver && first === parent && ADDING_METHODS.has(methodOf(call) ?? ''))
    return listener(key, steadySubjectOf(receiver), around());
  if (HANDLER_KEY.test(key)) return listener(key, stringOf(first) ?? pathOf(first)?.join('.') ?? 'element', around());
}

const variablesIn = (test: AnyNode): string[] =>
  nodesIn(test, isFunctionExpression).flatMap((node) => stringOf(node) ?? pathOf(node)?.join('.') ?? []);

/** The lists, elements and conditions that a listener stands in, the nearest first. */
export function settingOf(ancestors: AnyNode[], source: string): string[] {
  return ancestors
    .slice(-MAX_LEVELS)
    .toReversed()
    .flatMap((node) => {
      if ((node.type as string) === 'JSXElement') return subjectOfJsx(node as unknown as JsxElement, source);
      if (node.type === 'LogicalExpression') return variablesIn(node.left);
      if (node.type === 'IfStatement' || node.type === 'ConditionalExpression') return variablesIn(node.test);
      if (node.type !== 'CallExpression') return [];
      const receiver = receiverOf(node);
      return stringOf(node.arguments[0]) ?? (receiver ? steadySubjectOf(receiver) : []);
    });
}
