// Our connection to the site. It leads to that one origin only.
import { once } from 'node:events';
import { Agent, type IncomingMessage, type OutgoingHttpHeaders, request, type ServerResponse } from 'node:http';
import { Agent as SecureAgent, request as secureRequest } from 'node:https';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { createProxyServer, type ProxyServerOptions } from 'httpxy';
import { MAX_HEADER_BYTES } from '../../dev/http.js';
import { spelledAsIn } from './headers.js';
import { pathOf } from './live-site.js';

/** As much as a browser puts up with. No connection has a second answer that a faulty one could run into. */
const PARSING = { maxHeaderSize: MAX_HEADER_BYTES, insecureHTTPParser: true };

export class Upstream {
  private readonly proxy = createProxyServer({ selfHandleResponse: true });
  private readonly waiting = new WeakMap<IncomingMessage, (answer: IncomingMessage) => void>();
  /** An IPv6 address has its brackets only in a URL. */
  private readonly target: { protocol: string; hostname: string; port: string };
  /** It uses no connection twice, since the site may have closed one while we were busy with a large script. */
  private readonly agent: Agent;

  constructor(
    private readonly site: URL,
    private readonly checksCertificate: boolean,
  ) {
    // A browser takes each name under localhost for this machine, and not every system does.
    const hostname = site.hostname.replace(/[[\]]|^.*\.(?=localhost$)/g, '');
    this.target = { protocol: site.protocol, hostname, port: site.port };
    this.agent = new (site.protocol === 'https:' ? SecureAgent : Agent)({ keepAlive: false });
    this.proxy.on('proxyRes', (answer, asked) => this.waiting.get(asked)?.(answer));
  }

  /** Gives the site's answer. `body` takes the place of the request's own. */
  forward(asked: IncomingMessage, response: ServerResponse, body?: Buffer): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      this.waiting.set(asked, resolve);
      this.proxy
        .web(asked, response, { ...this.options(asked), ...(body && { buffer: Readable.from(body) }) })
        .catch(reject);
    });
  }

  upgrade(asked: IncomingMessage, socket: Socket, head: Buffer): void {
    this.proxy.ws(asked, socket, this.options(asked), head).catch(() => socket.destroy());
  }

  /** A request of our own. */
  async get(url: URL, headers: OutgoingHttpHeaders, signal: AbortSignal): Promise<IncomingMessage> {
    const sent = (this.site.protocol === 'https:' ? secureRequest : request)({
      ...this.target,
      path: pathOf(url),
      headers: { ...headers, Host: this.site.host },
      agent: this.agent,
      rejectUnauthorized: this.checksCertificate,
      ...PARSING,
      signal,
    });
    // A fault that comes later shows in the answer's body.
    const [answer] = await once(sent.on('error', () => {}).end(), 'response');
    return answer;
  }

  /** The library makes each request's options out of `ssl`, also for plain HTTP. */
  private options(asked: IncomingMessage): ProxyServerOptions {
    const { target, site, agent, checksCertificate } = this;
    return {
      target,
      agent,
      headers: spelledAsIn(asked, { ...asked.headers, host: site.host }),
      secure: checksCertificate,
      ssl: { ...PARSING } as ProxyServerOptions['ssl'],
    };
  }
}
