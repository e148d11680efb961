// The server behind `sitehooks dev`. It listens on loopback only, and watches for changes.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { EDITOR_FOLDER } from '../engine/editor-files.js';
import { causeOf, UserError } from '../engine/errors.js';
import type { Options } from '../engine/seam.js';
import { isLoopbackHost, MAX_HEADER_BYTES, reply } from './http.js';

/** An editor saves in several steps, and a generator writes many files. */
const SETTLE_MS = 100;

export type Warn = (warnings: string[]) => void;

export interface DevOptions extends Options {
  /** The site as the config file names it. */
  readonly site?: string;
  readonly spa?: boolean;
  /** A running site's certificate is not checked. */
  readonly insecure?: boolean;
}

export interface Responder {
  respond(request: IncomingMessage, response: ServerResponse): void;
  upgrade?(request: IncomingMessage, socket: Socket, head: Buffer): void;
}

/** A folder, or a site that has a server of its own. */
export interface Served extends Responder {
  /** The path to open. */
  readonly start: string;
  readonly summary: string;
  readonly watched: string[];
  onChange(): void;
}

interface Listening {
  readonly port: number;
  isOwnHost(host: string | undefined): boolean;
  readonly warn: Warn;
}

/** On loopback only. Gives the port that it has taken. */
export async function listen(server: Server, served: Responder, { port, isOwnHost, warn }: Listening): Promise<number> {
  server.on('request', (request, response) => {
    if (!isOwnHost(request.headers.host))
      return reply(response, 403, 'This server answers only to localhost and 127.0.0.1.');
    try {
      served.respond(request, response);
    } catch (error) {
      warn([`${request.url}: ${causeOf(error)}`]);
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  });
  server.on('upgrade', (request, socket, head) => {
    if (served.upgrade && isOwnHost(request.headers.host)) served.upgrade(request, socket as Socket, head);
    else socket.destroy();
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is already in use' : `cannot be used: ${causeOf(error)}`;
    throw new UserError(`Port ${port} ${cause}. Choose another with --port, or --port 0 for any free one.`);
  });
  return (server.address() as AddressInfo).port;
}

async function followChanges({ watched, onChange }: Served, warn: Warn): Promise<void> {
  const isNoise = (path: string): boolean =>
    watched.every((root) =>
      relative(root, path)
        .split(sep)
        .some((name) => ['node_modules', '.git', EDITOR_FOLDER].includes(name)),
    );
  const watcher = watch(watched, { ignoreInitial: true, followSymlinks: false, ignored: isNoise });
  let timer: NodeJS.Timeout | undefined;
  watcher.on('error', (error) => warn([`Changes may go unnoticed: ${causeOf(error)}`]));
  watcher.on('all', () => {
    clearTimeout(timer);
    timer = setTimeout(onChange, SETTLE_MS);
  });
  await new Promise<void>((ready) => watcher.once('ready', ready));
}

/** Gives the address to open. */
export async function startServer(served: Served, port: number, warn: Warn): Promise<string> {
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES });
  const taken = await listen(server, served, { port, isOwnHost: isLoopbackHost, warn });
  await followChanges(served, warn);
  return `http://127.0.0.1:${taken}${served.start}`;
}
