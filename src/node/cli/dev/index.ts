import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { causeOf, UserError } from '../errors.js';
import { SurveyCache } from '../survey.js';
import { count, warn } from '../terminal.js';
import { respond, type Served } from './respond.js';
import { placesOf, type Snapshot, type SnapshotOptions, takeSnapshot } from './snapshot.js';

/** An editor saves in several steps, and a generator writes many files. */
const SETTLE_MS = 100;

export async function dev(folder: string, options: SnapshotOptions & { port: number }): Promise<void> {
  const pages = new Set<ServerResponse>();
  const cache = new SurveyCache();
  const base = options.base ?? '/';
  let snapshot = takeSnapshot(folder, options, cache);
  const tell = (page: ServerResponse): unknown => page.write(`data: ${snapshot.version}\n\n`);

  function retake(): Snapshot {
    const said = snapshot.warnings;
    try {
      snapshot = takeSnapshot(folder, options, cache);
      warn(snapshot.warnings.filter((warning) => !said.includes(warning)));
      pages.forEach(tell);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      warn([error.message]);
    }
    return snapshot;
  }

  const served: Served = {
    base,
    current: () => snapshot,
    retake,
    follow(page) {
      pages.add(page.writeHead(200, { 'content-type': 'text/event-stream' }).on('close', () => pages.delete(page)));
      tell(page);
    },
  };

  const server = createServer((request, response) => {
    try {
      respond(request, response, served);
    } catch (error) {
      warn([`${request.url}: ${causeOf(error)}`]);
      response.writeHead(500).end();
    }
  });
  await once(server.listen(options.port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is already in use' : `cannot be used: ${causeOf(error)}`;
    throw new UserError(`Port ${options.port} ${cause}. Choose another with --port, or --port 0 for any free one.`);
  });

  const { root, hooksFolder } = snapshot.survey.site;
  const isNoise = (path: string): boolean =>
    relative(root, path)
      .split(sep)
      .some((name) => name === 'node_modules' || name === '.git');
  const watcher = watch([root, hooksFolder ?? 'hooks'], {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: isNoise,
  });
  let timer: NodeJS.Timeout | undefined;
  watcher.on('error', (error) => warn([`Changes may go unnoticed: ${causeOf(error)}`]));
  watcher.on('all', () => {
    clearTimeout(timer);
    timer = setTimeout(retake, SETTLE_MS);
  });
  await new Promise<void>((ready) => watcher.once('ready', ready));

  warn(snapshot.warnings);
  console.log(`Serving ${folder} at http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`);
  console.log(
    `  ${count(placesOf(snapshot.plan).length, 'function')} exposed. Press the sitehooks button in the page. Ctrl+C stops.`,
  );
}
