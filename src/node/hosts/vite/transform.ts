// How Vite's modules come to us.
import type { Plugin } from 'vite';
import type { Project } from '../bundler/project.js';
import { transformModule } from '../rollup/hooks.js';

/** For a plugin with `enforce: 'pre'`. */
export function transformHooks(getProject: () => Project): Pick<Plugin, 'transform' | 'intro'> {
  return {
    transform(code, id, options) {
      // Astro's files are rewritten as they are loaded, since its own plugin compiles them ahead of ours.
      const isForPage = !options?.ssr && !id.endsWith('.astro');
      return isForPage ? transformModule(getProject(), this, code, id) : undefined;
    },
    intro({ moduleIds }) {
      return this.environment?.config.consumer === 'server' ? '' : getProject().bootstrapAheadOf(moduleIds);
    },
  };
}
