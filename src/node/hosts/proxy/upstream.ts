// Our connection to the site. It leads to that one origin only.
import { once } from 'node:events';
import { type IncomingMessage, type OutgoingHttpHeaders, request, type ServerResponse } from 'node:http';
import { request as secureRequest } from 'node:https';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { createProxyServer, type ProxyServerOptions } from 'httpxy';
import { MAX_HEADER_BYTES } from '../../dev/http.js';
import { pathOf } from './live-site.js';

export class Upstream {
  private readonly proxy = createProxyServer({ selfHandleResponse: true });
  private readonly waiting = new WeakMap<IncomingMessage, (answer: IncomingMessage) => void>();
  /** An IPv6 address has its brackets only in a URL. */
  private readonly target: { protocol: string; hostname: string; port: string };

  constructor(
    private readonly site: URL,
    private readonly checksCertificate: boolean,
  ) {
    this.target = { protocol: site.protocol, hostname: site.hostname.replace(/[[\]]/g, ''), port: site.port };
    this.proxy.on('proxyRes', (answer, asked) => this.waiting.get(asked)?.(answer));
  }

  /** Gives the site's answer. `body` takes the place of the request's own. */
  forward(asked: IncomingMessage, response: ServerResponse, body?: Buffer): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      this.waiting.set(asked, resolve);
      this.proxy
        .web(asked, response, { ...this.options(), ...(body && { buffer: Readable.from(body) }) })
        .catch(reject);
    });
  }

  upgrade(asked: IncomingMessage, socket: Socket, head: Buffer): void {
    this.proxy.ws(asked, socket, this.options(), head).catch(() => socket.destroy());
  }

  /** A request of our own. */
  async get(url: URL, headers: OutgoingHttpHeaders, signal: AbortSignal): Promise<IncomingMessage> {
    const sent = (this.site.protocol === 'https:' ? secureRequest : request)({
      ...this.target,
      path: pathOf(url),
      headers: { ...headers, host: this.site.host },
      rejectUnauthorized: this.checksCertificate,
      maxHeaderSize: MAX_HEADER_BYTES,
      signal,
    });
    // A fault that comes later shows in the answer's body.
    const [answer] = await once(sent.on('error', () => {}).end(), 'response');
    return answer;
  }

  /** The library makes each request's options out of `ssl`, also for plain HTTP. */
  private options(): ProxyServerOptions {
    const { target, site, checksCertificate } = this;
    return {
      target,
      headers: { host: site.host },
      secure: checksCertificate,
      ssl: { maxHeaderSize: MAX_HEADER_BYTES },
    };
  }
}
