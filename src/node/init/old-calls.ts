// Finds each place in a script that relies on a home-made hook system.
import type { AnyNode, Program } from 'acorn';
import { ADDON_OF_MEMBER } from '../rewrite/scan/addons.js';
import { globalNameAt, type Visit, visitsIn } from '../rewrite/scan/references.js';
import { parseBlock } from '../rewrite/scan/sources.js';
import { bare, boundNames, isFunctionExpression, keyOf, lineFinder, stringOf } from '../rewrite/scan/syntax.js';
import { readScript, type SourceScript } from './source-scripts.js';

export interface Reference {
  readonly line: number;
  readonly global: string;
  readonly member: string | undefined;
  /** The text that the member is called with first. */
  readonly argument?: string | undefined;
}

const CALL_OR_MEMBER = /(?<![\w$./-])(?:window\.)?([\w$]+)(?:\??\.(?!js\b)([\w$]+)|(?=\())/g;

export const OUR_GLOBALS = ['hooks', 'globUtils'];

const CORE_MEMBERS = 'addAction addActionEX bindArgsAtEnd expose configure waitFor beginPage phase core inspect'.split(
  ' ',
);

/** Whether our own `hooks` or `globUtils` has it. */
export function isProvided({ global, member }: Reference): boolean {
  if (!OUR_GLOBALS.includes(global)) return false;
  if (member === undefined || member in Object.prototype) return true;
  return global === 'hooks' ? CORE_MEMBERS.includes(member) || ADDON_OF_MEMBER.has(member) : member === 'bindArgsAtEnd';
}

/** The pattern that is given the visited value, as in `const h = hooks` or `((h) => {…})(hooks)`, and where that holds. */
function receiverOf({ node, above }: Visit): [pattern: AnyNode, reach: AnyNode] | undefined {
  const parent = above?.node;
  if (parent?.type === 'CallExpression' && isFunctionExpression(parent.callee)) {
    const parameter = parent.callee.params[parent.arguments.findIndex((each) => bare(each) === node)];
    return parameter && [parameter, parent.callee.body];
  }
  const block = above?.above?.above?.node;
  return parent?.type === 'VariableDeclarator' && parent.id !== node && block ? [parent.id, block] : undefined;
}

interface Use {
  readonly start: number;
  readonly member: string | undefined;
  readonly argument?: string | undefined;
}

function useAt({ node, above }: Visit): Use {
  const parent = above?.node;
  const isObject = parent?.type === 'MemberExpression' && bare(parent.object) === node;
  const call: AnyNode | undefined = above?.above?.node;
  return {
    start: node.start,
    member: isObject ? keyOf(parent.property, parent.computed) : undefined,
    argument: isObject && call?.type === 'CallExpression' ? stringOf(call.arguments[0]) : undefined,
  };
}

/** The members that are taken from it by destructuring, or through another name. */
function usesThrough([pattern, reach]: [AnyNode, AnyNode], visits: Visit[]): Use[] {
  if (pattern.type !== 'Identifier')
    return boundNames(pattern).flatMap(([, [member]]) => (member ? { start: pattern.start, member } : []));
  const isAlias = ({ node }: Visit): boolean =>
    node.type === 'Identifier' && node.name === pattern.name && node.start >= reach.start && node.end <= reach.end;
  return visits
    .filter(isAlias)
    .map(useAt)
    .filter(({ member }) => member);
}

function usesIn(program: Program, code: string, globals: string[]): (Use & { global: string })[] {
  const visits = [...visitsIn(program, code, globals)].reverse();
  return visits.flatMap((visit) => {
    const global = globalNameAt(visit);
    if (!global || !globals.includes(global)) return [];
    const receiver = receiverOf(visit);
    return [useAt(visit), ...(receiver ? usesThrough(receiver, visits) : [])].map((use) => ({ ...use, global }));
  });
}

/** `globals` are identifiers. A script that does not parse is searched for what looks like a call or a member. */
export function referencesIn(script: SourceScript, globals: string[]): Reference[] {
  if (!globals.some((name) => script.code.includes(name))) return [];
  const [program, code = script.code.replace(/^[ \t]*\/\/.*/gm, '')] =
    readScript(script, (block) => [parseBlock(block), block.code] as const) ?? [];
  const uses = program
    ? usesIn(program, code, globals)
    : Array.from(code.matchAll(CALL_OR_MEMBER), ({ 1: global = '', 2: member, index }) => ({
        global,
        member,
        start: index,
      })).filter(({ global }) => globals.includes(global));
  const lineAt = lineFinder(code);
  return uses.map(({ start, ...use }) => ({ ...use, line: script.codeLine + lineAt(start) - 1 }));
}
