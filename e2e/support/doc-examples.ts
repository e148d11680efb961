import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { commandOf } from './installed.js';
import { sitehooks, startDev } from './scratch.js';

export interface Example {
  readonly file: string;
  readonly line: number;
  readonly heading: string;
  readonly language: string;
  readonly code: string;
}

export const docFiles = (): string[] => [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export function examplesIn(file: string): Example[] {
  const text = readFileSync(file, 'utf8');
  return Array.from(text.matchAll(/^```(\w+)\n(.*?)^```$/gms), ({ 1: language = '', 2: code = '', index }) => {
    const above = text.slice(0, index);
    return {
      file,
      line: above.split('\n').length,
      heading: above.match(/(?<=^#+ ).*/gm)?.at(-1) ?? '',
      language,
      code,
    };
  });
}

async function runCommand([program = '', ...args]: string[], cwd: string): Promise<unknown> {
  // `npm test` and `npm start` cannot run inside themselves, and package.spec.ts covers installing.
  if (program === 'npm') return;
  if (program !== 'npx') return execFileSync(program, args, { cwd, stdio: 'pipe' });
  const [name = '', ...rest] = args;
  if (name !== 'sitehooks') return runCommand([commandOf(name), ...rest], cwd);
  if (rest[0] === 'dev') return (await startDev(rest.slice(1), cwd)).stop();
  const { status, stdout, stderr } = sitehooks(rest, cwd);
  if (status !== 0) throw new Error(`sitehooks ${rest.join(' ')} failed:\n${stdout}${stderr}`);
}

/** Throws if one fails. A server is started, and stopped again. */
export async function runCommands(code: string, cwd: string): Promise<void> {
  for (const line of code.trim().split('\n'))
    await runCommand(
      line
        .replace(/\s+#.*/, '')
        .replaceAll("'", '')
        .split(' '),
      cwd,
    );
}
