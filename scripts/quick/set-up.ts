// Makes what the unit tests run from today's source, so that they never meet a stale dist/.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { writeDistScripts } from '../dist-scripts.js';

const FOLDER = 'node_modules/.cache/sitehooks/cli';

/** The tests start the command hundreds of times, and it starts sooner with its dependencies bundled in. */
async function bundleCommand(): Promise<string> {
  const builtUrl = JSON.stringify(pathToFileURL('dist/cli.js'));
  rmSync(FOLDER, { recursive: true, force: true });
  await build({
    entryPoints: { cli: 'src/node/cli/main.ts' },
    outdir: FOLDER,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    platform: 'node',
    format: 'esm',
    // The `main` of jsonc-parser cannot be bundled.
    mainFields: ['module', 'main'],
    // It reads files of its own at run time.
    external: ['playwright-core'],
    // It finds the package's files as the built command does.
    define: { 'import.meta.url': builtUrl },
    banner: { js: `const require = (await import('node:module')).createRequire(${builtUrl});` },
  });
  return resolve(FOLDER, 'cli.mjs');
}

export async function setup(): Promise<void> {
  await writeDistScripts();
  process.env.SITEHOOKS_TEST_CLI = await bundleCommand();
}
