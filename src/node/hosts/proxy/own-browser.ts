// Opens a browser at the site's own address. It alone is told that the site is at a port of ours, so a page sees its
// real `location`, and no address has to be changed.
import { spawn } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_HEADER_BYTES } from '../../dev/http.js';
import { listen, type Warn } from '../../dev/server.js';
import { causeOf, UserError } from '../../engine/errors.js';
import { findBrowser } from './find-browser.js';
import type { ProxiedSite } from './index.js';

/** For HTTPS, the browser is told to accept one key, which is made for this run and never stored. */
async function serverFor({ protocol }: URL): Promise<{ server: Server; flags: string[] }> {
  const options = { maxHeaderSize: MAX_HEADER_BYTES };
  if (protocol === 'http:') return { server: createServer(options), flags: [] };
  const { generate } = await import('selfsigned');
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'sitehooks' }], {
    keyType: 'ec',
    algorithm: 'sha256',
  });
  const publicKey = new X509Certificate(cert).publicKey.export({ type: 'spki', format: 'der' });
  return {
    server: createSecureServer({ ...options, key, cert }),
    flags: [`--ignore-certificate-errors-spki-list=${createHash('sha256').update(publicKey).digest('base64')}`],
  };
}

/** Throws if no window can be opened. Otherwise it gives the function that opens one. */
export function browserOpener({ site, atOwnAddress }: ProxiedSite, warn: Warn): () => Promise<void> {
  const { platform, env } = process;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY)
    throw new UserError(
      '--open needs a display, and there is none here. Leave it out, and open the address that is printed.',
    );
  const program = findBrowser();

  return async () => {
    const { server, flags } = await serverFor(site);
    const port = await listen(server, atOwnAddress, { port: 0, isOwnHost: (host) => host === site.host, warn });
    const sitePort = site.port || (site.protocol === 'https:' ? 443 : 80);
    // With the owner's own profile, a browser that is already running would take the address and drop the flags.
    const profile = mkdtempSync(join(tmpdir(), 'sitehooks-browser-'));
    const args = [
      `--user-data-dir=${profile}`,
      `--host-resolver-rules=MAP ${site.hostname}:${sitePort} 127.0.0.1:${port}`,
      ...['--no-proxy-server', '--no-first-run', '--no-default-browser-check', ...flags],
      // Its sandbox does not start as root.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ];
    const browser = spawn(program, [...args, site.href], { stdio: 'ignore' });
    const sayItFailed = (cause: string): void =>
      warn([
        `${program} has stopped (${cause}). Open the printed address in any browser, or set CHROME_PATH to another.`,
      ]);
    browser
      .on('error', (error) => sayItFailed(causeOf(error)))
      .on('exit', (code) => code && sayItFailed(`exit code ${code}`));

    const closed = new Promise((resolve) => browser.once('close', resolve)).then(() =>
      rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => {}),
    );
    // The profile has the owner's login, so it must not outlast us.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.once(signal, () => {
        browser.kill();
        closed.then(() => process.kill(process.pid, signal));
      });
  };
}
