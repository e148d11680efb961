// Delivery in the bundle, for pages that do not pass through Vite.
import { resolve } from 'node:path';
import MagicString from 'magic-string';
import type { Plugin, ViteDevServer } from 'vite';
import { ownPath } from '../../engine/links.js';
import type { BundleModule, BundleOptions } from '../../engine/seam.js';
import { withoutQuery } from '../../rewrite/urls.js';
import type { Project } from '../bundler/project.js';

export const OUR_MODULE = 'virtual:sitehooks';
const OUR_ID = `\0${OUR_MODULE}`;

/** A style sheet or a file's text is a module too by now, and a classic worker can have no import. */
const NO_CODE =
  /\.(css|less|s[ac]ss|styl|pcss|html?)($|[?&])|[?&](raw|url|inline|(shared)?worker(_file)?|type=style)\b/;
const ES_MODULE = /(^|[\n;}])\s*(import|export)\b(?!\s*\()/;

export interface BundleHost {
  project(): Project;
  /** Settles once a dev server has taken in every change. */
  whenRead(): Promise<void>;
  /** Whether this run of Vite is to deliver in the bundle. */
  isOn(): boolean;
  /** Whether a dev server's page starts with this file. A build knows that by itself. */
  isInput(path: string): boolean;
  options(): Pick<BundleOptions, 'base' | 'startsLate'>;
}

export class Bundling {
  /** What the bundler was last given. */
  delivered: BundleModule | undefined;

  constructor(private readonly host: BundleHost) {}

  /** The module is made from the plan, so the dev server must not keep it past a change. */
  forget({ moduleGraph }: ViteDevServer): void {
    const module = moduleGraph.getModuleById(OUR_ID);
    if (module) moduleGraph.invalidateModule(module);
  }

  /** A module that nothing led us to may come after ours has been made. */
  faults(): string[] {
    const { delivered, host } = this;
    if (!delivered || host.project().isServing) return [];
    const { addons } = host.project().engine.edition().bundleModule({});
    return addons
      .filter((name) => !delivered.addons.includes(name))
      .map((name) => `The ${name} add-on is not in the bundle, since its use was seen too late. Name it in "addons".`);
  }

  /** It comes after the compilers, so that it meets only JavaScript. */
  plugin(): Plugin {
    const [bundling, { host }] = [this, this];
    return {
      name: 'sitehooks:bundle',
      enforce: 'post',
      resolveId: (id) => (id === OUR_MODULE ? { id: OUR_ID, moduleSideEffects: true } : undefined),
      async load(id, options) {
        if (id !== OUR_ID) return;
        if (options?.ssr) return '';
        await host.whenRead();
        const project = host.project();
        const edition = project.engine.edition();
        const source = project.isServing ? undefined : edition.ownFiles.get(ownPath('inspector'));
        // As a chunk, a framework would have every visitor fetch it ahead of time.
        const inspector = source && this.emitFile({ type: 'asset', name: 'sitehooks-inspector.js', source });
        const inspectorUrl = inspector && `import.meta.ROLLUP_FILE_URL_${inspector}`;
        if (!project.isServing) for (const file of project.hookFiles()) this.addWatchFile(file);
        bundling.delivered = edition.bundleModule({ ...host.options(), inspectorUrl });
        return { code: bundling.delivered.code, map: { mappings: '' } };
      },
      transform(code, id, options) {
        if (options?.ssr || id === OUR_ID || !host.isOn() || NO_CODE.test(id)) return;
        const { graph, isServing } = host.project();
        const path = resolve(withoutQuery(id));
        const isEntry = isServing ? host.isInput(path) : this.getModuleInfo(id)?.isEntry;
        // A chunk that entries share runs ahead of them, and a framework may load its entries in any order.
        if (!isEntry && !(graph.isOwn(path) && ES_MODULE.test(code))) return;
        const output = new MagicString(code).appendLeft(
          /^#!.*\n/.exec(code)?.[0].length ?? 0,
          `import "${OUR_MODULE}";`,
        );
        return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }).toString() };
      },
    };
  }
}
