// The loader that the webpack and Rspack plugin adds.
import { existsSync } from 'node:fs';
import { hasInsertions } from '../../rewrite/insertions.js';
import { mapOf } from '../bundler/mapped.js';
import type { LoaderOptions } from './rule.js';

interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  readonly sourceMap?: boolean;
  readonly loaders: { readonly path: string }[];
  readonly _module?: { readonly type: string };
  getOptions(): Partial<LoaderOptions>;
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  addMissingDependency(path: string): void;
  emitWarning(warning: Error): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

/**
 * The first three run TypeScript's own compiler, which would check our text for types, or reads the file for itself.
 * thread-loader moves all that runs ahead of it to another process, where there is no project.
 */
const GOES_FIRST = /[\\/](ts-loader|awesome-typescript-loader|@ngtools[\\/]webpack|thread-loader)[\\/]/;

/** vue-loader asks again for each block of a component, and first gets a module that only passes that request on. */
const VUE_FORWARDER = /[\\/]vue-loader[\\/].*pitcher/;

/** Ahead of any other compiler, since some leave little to know a function by. Gives nothing for a module to pass over. */
function stageOf({ loaders, resourceQuery, _module }: LoaderContext): LoaderOptions['stage'] | undefined {
  const has = (pattern: RegExp): boolean => loaders.some(({ path }) => pattern.test(path));
  // A script may also be taken as text, or copied as a file.
  if (_module && !_module.type.startsWith('javascript')) return;
  if (!has(GOES_FIRST)) return 'pre';
  return has(VUE_FORWARDER) || /[?&]type=(?!script)/.test(resourceQuery) ? undefined : 'post';
}

async function load(context: LoaderContext, code: string, inputMap: unknown): Promise<[code: string, map: unknown]> {
  const { getProject, stage } = context.getOptions();
  // vue-loader's request has us twice.
  if (!getProject || stage !== stageOf(context) || (stage === 'post' && hasInsertions(code))) return [code, inputMap];
  const project = getProject();
  const edited = await project.rewrite(context.resourcePath, code, {
    compiledAs: stage === 'post' ? '.js' : undefined,
    scriptLoadsBy: context._module?.type === 'javascript/esm' ? 'import' : 'require',
  });
  const { hooksFolder } = project.settings;
  if (existsSync(hooksFolder)) context.addContextDependency(hooksFolder);
  else context.addMissingDependency(hooksFolder);
  for (const file of project.hookFiles()) context.addDependency(file);
  if (!edited) return [code, inputMap];
  for (const warning of edited.warnings) context.emitWarning(new Error(`sitehooks: ${warning}`));
  return [edited.output.toString(), context.sourceMap ? mapOf(edited, context.resourcePath, inputMap) : undefined];
}

export default function loader(this: LoaderContext, code: string, inputMap: unknown): void {
  const done = this.async();
  load(this, code, inputMap).then((result) => done(null, ...result), done);
}
