// The browser's types as one file, which `init` gives to a site that has no node_modules.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { runOrExit } from './shell.js';

const DECLARE = '--noCheck --noEmit false --declaration --emitDeclarationOnly'.split(' ');
const RELATIVE_IMPORT = /(?<=\bfrom |\bimport\()['"](\.[^'"]*)\.js['"]/g;

const nameOf = (module: string): string => `'sitehooks-types/${module}'`;

/** Each module that the package's entry leads to becomes a `declare module` block. */
export function editorTypes(): string {
  const folder = mkdtempSync(join(tmpdir(), 'sitehooks-types-'));
  try {
    runOrExit('tsc', '--project', 'src/browser/tsconfig.json', ...DECLARE, '--outDir', folder);
    const modules = new Set(['browser/index']);
    let blocks = '';
    for (const module of modules) {
      const text = readFileSync(join(folder, `${module}.d.ts`), 'utf8').replace(RELATIVE_IMPORT, (_, path) => {
        const imported = posix.join(module, '..', path);
        modules.add(imported);
        return nameOf(imported);
      });
      blocks += `// prettier-ignore\ndeclare module ${nameOf(module)} {\n${text.replace(/^(export )?declare /gm, '$1')}}\n`;
    }
    return blocks;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
