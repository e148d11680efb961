// How Vite's modules come to us.
import type { Plugin } from 'vite';
import { withoutQuery } from '../../rewrite/urls.js';
import type { Project } from '../bundler/project.js';
import { transformModule } from '../rollup/hooks.js';
import { misplacedByOxc } from './oxc.js';

/** For a plugin with `enforce: 'pre'`. */
export function transformHooks(getProject: () => Project): Pick<Plugin, 'transform' | 'intro'> {
  return {
    async transform(code, id, options) {
      // Astro's files are rewritten as they are loaded, since its own plugin compiles them ahead of ours.
      const isForPage = !options?.ssr && !id.endsWith('.astro');
      if (!isForPage) return;
      const [project, path] = [getProject(), withoutQuery(id)];
      const mayMisplace = 'rolldownVersion' in this.meta && /\bextends\b/.test(code) && project.graph.isOwn(path);
      const needsPlainSuper = mayMisplace ? await misplacedByOxc(path, this.environment.getTopLevelConfig()) : [];
      return transformModule(project, this, code, id, { needsPlainSuper });
    },
    intro({ moduleIds }) {
      return this.environment?.config.consumer === 'server' ? '' : getProject().bootstrapAheadOf(moduleIds);
    },
  };
}
