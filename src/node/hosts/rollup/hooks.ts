// What the Rollup plugin and the Vite plugin do alike.
import type { ModuleOptions } from '../../engine/seam.js';
import type { Project, Report } from '../bundler/project.js';

/** As much of a Rollup plugin's context as we use. */
export interface Context {
  addWatchFile(path: string): void;
  warn(message: string): void;
}

export interface Logger {
  info(message: string): void;
  warn(message: string): void;
}

export async function transformModule(
  project: Project,
  context: Context,
  code: string,
  id: string,
  compiler: Pick<ModuleOptions, 'compiledAs' | 'needsPlainSuper'>,
): Promise<{ code: string; map: string } | undefined> {
  const [path = '', query = ''] = id.split('?');
  // A part of a component has been rewritten with the whole, and a file that is imported as text is no code.
  if (/(^|&)(raw|url|worker|vue|svelte|astro|html-proxy)\b/.test(query)) return;
  // A dev server gives the browser every script as a module.
  const scriptLoadsBy = project.isServing ? 'import' : undefined;
  const { output, warnings = [] } = (await project.rewrite(path, code, { ...compiler, scriptLoadsBy })) ?? {};
  for (const warning of warnings) context.warn(warning);
  if (project.graph.isOwn(path) && !project.isServing)
    for (const file of project.hookFiles()) context.addWatchFile(file);
  return output && { code: output.toString(), map: output.generateMap({ hires: 'boundary' }).toString() };
}

/** Throws if the build must fail. */
export function printReport({ lines, warnings, errors }: Report, logger: Logger): void {
  if (lines.length) logger.info(lines.join('\n'));
  for (const warning of warnings) logger.warn(warning);
  if (errors.length) throw new Error(errors.join('\n'));
}

export function entriesOf(input: string | string[] | Record<string, string> | undefined): string[] {
  return typeof input === 'string' ? [input] : Object.values(input ?? {});
}
