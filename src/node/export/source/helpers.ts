// A helper is a function of the site's that leaves a message's name or fields to its caller, as `send(event)` does.
// The files that call one must be read too, though they name nothing of ours.
import { basename, dirname, extname } from 'node:path';
import type { AnyNode, Program } from 'acorn';
import { boundNames, isModuleSyntax, keyOf, nodesIn, pathOf } from '../../rewrite/scan/syntax.js';
import type { ProjectFile } from './blocks.js';
import type { FunctionNode } from './values.js';

const isOneField = (node: AnyNode): boolean =>
  node.type === 'Property' &&
  !node.computed &&
  !['event', 'fields', 'ecommerce'].includes(keyOf(node.key, false) ?? '');

/** Of the calls in a function that get one of its variables, as more than one field's value. */
function calleesHandedValues(fn: FunctionNode): AnyNode[] {
  const nodes = nodesIn(fn.body);
  const patterns = [...fn.params, ...nodes.flatMap((node) => (node.type === 'VariableDeclarator' ? node.id : []))];
  const own = new Set(patterns.flatMap((pattern) => boundNames(pattern).map(([name]) => name)));
  const usesOwn = (argument: AnyNode): boolean =>
    nodesIn(argument, isOneField).some((node) => node.type === 'Identifier' && own.has(node.name));
  return nodes.flatMap((node) => (node.type === 'CallExpression' && node.arguments.some(usesOwn) ? node.callee : []));
}

/** A name, which sends messages if the code names something that does. */
export interface Candidate {
  readonly name: string;
  readonly code: string;
  readonly isGlobal: boolean;
}

type Named = [name: string, code: string];

/** The function with parameters that a node gives a name to, or the names that an import gives. */
function namesGivenBy(node: AnyNode, { source, text }: ProjectFile): Named[] {
  const codeOf = ({ start, end }: AnyNode): string => text.slice(start, end);
  const given = (name: string | undefined, value: AnyNode | null | undefined): Named[] => {
    // It may be wrapped, as in `useCallback(…)`.
    const fn = value?.type === 'CallExpression' ? value.arguments[0] : value;
    // TypeScript's overloads and abstract methods have no body.
    const takesValues = name && fn && 'params' in fn && fn.params.length && fn.body;
    return takesValues ? [[name, calleesHandedValues(fn).map(codeOf).join()]] : [];
  };
  const lastKeyOf = (holder: AnyNode): string | undefined => pathOf(holder)?.at(-1);
  switch (node.type) {
    case 'FunctionDeclaration':
      return given(node.id?.name, node);
    case 'VariableDeclarator':
      return given(lastKeyOf(node.id), node.init);
    case 'AssignmentExpression':
      return given(lastKeyOf(node.left), node.right);
    case 'ExportDefaultDeclaration': {
      const name = basename(source, extname(source)).replace(/^index$/, basename(dirname(source)));
      return node.declaration.type === 'Identifier' ? [[name, codeOf(node)]] : given(name, node.declaration);
    }
    case 'ImportDeclaration':
      return node.specifiers.map((each) => [each.local.name, codeOf('imported' in each ? each : node.source)]);
    default:
      return 'key' in node ? given(lastKeyOf(node.key), node.value) : [];
  }
}

export function candidatesIn(program: Program, file: ProjectFile): Candidate[] {
  const isClassic = !program.body.some(isModuleSyntax) && !/\bexports\b/.test(file.text);
  const globals = new Set<AnyNode>(isClassic ? program.body.flatMap(declarationsIn) : []);
  return nodesIn(program).flatMap((node) =>
    namesGivenBy(node, file).map(([name, code]) => ({ name, code, isGlobal: globals.has(node) })),
  );
}

const declarationsIn = (node: AnyNode): AnyNode[] => (node.type === 'VariableDeclaration' ? node.declarations : [node]);

/** A global function is no object's method, so `cart.save()` does not call one named `save`. */
export function patternOf(helpers: Pick<Candidate, 'name' | 'isGlobal'>[]): RegExp {
  const words = helpers.map(
    ({ name, isGlobal }) => `${isGlobal ? '(?<!(?<!window\\??)\\.)' : ''}${name.replace(/\W/g, '\\$&')}`,
  );
  return new RegExp(`(?<![\\w$])(?:${words.join('|')})(?![\\w$])`);
}

/** Minified code has many names of its own, so there only a call counts, of a name that it does not define. */
export function isCalledAsGlobal(name: string, text: string): boolean {
  const word = patternOf([{ name, isGlobal: true }]).source;
  return new RegExp(`${word}\\(`).test(text) && !new RegExp(`function\\s+${word}|${word}\\s*[=,)]`).test(text);
}
