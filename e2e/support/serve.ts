import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import send from 'send';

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
export const filesIn =
  (root: string): RequestListener =>
  (request, response) => {
    send(request, (request.url ?? '/').replace(/\?.*/, ''), { root, cacheControl: false })
      .on('headers', (_response: unknown, path: string) => {
        response.setHeader('cache-control', 'no-cache');
        if (/\.(html?|m?js)$/i.test(path))
          response.setHeader('content-type', /js$/i.test(path) ? 'text/javascript' : 'text/html');
      })
      .pipe(response);
  };
