import { asAddress, isLoopbackHost } from '../dev/http.js';
import { type DevOptions, type Served, startServer } from '../dev/server.js';
import { UserError } from '../engine/errors.js';
import { refuseWordPress } from '../hosts/wordpress/install.js';
import { warn } from './terminal.js';

type Flags = DevOptions & { port: number; open?: boolean };

const ABOUT_LOCATION = [
  "Scripts see this address in `location`. Where they send it we put the site's back, unless they have split or scrambled it.",
  "If the site's data matters, add --open, which opens a browser at the site's own address.",
];

async function announce(served: Served, port: number, ...notes: string[]): Promise<void> {
  const url = await startServer(served, port, warn);
  const lines = [`Open ${url} and press the sitehooks button in the page.`, `${served.summary} Ctrl+C stops.`];
  console.log([...lines, ...notes].join('\n  '));
}

async function inFrontOf(address: string, flags: Flags): Promise<void> {
  const served = (await import('../hosts/proxy/index.js')).serveProxy(address, flags, warn);
  if (isLoopbackHost(served.site.host) && served.site.port === String(flags.port))
    throw new UserError(`Port ${flags.port} is the site's own. Give the proxy another with --port.`);
  if (!flags.open) return announce(served, flags.port, ...ABOUT_LOCATION);
  const openBrowser = (await import('../hosts/proxy/own-browser.js')).browserOpener(served, warn);
  await announce(served, flags.port, "A browser is opening at the site's own address, with the same button.");
  await openBrowser();
}

export async function dev(site: string, flags: Flags): Promise<void> {
  const address = asAddress(site);
  if (address) return inFrontOf(address, flags);
  if (flags.open) throw new UserError('--open is for a running site. Give its address, or leave --open out.');
  refuseWordPress(site, 'dev');
  await announce((await import('../hosts/folder/serve.js')).serveFolder(site, flags, warn), flags.port);
}
