// What a function calls its arguments, so that the inspector can offer each value under that name.
import type { AnyNode } from 'acorn';
import { bare, isFunctionExpression, keyOf, pathOf } from './syntax.js';
import type { Parameter } from './types.js';

/** Their result takes other arguments than the function that they are given. */
const SHIFTS_ARGUMENTS = /^(bind|curry|partial|reduce|map)/i;

function inPattern(pattern: AnyNode | null, path: Parameter['path'], isRest = false): Parameter[] {
  // TypeScript's `constructor(private total: number)`.
  if (pattern && 'parameter' in pattern) return inPattern(pattern.parameter as AnyNode, path);
  switch (pattern?.type) {
    case 'Identifier':
      return [{ name: pattern.name, path, isRest, start: pattern.start }];
    case 'AssignmentPattern':
      return inPattern(pattern.left, path);
    case 'RestElement':
      return pattern.argument.type === 'Identifier' ? inPattern(pattern.argument, path, true) : [];
    case 'ArrayPattern':
      return pattern.elements.flatMap((each, index) => inPattern(each, [...path, index]));
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) => {
        const key = each.type === 'Property' ? keyOf(each.key, each.computed) : undefined;
        return each.type === 'Property' && key !== undefined ? inPattern(each.value, [...path, key]) : [];
      });
    default:
      return [];
  }
}

function listOf(start: AnyNode | undefined): AnyNode[] {
  const node = start && bare(start);
  if (!node) return [];
  if ('params' in node) return node.params;
  if (node.type === 'Property' || node.type === 'MethodDefinition') return listOf(node.value);
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
    return listOf(node.body.body.findLast((each) => each.type === 'MethodDefinition' && each.kind === 'constructor'));
  if (node.type !== 'CallExpression') return [];
  const callee = bare(node.callee);
  // As in `function (text) { … }.bind(this)`.
  if (callee.type === 'MemberExpression' && isFunctionExpression(callee.object))
    return keyOf(callee.property, callee.computed) === 'bind'
      ? listOf(callee.object).slice(Math.max(node.arguments.length - 1, 0))
      : [];
  // As in `debounce((text) => …)` and `useCallback(debounce((text) => …))`.
  const given = node.arguments.find((each) => isFunctionExpression(each) || each.type === 'CallExpression');
  return SHIFTS_ARGUMENTS.test(pathOf(callee)?.at(-1) ?? '') ? [] : listOf(given);
}

/** `node` is a function, a method, a class, or a call that wraps a function. */
export function parametersIn(node: AnyNode): Parameter[] {
  // TypeScript's `this` is a type, and takes no argument.
  const list = listOf(node).filter((each) => !(each.type === 'Identifier' && each.name === 'this'));
  return list.flatMap((each, index) => inPattern(each, [index]));
}
