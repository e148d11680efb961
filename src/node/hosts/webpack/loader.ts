// The loader that the webpack and Rspack plugin adds.
import { existsSync } from 'node:fs';
import { mapOf } from '../bundler/mapped.js';
import type { LoaderOptions } from './rule.js';

interface LoaderContext {
  readonly resourcePath: string;
  readonly sourceMap?: boolean;
  readonly loaders: { readonly path: string }[];
  readonly _module?: { readonly type: string };
  getOptions(): LoaderOptions;
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  addMissingDependency(path: string): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

/** These run TypeScript's own compiler, which would check our text for types, or reads the file for itself. */
const TYPE_CHECKER = /[\\/](ts-loader|awesome-typescript-loader|@ngtools[\\/]webpack)[\\/]/;

/** Ahead of any other compiler, since some leave little to know a function by. */
const stageOf = ({ loaders }: LoaderContext): LoaderOptions['stage'] =>
  loaders.some(({ path }) => TYPE_CHECKER.test(path)) ? 'post' : 'pre';

async function load(context: LoaderContext, code: string, inputMap: unknown): Promise<[code: string, map: unknown]> {
  const { getProject, stage } = context.getOptions();
  const type = context._module?.type ?? 'javascript/auto';
  // A script may also be taken as text, or copied as a file.
  if (stage !== stageOf(context) || !type.startsWith('javascript')) return [code, inputMap];
  const project = getProject();
  const edited = await project.rewrite(context.resourcePath, code, {
    compiledAs: stage === 'post' ? '.js' : undefined,
    scriptLoadsBy: type === 'javascript/esm' ? 'import' : 'require',
  });
  const { hooksFolder } = project.settings;
  if (existsSync(hooksFolder)) context.addContextDependency(hooksFolder);
  else context.addMissingDependency(hooksFolder);
  for (const file of project.hookFiles()) context.addDependency(file);
  if (!edited) return [code, inputMap];
  return [edited.output.toString(), context.sourceMap ? mapOf(edited, context.resourcePath, inputMap) : undefined];
}

export default function loader(this: LoaderContext, code: string, inputMap: unknown): void {
  const done = this.async();
  load(this, code, inputMap).then((result) => done(null, ...result), done);
}
