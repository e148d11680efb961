// The loader that gives webpack and Rspack our module. As it pitches, no loader of the project's sees the file.
import { existsSync } from 'node:fs';
import type { BundleSession } from '../bundler/bundle-session.js';

interface LoaderContext {
  getOptions(): { getSession(): BundleSession };
  cacheable(isCacheable: boolean): void;
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  addMissingDependency(path: string): void;
}

export function pitch(this: LoaderContext): string {
  const session = this.getOptions().getSession();
  const { hooksFolder } = session.project.settings;
  // It depends on the whole plan, and on a dev server's token.
  this.cacheable(false);
  if (existsSync(hooksFolder)) this.addContextDependency(hooksFolder);
  else this.addMissingDependency(hooksFolder);
  for (const file of session.project.hookFiles()) this.addDependency(file);
  return session.module();
}

export default pitch;
