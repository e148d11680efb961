// Angular's builder takes no plugin, so its owner runs `sitehooks build` on what it has made.
import { posix } from 'node:path';
import { readJsonFile } from '../engine/json-file.js';

/** As much of a project in angular.json as we read. */
interface AngularProject {
  readonly projectType?: string;
  readonly architect?: Targets;
  readonly targets?: Targets;
}

interface Targets {
  readonly build?: {
    readonly builder?: string;
    readonly options?: BuildOptions;
    readonly configurations?: { readonly production?: BuildOptions };
  };
}

interface BuildOptions {
  readonly outputPath?: string | { readonly base?: string; readonly browser?: string };
  readonly ssr?: unknown;
}

const ABOUT_SERVER =
  "Angular's server has its own copy of index.html. For the pages that it renders, paste the snippet from `npx sitehooks init --snippet` into src/index.html.";

/** It is for the workspace's first application. `output` is the folder that browsers get. */
export function recipeForAngular(workspaceFile: string): { output: string; nextStep: string[] } {
  const workspace = readJsonFile(workspaceFile, 'Mend it, and run init again.') as
    | { projects?: Record<string, AngularProject | null> }
    | undefined;
  const projects = Object.entries(workspace?.projects ?? {});
  const [name = 'app', project] = projects.find(([, each]) => each?.projectType !== 'library') ?? [];
  const { builder, options, configurations } = (project?.architect ?? project?.targets)?.build ?? {};
  const { outputPath, ssr } = { ...options, ...configurations?.production };
  // The older builders write straight into the folder that they are given.
  const usual = /:browser(-esbuild)?$/.test(String(builder)) ? '' : 'browser';
  const { base = `dist/${name}`, browser = usual } =
    typeof outputPath === 'string' ? { base: outputPath } : { ...outputPath };
  const output = posix.join(String(base), String(browser));
  return {
    output,
    nextStep: [
      'Angular takes no plugin. Build with source maps, which give your functions their names, and then add our scripts:',
      '',
      `  npx ng build ${projects.length > 1 ? `${name} ` : ''}--source-map`,
      `  npx sitehooks build ${output} --in-place`,
      '',
      ...(ssr ? [ABOUT_SERVER] : []),
      `To find a function and save a hook, run \`npx sitehooks dev ${output} --spa\` after ng build, and press the sitehooks button.`,
    ],
  };
}
