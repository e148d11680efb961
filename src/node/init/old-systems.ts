// Finds the scripts that make up a home-made hook system, and the globals that go when they do.
import { posix } from 'node:path';
import type { AnyNode } from 'acorn';
import { ADDON_OF_GLOBAL } from '../rewrite/scan/addons.js';
import { parseBlock } from '../rewrite/scan/sources.js';
import { lineFinder, pathOf } from '../rewrite/scan/syntax.js';
import type { Definition, Scan } from '../rewrite/scan/types.js';
import { isVendorCode, looksOf } from '../rewrite/vendor.js';
import { formsOf, isForNode, readScript, type SourceScript, scanOf } from './source-scripts.js';

export interface OldSystem {
  readonly script: SourceScript;
  /** What else that script has, which may call it. */
  readonly rest?: SourceScript | undefined;
  /** Where it is defined, in its file. */
  readonly line: number;
  /** It is a global named `hooks`. */
  readonly hidesOurs: boolean;
  /** Its other globals, for which we have nothing of the same name. One may be a member, as `App.hooks` is. */
  readonly globals: string[];
  /** Its file has nothing else. */
  readonly isWholeFile: boolean;
}

/** For a script that does not parse. */
const DECLARING = /^[ \t]*(?:const|let|var|class|function)\s+hooks\b|\bwindow\.hooks\s*=(?!=)/m;
/** As `addAction`, `add_hook` or `Events.registerHook`, or a plain verb on an object such as `Hooks`. */
const ADDING = /(^|\.)(add|register)_?(action|hook)(EX)?$|hook\w*(\.prototype)?\.(add|register|on)$/i;
const RUNNING =
  /(^|\.)((do|run|fire|call|trigger|execute)_?(action|hook)s?|addActionEX)$|hook\w*(\.prototype)?\.(do|run|fire|call|trigger|execute|emit)$/i;
const OF_A_SYSTEM = /hook|^(add|do|run|remove|has|apply)_?(action|filter)|^globUtils$/i;
const HOOK_FILE = /(init|pre|post)-hooks\.\w+$/i;

/** Of a system that goes by another name: the global function that adds hooks, if there is another that runs them. */
function adderOfOtherSystem({ definitions }: Scan): Definition | undefined {
  const globals = definitions.filter(({ place, name }) => /window|script/.test(place) && !/^(wp|hooks)\./.test(name));
  return globals.some(({ name }) => RUNNING.test(name)) ? globals.find(({ name }) => ADDING.test(name)) : undefined;
}

/** What holds a system's functions: `Events` for `Events.addAction`, and `App.hooks` for `App.hooks.add`. */
const holdersIn = ({ definitions }: Scan): string[] =>
  definitions.flatMap(({ name, place }) => {
    const path = name
      .replace(/\.prototype\b/, '')
      .split('.')
      .slice(0, -1);
    return ADDING.test(name) && path.length && /window|script/.test(place) ? path.slice(0, 2).join('.') : [];
  });

function globalsOfSystem(script: SourceScript, scan: Scan): string[] {
  const names = [...new Set(scan.globals.map(({ name }) => name))];
  const holders = holdersIn(scan);
  const isSystems = (name: string): boolean => OF_A_SYSTEM.test(name) || holders.includes(name);
  // In the site's main script, most globals have nothing to do with it.
  const isAlone = isNamedForHooks(script) || names.filter(isSystems).length * 2 > names.length;
  const [, filledIn = ''] = formsOf(script);
  const readsRegistry = (name: string): boolean =>
    scan.definitions.some(
      (each) =>
        each.name === name && /\bhooks\.\w+\s*[[.]|\bhooks\[/.test(filledIn.slice(each.span.start, each.span.end)),
    );
  const isNamespace = (name: string): boolean => holders.some((holder) => holder.startsWith(`${name}.`));
  const own = names.filter((name) => !isNamespace(name) && (isAlone || isSystems(name) || readsRegistry(name)));
  return [...new Set([...own, ...holders])];
}

const isNamedForHooks = ({ file }: SourceScript): boolean =>
  /hook/i.test(posix.basename(file.path)) && !HOOK_FILE.test(file.path);

/** The paths of what a statement defines. */
function definedBy(node: AnyNode): (string[] | undefined)[] {
  if (node.type === 'VariableDeclaration') return node.declarations.map(({ id }) => pathOf(id));
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') return [[node.id?.name ?? '']];
  const expression = node.type === 'ExpressionStatement' ? node.expression : node;
  return expression.type === 'AssignmentExpression' ? [pathOf(expression.left)] : [];
}

/** The script without the system's statements, if it has others. `line` is the system's own, in the script. */
function restOf(script: SourceScript, line: number, globals: string[]): SourceScript | undefined {
  const isSystems = (path: string[] = []): boolean =>
    globals.some((name) => `${path.join('.').replace(/^window\./, '')}.`.startsWith(`${name}.`));
  return readScript(script, (block) => {
    const lineAt = lineFinder(block.code);
    const others = parseBlock(block).body.filter((node) => {
      const defined = definedBy(node);
      const isAround = !defined.length && lineAt(node.start) <= line && line <= lineAt(node.end);
      return !isAround && !defined.some(isSystems) && !('directive' in node) && node.type !== 'EmptyStatement';
    });
    let [code, at] = ['', 0];
    for (const { start, end } of others) {
      code += `${block.code.slice(at, start).replace(/[^\n]/g, '')}${block.code.slice(start, end)};`;
      at = end;
    }
    return others.length ? { ...script, code } : undefined;
  });
}

export function oldSystemIn(script: SourceScript): OldSystem | undefined {
  const { file, tag, code, codeLine } = script;
  if (!/hook|add_?action/i.test(code) || isForNode(file)) return;
  const scan = scanOf(script);
  if (!scan) {
    const before = /type=["']?module/i.test(tag ?? '') ? undefined : DECLARING.exec(code)?.index;
    const line = codeLine + code.slice(0, before).split('\n').length - 1;
    return before === undefined ? undefined : { script, line, hidesOurs: true, globals: [], isWholeFile: false };
  }
  const hidingLine = scan.globals.find(({ hidesOursAt }) => hidesOursAt)?.hidesOursAt;
  const line =
    hidingLine ?? (isVendorCode(file.path, looksOf(code, !!tag)) ? undefined : adderOfOtherSystem(scan)?.line);
  if (!line) return;
  const globals = globalsOfSystem(script, scan);
  const rest = isNamedForHooks(script) ? undefined : restOf(script, line, globals);
  const isAllOfFile = !tag || (file.text.match(/<[a-z]/gi) ?? []).length - (code.match(/<[a-z]/gi) ?? []).length < 2;
  return {
    script,
    rest,
    line: codeLine + line - 1,
    hidesOurs: !!hidingLine,
    globals: globals.filter((name) => name !== 'hooks' && !ADDON_OF_GLOBAL.has(name)),
    isWholeFile: !rest && isAllOfFile && !HOOK_FILE.test(file.path),
  };
}
