// Our part in a run of Turbopack. It takes no plugin, so the plan lives in Next.js's own process, and its loaders ask for it.
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { watch } from 'chokidar';
import { readAsset } from '../../engine/assets.js';
import { BundleSession, CONSOLE_LOGGER } from '../bundler/bundle-session.js';
import { mapOf } from '../bundler/mapped.js';
import { type PageOptions, settingsFor } from '../bundler/options.js';
import { printReport } from '../rollup/hooks.js';
import { nextApp } from './app.js';
import { type NextConfig, WHY_UNREACHED } from './config.js';
import type { LoaderAnswer, LoaderRequest } from './turbopack-loader.js';

const MODULE = 'sitehooks-in-bundle.js';
const LOADER = 'loader.mjs';
const SESSION = 'session.json';
const SCRIPTS = '*.{js,mjs,cjs,jsx,ts,mts,cts,tsx}';
/** An editor saves in several steps, and a route has many modules. */
const SETTLE_MS = 100;

/** Turbopack reads nothing outside the project, and our package may be linked from there. Dev and a build may run at once. */
const folderFor = (isServing: boolean): string => `node_modules/.cache/sitehooks/next-${isServing ? 'dev' : 'build'}`;

/** What to add to the config. */
export function turbopackConfig(root: string, config: NextConfig, isServing: boolean): NextConfig {
  const folder = folderFor(isServing);
  const loaders = [{ loader: join(root, folder, LOADER), options: { sessionFile: join(root, folder, SESSION) } }];
  const rules = config.turbopack?.rules ?? {};
  const forOwnCode = { loaders, condition: { all: ['browser', { not: 'foreign' }] } };
  return {
    instrumentationClientInject: [`./${folder}/${MODULE}`, ...(config.instrumentationClientInject ?? [])],
    turbopack: {
      ...config.turbopack,
      rules: { ...rules, [SCRIPTS]: [rules[SCRIPTS] ?? [], forOwnCode].flat(), [MODULE]: { loaders } },
    },
  };
}

/** Only this user can open it. */
function newSocketPath(): string {
  if (process.platform === 'win32') return `\\\\.\\pipe\\sitehooks-${randomUUID()}`;
  const folder = mkdtempSync(join(tmpdir(), 'sitehooks-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'next');
}

export class TurbopackRun {
  private readonly session: BundleSession;
  private readonly folder: string;
  private readonly socketPath = newSocketPath();
  /** The latest reading of the project. A command that only loads the config starts none. */
  private reading: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    root: string,
    config: NextConfig,
    options: PageOptions,
    private readonly isServing: boolean,
  ) {
    this.session = new BundleSession(settingsFor(root, options), {
      ...nextApp(root, config),
      isServing,
      injects: true,
      base: `${config.basePath ?? ''}/`,
      rebuild: () => this.lookAgainSoon(),
      inspectorModule: './inspector.js',
    });
    this.folder = join(root, folderFor(isServing));
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, MODULE), '');
    writeFileSync(join(this.folder, LOADER), readAsset('dist/turbopack-loader.js'));
    writeFileSync(join(this.folder, 'inspector.js'), readAsset('dist/inspector.js'));
    this.outdateAnswers();
    const server = createServer(async (request, response) => {
      const answer = json(request).then((asked) => this.answer(asked as LoaderRequest));
      response.end(JSON.stringify(await answer.catch((error: Error) => ({ error: error.message }))));
    });
    server.listen(this.socketPath).unref();
  }

  /** For the end of a build. Throws if it must fail. */
  async finish(): Promise<void> {
    await this.begun();
    const { project } = this.session;
    const missed = project.missed();
    const faults = missed.map(
      (path) =>
        `${project.graph.labelOf(path)} has a hooked function, but Turbopack gave the browser none of that file.`,
    );
    printReport(this.session.report(WHY_UNREACHED, { faults, missed }), CONSOLE_LOGGER);
  }

  /** Turbopack then asks again for every module. */
  private outdateAnswers(): void {
    writeFileSync(join(this.folder, SESSION), JSON.stringify({ socketPath: this.socketPath, turn: randomUUID() }));
  }

  private begun(): Promise<void> {
    if (!this.reading && this.isServing) {
      const { hooksFolder, moreHookFiles } = this.session.project.settings;
      watch([hooksFolder, ...moreHookFiles], { ignoreInitial: true })
        .on('all', () => this.lookAgainSoon())
        .on('error', (error) => CONSOLE_LOGGER.warn(`Changes to hooks may go unnoticed: ${error}`));
    }
    this.reading ??= this.session.begin();
    return this.reading;
  }

  private async answer({ path, code, map }: LoaderRequest): Promise<LoaderAnswer> {
    await this.begun().finally(() => this.isServing && this.lookAgainSoon());
    if (basename(path) === MODULE) return { code: this.session.module() };
    const edited = await this.session.project.rewrite(path, code);
    return edited ? { code: edited.output.toString(), map: mapOf(edited, path, map) } : {};
  }

  private lookAgainSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.reading = this.lookAgain().catch((error: Error) => CONSOLE_LOGGER.warn(error.message));
    }, SETTLE_MS);
  }

  /** A change in one file may change how another is rewritten. */
  private async lookAgain(): Promise<void> {
    const { session } = this;
    await session.begin();
    if (session.isModuleStale() || session.project.stale().length) {
      session.project.forgetGiven();
      // It is settled now, or a look that comes before Turbopack has asked for it would start all this again.
      session.module();
      this.outdateAnswers();
    }
    printReport(session.report(WHY_UNREACHED), CONSOLE_LOGGER);
  }
}
