// Serves a folder on loopback for one replay, as a static host would.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import sirv from 'sirv';
import { isLoopbackHost, JAVASCRIPT, pathOfRequest, reply } from '../dev/http.js';
import { decodePage } from '../engine/encoding.js';
import { isHookFile } from './addresses.js';

const HIDDEN = /\/\.(?!well-known\/)/;

export interface Hosting {
  /** As `/docs/`. */
  readonly base: string;
  readonly spa?: boolean | undefined;
  /** A page with the include or the snippet asks for the hook files by itself. */
  readonly emptiesHookFiles?: boolean;
}

export interface Served {
  readonly start: URL;
  close(): void;
}

export async function serveFolder(root: string, { base, spa, emptiesHookFiles }: Hosting): Promise<Served> {
  const sendFile = sirv(root, { dev: true, extensions: [] });
  const pageAmong = (...paths: string[]): string | undefined =>
    paths.map((path) => join(root, path)).find((file) => /\.html?$/i.test(file) && existsSync(file));

  /** sirv would call every page UTF-8. */
  function sendPage(response: ServerResponse, status: number, file: string): void {
    const bytes = readFileSync(file);
    reply(response, status, bytes, `text/html; charset=${decodePage(bytes).encoding}`);
  }

  function sendMissing(request: IncomingMessage, response: ServerResponse): void {
    const app = spa && request.headers.accept?.includes('text/html') && pageAmong('index.html');
    const page = app || pageAmong('404.html');
    if (page) sendPage(response, app ? 200 : 404, page);
    else reply(response, 404, 'No such file in the site.');
  }

  function respond(request: IncomingMessage, response: ServerResponse): unknown {
    const address = pathOfRequest(request) ?? '';
    const path = `/${address.slice(base.length)}`;
    const isAllowed = isLoopbackHost(request.headers.host) && !HIDDEN.test(path) && !/[\\\0]/.test(path);
    if (!isAllowed || !`${address}/`.startsWith(base)) return reply(response, 404, `The site is under ${base}.`);
    if (emptiesHookFiles && isHookFile(path)) return reply(response, 200, '', JAVASCRIPT);
    const index = pageAmong(`${path}/index.html`, `${path}/index.htm`);
    const page =
      pageAmong(path) ?? (address.endsWith('/') ? index : undefined) ?? pageAmong(path.replace(/\/?$/, '.html'));
    if (page) return sendPage(response, 200, page);
    if (index) return response.writeHead(302, { location: request.url?.replace(/\?|$/, '/$&') }).end();
    request.url = encodeURI(path);
    sendFile(request, response, () => sendMissing(request, response));
  }

  const server = createServer((request, response) => {
    try {
      respond(request, response);
    } catch (error) {
      reply(response, 500, (error as Error).message);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    start: new URL(base, `http://127.0.0.1:${(server.address() as AddressInfo).port}`),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
