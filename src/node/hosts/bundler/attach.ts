// Puts our tools into a dev server that a plugin is never shown. Next.js shows none, and webpack's may be started by any script.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';

/** Node tells of each request here, before the server's listeners hear of it. */
const CHANNEL = 'http.server.request.start';

/** Says whether the request was one of ours. */
type Respond = (request: IncomingMessage, response: ServerResponse) => boolean;

const responders = new Set<Respond>();
const attached = new WeakSet<Server>();

function onRequest(message: unknown): void {
  const { server } = message as { server: Server };
  if (attached.has(server)) return;
  attached.add(server);
  const listeners = server.listeners('request') as RequestListener[];
  server.removeAllListeners('request').on('request', (request, response) => {
    if (![...responders].some((respond) => respond(request, response)))
      for (const listener of listeners) listener.call(server, request, response);
  });
}

/** `respond` is asked first about each request to this process. Gives the function that ends that. */
export function attachToServers(respond: Respond): () => void {
  if (!responders.size) subscribe(CHANNEL, onRequest);
  responders.add(respond);
  return () => {
    responders.delete(respond);
    if (!responders.size) unsubscribe(CHANNEL, onRequest);
  };
}
