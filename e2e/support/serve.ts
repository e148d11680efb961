import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import sirv from 'sirv';

export interface Server {
  /** With no slash at the end. */
  readonly url: string;
  close(): void;
}

/** On loopback. Port 0 takes any free one. */
export async function serve(listener: RequestListener, port = 0): Promise<Server> {
  const server = createServer(listener);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** Pages and scripts go out with no charset, so that a browser reads each as the file itself says. */
export const filesIn = (root: string): RequestListener =>
  sirv(root, {
    dev: true,
    etag: true,
    setHeaders(response, path) {
      const isPage = path.endsWith('/') || /^(\.html?)?$/i.test(extname(path));
      if (isPage || /\.m?js$/i.test(path)) response.setHeader('content-type', isPage ? 'text/html' : 'text/javascript');
    },
  });
