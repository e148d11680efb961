// Lets a copy of a script behave as if it were still at its original's URL. It only inserts, and adds no line.
import type { AnyNode, Program } from 'acorn';
import type { Insertion } from './insertions.js';
import { parseScript } from './scan/parse.js';
import { nodesIn, stringOf } from './scan/syntax.js';

export interface Move {
  /** The URL of the original's folder from the copy's, with its last slash. */
  readonly wayBack: string;
  /** The original's file name, as in a URL. */
  readonly name: string;
  /** For a relative import of a script that has a copy too: the version in that copy's URL. */
  versionOfCopy(specifier: string): string | undefined;
}

const RELATIVE = /^\.\.?\//;

/**
 * A bundle finds its chunks by its tag's `src`, so the tag gets back the original URL, which the copy's has as its fragment.
 * A script that has started is never fetched again. This throws where there is no tag or no fragment, or under Trusted Types.
 */
const RESTORE_TAG =
  ";try{document.currentScript.setAttribute('src',decodeURIComponent(document.currentScript.src.match(/#(.+?)(#|$)/)[1]))}catch{}";

const isImportMeta = (node: AnyNode): boolean => node.type === 'MetaProperty' && node.meta.name === 'import';

function specifierIn(node: AnyNode): AnyNode | undefined {
  if ('source' in node && node.source) return node.source;
  const { callee, arguments: [first] = [] } = node.type === 'CallExpression' ? node : {};
  return callee?.type === 'MemberExpression' && isImportMeta(callee.object) ? first : undefined;
}

function redirect(specifier: AnyNode, { wayBack, versionOfCopy }: Move): Insertion[] {
  const { start, end } = specifier;
  const url = stringOf(specifier);
  if (url === undefined)
    return [
      { position: start, text: 'String(' },
      { position: end, text: `).replace(/^(?=\\.\\.?\\/)/,"${wayBack}")` },
    ];
  if (!RELATIVE.test(url)) return [];
  const version = versionOfCopy(url);
  if (!version) return [{ position: start + 1, text: wayBack }];
  return [{ position: end - 1, text: `${url.includes('?') ? '&' : '?'}v=${version}` }];
}

/** After 'use strict', which counts only while nothing comes ahead of it. */
const startOfCode = ({ body }: Program): number | undefined => body.find((each) => !('directive' in each))?.start;

/** The insertions are in order. `wayBack` and `name` must hold no quote. Throws `Unreadable` if the script does not parse. */
export function relocate(code: string, move: Move): { insertions: Insertion[]; isModule: boolean } {
  const program = parseScript(code, {});
  const nodes = nodesIn(program);
  const isModule = program.sourceType === 'module';
  const restoreMeta = `;import.meta.url=new URL("${move.wayBack}${move.name}",import.meta.url).href;`;
  const opening = isModule ? nodes.some(isImportMeta) && restoreMeta : RESTORE_TAG;
  const position = startOfCode(program);
  const insertions = [
    ...(opening && position !== undefined ? [{ position, text: opening }] : []),
    ...nodes.flatMap((node) => specifierIn(node) ?? []).flatMap((specifier) => redirect(specifier, move)),
  ];
  return { insertions: insertions.sort((a, b) => a.position - b.position), isModule };
}
