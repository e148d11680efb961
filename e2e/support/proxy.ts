// A running site, with `dev` in front of it.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { generate } from 'selfsigned';
import { test as base } from './dev.js';
import { CLI, folderWith } from './scratch.js';

export const HTML = { 'content-type': 'text/html' };
export const SCRIPT = { 'content-type': 'text/javascript' };
export const hash = (code: string) => `sha256-${createHash('sha256').update(code).digest('base64')}`;
export const hookOn = (name: string) => `hooks.addAction('${name}', (name) => { document.title += ' ' + name; });`;

async function serverOf(isSecure: boolean) {
  const options = { maxHeaderSize: 1 << 20 };
  if (!isSecure) return createServer(options);
  const { private: key, cert } = await generate(undefined, { keyType: 'ec', algorithm: 'sha256' });
  return createSecureServer({ ...options, key, cert });
}

export const test = base.extend({
  /** Starts a site. On HTTPS, its certificate is self-signed. */
  site: async ({ context: _ }, use) => {
    const servers = [];
    await use(async (listener, { host = '127.0.0.1', isSecure = false } = {}) => {
      const server = (await serverOf(isSecure)).on('request', listener);
      servers.push(server);
      await once(server.listen(0, host.replace(/[[\]]/g, '')), 'listening');
      return { server, origin: `${isSecure ? 'https' : 'http'}://${host}:${server.address().port}` };
    });
    for (const server of servers) server.close().closeAllConnections();
  },
  /** Starts the site, and `dev` in front of it. `code` is for pre-hooks.js. */
  proxied: async ({ site, start }, use) => {
    await use(async (listener, code = '', { flags = [], ...options } = {}) => {
      const { server, origin } = await site(listener, options);
      const project = folderWith({ 'hooks/pre-hooks.js': code });
      const dev = await start([CLI, 'dev', origin, '--port', '0', ...flags], { cwd: project });
      return { server, origin, project, hooks: `${project}/hooks`, ...dev };
    });
  },
});
