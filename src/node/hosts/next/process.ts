// What Next.js does not tell a config that is an object. One that is a function would be lost in many other plugins' wrappers.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isMainThread } from 'node:worker_threads';

const CONFIG_IN_STACK = /(?:\(|at (?:async )?)((?:file:|\/|\w:)[^\n]*next\.config\.[\w.]+?)(?:\?\S*)?:\d+:\d+/;

/** The command and the id of the process that has the plan, for any worker of its that loads the config again. */
const STARTED = 'SITEHOOKS_NEXT';

/** `next build apps/web` runs from elsewhere. Call this while the config file is running. */
export function projectFolder(): string {
  const file = CONFIG_IN_STACK.exec(new Error().stack ?? '')?.[1];
  return file ? dirname(file.startsWith('file:') ? fileURLToPath(file) : file) : process.cwd();
}

/** Gives no command where nothing is compiled, as under `next start`. */
export function commandOfProcess(): { command: string | undefined; hasPlan: boolean } {
  const { argv, env, pid } = process;
  if (argv.includes('build')) env[STARTED] = `build ${pid}`;
  else if (env.__NEXT_DEV_SERVER || env.NODE_ENV === 'development') env[STARTED] ??= `dev ${pid}`;
  const [command, owner] = env[STARTED]?.split(' ') ?? [];
  return { command, hasPlan: isMainThread && owner === String(pid) };
}
