// Turbopack runs this in processes of its own. It hands each module to the one process that has the plan.
// It is copied into the project, so it may import only what Node has.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';

export interface LoaderRequest {
  readonly path: string;
  readonly code: string;
  readonly map: unknown;
}

/** With no code, the module stays as it is. */
export interface LoaderAnswer {
  readonly code?: string;
  readonly map?: unknown;
  readonly error?: string;
}

interface LoaderContext {
  readonly resourcePath: string;
  getOptions(): { sessionFile: string };
  addDependency(path: string): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

async function ask(sessionFile: string, asked: LoaderRequest): Promise<LoaderAnswer> {
  const { socketPath } = JSON.parse(readFileSync(sessionFile, 'utf8'));
  const sent = request({ socketPath, method: 'POST', agent: false }).end(JSON.stringify(asked));
  const [response] = await once(sent, 'response');
  const answer = (await json(response)) as LoaderAnswer;
  if (answer.error) throw new Error(`sitehooks: ${answer.error}`);
  return answer;
}

export default function loader(this: LoaderContext, code: string, map: unknown): void {
  const done = this.async();
  const { sessionFile } = this.getOptions();
  // Turbopack keeps our answer, even between runs, until this file changes.
  this.addDependency(sessionFile);
  ask(sessionFile, { path: this.resourcePath, code, map }).then(
    (answer) => (answer.code === undefined ? done(null, code, map) : done(null, answer.code, answer.map)),
    done,
  );
}
