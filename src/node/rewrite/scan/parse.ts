import { tsPlugin } from '@sveltejs/acorn-typescript';
import { type Comment, Parser, type Program } from 'acorn';

export const MAX_SCRIPT_BYTES = 32 * 1024 * 1024;
export const MAX_DEPTH = 1000;

export const TYPESCRIPT = Parser.extend(tsPlugin());
export const WITH_JSX = Parser.extend(tsPlugin({ jsx: true }));

/** A script that is left as it is. The message says why. */
export class Unreadable extends Error {}

export const tooDeep = (): Unreadable => new Unreadable(`is nested too deeply (the limit is ${MAX_DEPTH} levels)`);

export interface ParseOptions {
  /** Left out, the source is tried as a classic script and then as a module. */
  readonly isModule?: boolean | undefined;
  /** For what a bundler takes beside plain JavaScript. Such a parser needs each node's line. */
  readonly parser?: typeof Parser | undefined;
}

/** The TypeScript parser takes the class in `export default @sealed class Cart {}` for an expression. */
function withDefaultClassDeclared(program: Program, source: string): Program {
  const { start, declaration } = program.body.find((each) => each.type === 'ExportDefaultDeclaration') ?? {};
  if (declaration?.type === 'ClassExpression' && !source.slice(start, declaration.start).includes('('))
    Object.assign(declaration, { type: 'ClassDeclaration' });
  return program;
}

export function parseScript(
  source: string,
  { isModule, parser = Parser }: ParseOptions,
  onComment?: Comment[],
): Program {
  const sourceTypes = isModule ? (['module', 'script'] as const) : (['script', 'module'] as const);
  const errors: (Error & { pos?: number })[] = [];
  for (const sourceType of sourceTypes) {
    try {
      onComment?.splice(0);
      const options = { ecmaVersion: 'latest', sourceType, locations: parser !== Parser, onComment } as const;
      return withDefaultClassDeclared(parser.parse(source, options), source);
    } catch (error) {
      if (error instanceof RangeError || /stack space/.test((error as Error).message)) throw tooDeep();
      errors.push(error as Error);
    }
  }
  // The attempt that got further had the right idea of the source.
  const [furthest] = errors.sort((a, b) => (b.pos ?? 0) - (a.pos ?? 0));
  // acorn alone knows no decorators.
  if (parser === Parser && source[furthest?.pos ?? 0] === '@')
    return parseScript(source, { isModule, parser: WITH_JSX }, onComment);
  throw new Unreadable(`does not parse: ${furthest?.message}`);
}

/** Gives none for a script that does not parse, since we never change one of those. */
export function commentsOf(source: string): Comment[] {
  const comments: Comment[] = [];
  try {
    parseScript(source, {}, comments);
    return comments;
  } catch {
    return [];
  }
}

/** One that does not parse counts, so that the browser reports it. */
export function hasCode(source: string): boolean {
  try {
    return parseScript(source, {}).body.length > 0;
  } catch {
    return true;
  }
}
