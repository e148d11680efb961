// Divides post-hooks.js in two. Its hooks by name go ahead of the site's scripts, and what needs those stays after them.
import type { AnyNode } from 'acorn';
import { parseScript, Unreadable } from '../scan/parse.js';
import { lineFinder } from '../scan/syntax.js';
import type { Span } from '../splice.js';
import { type Read, readsAtOnce, type Statement, statementsOf } from './statements.js';
import { earlyAmong, isForeign, type Surroundings } from './timing.js';

/** In both parts, each statement is on the line that it was written on. */
export interface Division {
  /** Left out if the file has no hook that can go early. */
  readonly early?: string;
  /** Left out if the whole file can. */
  readonly late?: string;
  /** The statements that may run late, in the file. */
  readonly lateSpans: Span[];
}

/** Where the early part tells the late one whether it found the foreign names that some statements need. */
const HAS_RUN = 'hooks.core.hasFoundNames';

const isDirective = (node: AnyNode): boolean => 'directive' in node && node.directive !== undefined;

function statementsIn(source: string): Statement[] {
  try {
    const program = parseScript(source, {});
    return program.sourceType === 'module' ? [] : statementsOf(program);
  } catch (error) {
    if (error instanceof Unreadable || error instanceof RangeError) return [];
    throw error;
  }
}

/** `codeOf` gives nothing for a statement that is not in this part. */
function joined(source: string, statements: Statement[], codeOf: (statement: Statement) => string | undefined): string {
  const lineAt = lineFinder(source);
  let text = '';
  let line = 1;
  for (const statement of statements) {
    const { start, end } = statement.node;
    const code = isDirective(statement.node) ? source.slice(start, end) : codeOf(statement);
    if (code === undefined) continue;
    text += `${'\n'.repeat(lineAt(start) - line)}${code}${code.endsWith(';') ? '' : ';'}`;
    line = lineAt(end);
  }
  return text;
}

/** Both parts have such a statement, and one runs it. So a declaration is made once, and then assigned to. */
function guarded({ node, declares }: Statement, source: string, isEarly: boolean): string | undefined {
  const code = source.slice(node.start, node.end);
  if (node.type === 'FunctionDeclaration') return isEarly ? code : undefined;
  const guard = `if(${isEarly ? '' : '!'}${HAS_RUN})`;
  const declaration =
    isEarly && declares.length ? `${'kind' in node && node.kind === 'var' ? 'var' : 'let'} ${declares};` : '';
  if (node.type === 'ClassDeclaration') return `${declaration}${guard}${declares}=${code}`;
  if (node.type !== 'VariableDeclaration') return `${guard}{${code}}`;
  return `${declaration}${guard}(${source.slice(node.start + node.kind.length, node.declarations.at(-1)?.end)})`;
}

export function divideHookFile(source: string, around: Surroundings): Division {
  const statements = statementsIn(source);
  const certain = earlyAmong(statements, around, false);
  const possible = earlyAmong(statements, around, true);
  if (![...possible].some(({ targets }) => targets.length))
    return { late: source, lateSpans: [{ start: 0, end: source.length }] };
  if (certain.size === statements.length) return { early: source, lateSpans: [] };

  const uncertain = [...possible].filter((each) => !certain.has(each) && !isDirective(each.node));
  const foreign = uncertain.flatMap(readsAtOnce).filter((read) => isForeign(read, around));
  const tests = new Set(foreign.map(({ path: [name] }) => `typeof ${name}!="undefined"`));
  const written = ({ node }: Statement): string => source.slice(node.start, node.end);

  function earlyCode(statement: Statement): string | undefined {
    if (!uncertain.includes(statement)) return certain.has(statement) ? written(statement) : undefined;
    const search = statement === uncertain[0] ? `${HAS_RUN}=${[...tests].join('&&')};` : '';
    return search + guarded(statement, source, true);
  }

  function lateCode(statement: Statement): string | undefined {
    if (uncertain.includes(statement)) return guarded(statement, source, false);
    return certain.has(statement) ? undefined : written(statement);
  }

  return {
    early: joined(source, statements, earlyCode),
    late: joined(source, statements, lateCode),
    lateSpans: statements.filter((each) => !certain.has(each)).map(({ node }) => node),
  };
}

/** Whether the file, as it runs, may read what the site's code makes: a global, or a part of the document. */
export function mayReadSite(source: string, around: Surroundings): boolean {
  const isSites = (read: Read): boolean => {
    const [name = ''] = read.path;
    if (read.variable) return false;
    return (
      name === 'document' || around.isSitesName(name) || (isForeign(read, around) && !around.isHookFilesName(name))
    );
  };
  return statementsIn(source).flatMap(readsAtOnce).some(isSites);
}
