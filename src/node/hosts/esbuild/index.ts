import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Loader, OnLoadArgs, OnLoadResult, PartialMessage, Plugin, PluginBuild } from 'esbuild';
import { globSync } from 'tinyglobby';
import { pathFrom } from '../../engine/paths.js';
import type { EditedModule } from '../../engine/seam.js';
import { asInlineMap, findMapUrl, inlineMapIn } from '../../rewrite/maps/map-url.js';
import { SCRIPT_FILE } from '../../rewrite/scan/sources.js';
import { shiftMap } from '../../rewrite/shift-map.js';
import { type PluginOptions, settingsFor } from '../bundler/options.js';
import { Project } from '../bundler/project.js';

export type { PluginOptions };

/** The map that the module came with, made right for our insertions. */
function shiftedInputMap(path: string, { output, insertions }: EditedModule): string | undefined {
  const { url = '' } = findMapUrl(output.original) ?? {};
  const file = join(dirname(path), url);
  try {
    const json = inlineMapIn(url) ?? (url && existsSync(file) ? readFileSync(file, 'utf8') : undefined);
    const map = json && JSON.parse(shiftMap(json, output.original, [], insertions));
    // It is inlined, so its paths must start at the module.
    const folder = inlineMapIn(url) ? '' : pathFrom(dirname(path), dirname(file));
    return (
      map && JSON.stringify({ ...map, sourceRoot: [folder, map.sourceRoot].filter(Boolean).join('/') || undefined })
    );
  } catch {
    return undefined; // The engine has named it.
  }
}

function resultOf(path: string, edited: EditedModule, earlier: PartialMessage[] = []): OnLoadResult {
  const ownMap = (): string =>
    edited.output.generateMap({ source: basename(path), includeContent: true, hires: 'boundary' }).toString();
  return {
    contents: `${edited.output}\n//# sourceMappingURL=${asInlineMap(shiftedInputMap(path, edited) ?? ownMap())}`,
    warnings: [...earlier, ...asMessages(edited.warnings)],
  };
}

const asMessages = (texts: string[]): { text: string }[] => texts.map((text) => ({ text }));

type Edit = (args: OnLoadArgs, loaded: OnLoadResult) => Promise<OnLoadResult>;

/**
 * In esbuild the first `onLoad` that answers wins. So the plugins after ours go first, and we edit what they give.
 * Our own, for the files that none of them takes, is added through the last one, since they run in the plugins' order.
 */
function followLaterPlugins(later: Plugin[], edit: Edit, addOwn: (build: PluginBuild) => void): void {
  for (const plugin of later) {
    const { setup } = plugin;
    plugin.setup = async (build) => {
      plugin.setup = setup;
      const onLoad: PluginBuild['onLoad'] = (filter, load) =>
        build.onLoad(filter, async (args) => {
          const loaded = await load(args);
          return loaded?.contents === undefined || args.namespace !== 'file' ? loaded : edit(args, loaded);
        });
      await setup({ ...build, onLoad });
      if (plugin === later.at(-1)) addOwn(build);
    };
  }
}

function entriesOf({ initialOptions: { entryPoints = [] } }: PluginBuild, root: string): string[] {
  const paths = Object.values(entryPoints).map((entry) => (typeof entry === 'string' ? entry : entry.in));
  return paths.flatMap((path) =>
    path.includes('*') ? globSync(path, { cwd: root, absolute: true }) : resolve(root, path),
  );
}

function projectFor(build: PluginBuild, root: string, options: PluginOptions): Project {
  const keepsImports = !build.initialOptions.bundle;
  const entries = entriesOf(build, root);
  return new Project(settingsFor(root, options), {
    keepsImports,
    async resolve(specifier, importer) {
      const { path, namespace, external } = await build.resolve(specifier, {
        kind: 'import-statement',
        importer,
        resolveDir: dirname(importer),
      });
      return keepsImports ? entries.includes(specifier) && specifier : !external && namespace === 'file' && path;
    },
  });
}

/**
 * Makes each function that a hook names reachable, before esbuild renames or hashes anything.
 * @example await esbuild.build({ entryPoints: ['src/main.js'], bundle: true, plugins: [sitehooks()] });
 */
export function sitehooks(options: PluginOptions = {}): Plugin {
  function setup(build: PluginBuild): void {
    const { absWorkingDir: root = resolve('.'), plugins = [], loader: loaders, logLevel, stdin } = build.initialOptions;
    const project = projectFor(build, root, options);
    const scriptLoadsBy = build.initialOptions.bundle ? 'require' : undefined;
    const watched = (): OnLoadResult => ({
      watchFiles: project.hookFiles(),
      watchDirs: [project.settings.hooksFolder],
    });

    const edit: Edit = async ({ path }, loaded) => {
      const { contents = '', loader = 'js', watchFiles = [] } = loaded;
      const code = typeof contents === 'string' ? contents : Buffer.from(contents).toString();
      const edited = /^[jt]sx?$/.test(loader)
        ? await project.rewrite(path, code, { compiledAs: `.${loader}`, scriptLoadsBy })
        : undefined;
      return edited
        ? { ...loaded, ...resultOf(path, edited, loaded.warnings), watchFiles: [...watchFiles, ...project.hookFiles()] }
        : loaded;
    };

    async function load({ path }: OnLoadArgs): Promise<OnLoadResult | undefined> {
      const edited = await project.rewrite(path, undefined, { scriptLoadsBy });
      const loader = loaders?.[extname(path)] ?? (extname(path).replace(/^\.[cm]?/, '') as Loader);
      if (project.graph.isOwn(path)) return { ...watched(), ...(edited && { ...resultOf(path, edited), loader }) };
    }

    const addOwn = ({ onLoad }: PluginBuild): void => onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, load);
    const position = plugins.findIndex((each) => each.setup === setup);
    const later = position < 0 ? [] : plugins.slice(position + 1);
    if (later.length) followLaterPlugins(later, edit, addOwn);
    else addOwn(build);

    build.onStart(async () => {
      project.forgetGiven();
      await project.begin(entriesOf(build, root));
      // Before anything is written, since esbuild writes its files ahead of `onEnd`.
      const { errors = [], warnings = [] } = stdin ? {} : project.report();
      // If the build goes on, the warnings come at its end.
      return { errors: asMessages(errors), warnings: asMessages(errors.length ? warnings : []) };
    });

    build.onEnd(({ errors: earlier }) => {
      const displaced = project.missed().map((path) => {
        const remedy = SCRIPT_FILE.test(path)
          ? 'Put sitehooks first among the plugins'
          : 'Put sitehooks ahead of the plugin that compiles it';
        return `${project.graph.labelOf(path)} was loaded by another plugin, so its hooks will not run. ${remedy}.`;
      });
      if (earlier.length) return;
      const { lines, warnings, errors } = project.report(displaced, project.missed());
      if (logLevel !== 'silent' && logLevel !== 'error') {
        if (lines.length) console.log(lines.join('\n'));
        // esbuild puts these in its result, but does not print them.
        for (const warning of warnings) console.warn(`[sitehooks] ${warning}`);
      }
      return { warnings: asMessages(warnings), errors: asMessages(errors) };
    });
  }
  return { name: 'sitehooks', setup };
}

export default sitehooks;
