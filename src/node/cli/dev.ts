import { type DevOptions, startServer } from '../dev/server.js';
import { warn } from './terminal.js';

export async function dev(given: string, options: DevOptions & { port: number }): Promise<void> {
  const site = given.replace(/^(localhost|[\d.]+):\d+/, 'http://$&');
  const served = /^https?:/i.test(site)
    ? (await import('../hosts/proxy/index.js')).serveProxy(site, options, warn)
    : (await import('../hosts/folder/serve.js')).serveFolder(site, options, warn);
  const url = await startServer(served, options.port, warn);
  console.log(`Open ${url} and press the sitehooks button in the page.\n  ${served.summary} Ctrl+C stops.`);
}
