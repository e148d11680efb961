// Ports for a server that is told its port, and starts some time later.
import { randomInt } from 'node:crypto';
import { serve } from './serve.js';

const PORTS_PER_WORKER = 1000;
/** Below those that the system hands out for port 0, so no other server takes one in the meantime. */
const FIRST_PORT = 20_000 + PORTS_PER_WORKER * Number(process.env.TEST_PARALLEL_INDEX ?? 0);

/** Two runs on one machine start at different places. */
let turn = randomInt(PORTS_PER_WORKER);

/** Each call gives another port, and so an origin that the browser has not seen. */
export async function freePort(): Promise<string> {
  const port = FIRST_PORT + (turn++ % PORTS_PER_WORKER);
  try {
    (await serve(() => {}, port)).close();
    return String(port);
  } catch (error) {
    if (error.code !== 'EADDRINUSE') throw error;
    return freePort();
  }
}
