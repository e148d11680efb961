// Throwaway sites, and the built command to run on them.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';

/** The unit tests' set-up names a copy that starts sooner. */
export const CLI = process.env.SITEHOOKS_TEST_CLI ?? resolve('dist/cli.js');

// Each Node that a test starts would parse these certificates first, and loopback needs none of them.
delete process.env.NODE_EXTRA_CA_CERTS;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sitehooks-')));

/** A dev server may still write as it ends. An error at exit would keep Playwright's worker alive, and fail the run. */
export function removeScratch(): void {
  try {
    rmSync(scratch, { recursive: true, force: true });
  } catch (error) {
    console.warn(`${scratch} is left behind: ${(error as Error).message}`);
  }
}
process.on('exit', removeScratch);

export function writeFiles(folder: string, files: Record<string, string | Buffer>): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const folderWith = (files: Record<string, string | Buffer> = {}): string =>
  writeFiles(mkdtempSync(join(scratch, 'site-')), files);

/** Each byte as one character, so that any two files compare exactly. */
export function readFiles(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

export interface Ran {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function sitehooks(args: string[], cwd = scratch): Ran {
  return spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
}

/** Builds into a new folder, and throws if that fails. */
export function buildSite(site: string, ...args: string[]): Ran & { out: string } {
  const out = folderWith();
  const ran = sitehooks(['build', site, '--out', out, ...args]);
  if (ran.status !== 0) throw new Error(ran.stderr);
  return { ...ran, out };
}

export async function startDev(args: string[], cwd = scratch): Promise<{ url: string; stop(): void }> {
  const server = spawn(process.execPath, [CLI, 'dev', ...args, '--port', '0'], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [said] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const [url] = /http:\S+/.exec(String(said)) ?? [];
  if (!url) throw new Error(`sitehooks dev ${args.join(' ')} did not start.`);
  return { url, stop: () => server.kill() };
}
