// The loader that the webpack and Rspack plugin adds.
import { existsSync } from 'node:fs';
import { mapOf } from '../bundler/mapped.js';
import type { Project } from '../bundler/project.js';

interface LoaderContext {
  readonly resourcePath: string;
  readonly sourceMap?: boolean;
  getOptions(): { getProject(): Project };
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  addMissingDependency(path: string): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

async function load(context: LoaderContext, code: string, inputMap: unknown): Promise<[code: string, map: unknown]> {
  const project = context.getOptions().getProject();
  const edited = await project.rewrite(context.resourcePath, code);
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
