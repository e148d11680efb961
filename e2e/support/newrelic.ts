// The real New Relic agent, and a collector for it on the page's own origin.
import type { RequestListener } from 'node:http';
import { text } from 'node:stream/consumers';
import { bundled } from './pages.js';

/** Both beacons default to New Relic's servers, so both are set. */
export const agent = (from = '@newrelic/browser-agent') =>
  bundled(`import { BrowserAgent } from '${from}/loaders/browser-agent';
    new BrowserAgent({
      info: { licenseKey: 'key', applicationID: '1', beacon: location.host, errorBeacon: location.host },
      init: { ssl: false, harvest: { interval: 1 } },
    });`);

export function collectorBefore(pages: RequestListener, flags = {}) {
  const received = { logs: [], actions: [], errors: [] };
  const listener: RequestListener = async (request, response) => {
    if (request.method !== 'POST') return pages(request, response);
    const body = await text(request);
    const path = request.url as string;
    if (path.startsWith('/browser/logs')) received.logs.push(...JSON.parse(body).flatMap(({ logs }) => logs));
    if (path.startsWith('/ins/')) received.actions.push(...JSON.parse(body).ins.filter(({ actionName }) => actionName));
    if (path.startsWith('/jserrors/')) received.errors.push(...(JSON.parse(body).err ?? []));
    const app = { agents: [{ entityGuid: 'G' }], nrServerTime: Date.now() };
    response.end(path.startsWith('/1/') ? JSON.stringify({ logapi: 5, ins: 1, err: 1, spa: 1, app, ...flags }) : '');
  };
  return { received, listener };
}
