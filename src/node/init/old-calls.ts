// Finds each place in a script that relies on a home-made hook system.
import type { AnyNode, Program } from 'acorn';
import { ADDON_OF_MEMBER } from '../rewrite/scan/addons.js';
import { parseScript, Unreadable } from '../rewrite/scan/parse.js';
import { globalNameAt, type Visit, visitsIn } from '../rewrite/scan/references.js';
import { keyOf, lineFinder, stringOf } from '../rewrite/scan/syntax.js';
import { formsOf, type SourceScript } from './source-scripts.js';

export interface Reference {
  readonly line: number;
  readonly global: string;
  readonly member: string | undefined;
  /** The text that the member is called with first. */
  readonly argument: string | undefined;
}

const CORE_MEMBERS = 'addAction addActionEX bindArgsAtEnd expose configure waitFor beginPage phase core inspect'.split(
  ' ',
);

/** Whether our own `hooks` or `globUtils` has it. */
export function isProvided({ global, member }: Reference): boolean {
  if (global !== 'hooks' && global !== 'globUtils') return false;
  if (member === undefined || member in Object.prototype) return true;
  return global === 'hooks' ? CORE_MEMBERS.includes(member) || ADDON_OF_MEMBER.has(member) : member === 'bindArgsAtEnd';
}

function referenceAt({ node, above }: Visit, global: string): Omit<Reference, 'line'> {
  const parent = above?.node;
  const isObject = parent?.type === 'MemberExpression' && parent.object === node;
  const call: AnyNode | undefined = above?.above?.node;
  return {
    global,
    member: isObject ? keyOf(parent.property, parent.computed) : undefined,
    argument: isObject && call?.type === 'CallExpression' ? stringOf(call.arguments[0]) : undefined,
  };
}

function parsed(script: SourceScript): [Program, code: string] | undefined {
  for (const code of formsOf(script)) {
    try {
      return [parseScript(code, {}), code];
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
    }
  }
}

/** `globals` are identifiers. A script that does not parse is searched for what looks like a call or a member. */
export function referencesIn(script: SourceScript, globals: string[]): Reference[] {
  if (!globals.some((name) => script.code.includes(name))) return [];
  const [program, code = script.code.replace(/^[ \t]*\/\/.*/gm, '')] = parsed(script) ?? [];
  const lineAt = lineFinder(code);
  const inFile = (offset: number): number => script.codeLine + lineAt(offset) - 1;
  if (program)
    return [...visitsIn(program, code, globals)].reverse().flatMap((visit) => {
      const global = globalNameAt(visit);
      return global && globals.includes(global)
        ? { ...referenceAt(visit, global), line: inFile(visit.node.start) }
        : [];
    });
  return [...code.matchAll(/(?<![\w$.])(?:window\.)?([\w$]+)(?:\??\.([\w$]+)|(?=\())/g)].flatMap(
    ({ 1: global = '', 2: member, index }) =>
      globals.includes(global) ? { global, member, argument: undefined, line: inFile(index) } : [],
  );
}
