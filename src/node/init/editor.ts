// What `init` gives an editor: our types, the site's names so far, and a line in each starter that leads to them.
import { posix } from 'node:path';
import { TARGETS_FILE, TYPES_FILE, TYPES_LINE } from '../engine/editor-files.js';
import { targetsOf, targetsText } from '../engine/editor-targets.js';
import { phaseOfHookFile } from '../engine/files.js';
import { planExposure } from '../rewrite/match/plan.js';
import { isVendorCode, looksOf } from '../rewrite/vendor.js';
import type { Kit } from './kit.js';
import type { SourceFile } from './source-files.js';
import { isForNode, scanOf, scriptsOf } from './source-scripts.js';

const TYPES_MODULE = TYPES_FILE.replace('.d.ts', '.js');

const isHookFile = (path: string): boolean => !!phaseOfHookFile(posix.basename(path));

/** A comment, since a linter may refuse `/// <reference>`, and a jsconfig.json would be published beside the hook files. */
function typesLineFor(path: string): string {
  const from = posix.relative(posix.dirname(path), TYPES_MODULE);
  return `/** @import {} from '${from.startsWith('../') ? from : `./${from}`}' */`;
}

/** Paths start at the project. A hook file that comes from another folder has a line for that one. */
export const withTypesLine = (files: Kit['owners']): Kit['owners'] =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      isHookFile(path) ? `${typesLineFor(path)}\n${text.replace(TYPES_LINE, '')}` : text,
    ]),
  );

/** For the hook files that the owner had already. `textOf` gives nothing for one that was not there. */
export function aboutTypesLine(paths: string[], textOf: (path: string) => string | undefined): string[] {
  const without = paths.filter((path) => isHookFile(path) && textOf(path)?.includes(TYPES_MODULE) === false);
  return without[0]
    ? [
        `For completion in your editor, make this the first line of ${without.join(', ')}:`,
        `  ${typesLineFor(without[0])}`,
      ]
    : [];
}

/** Until a command has read the published site. A name with a file in it would differ there, and is left out. */
export function firstTargets(files: SourceFile[]): Kit['owners'] {
  const scripts = files
    .filter((file) => !isForNode(file))
    .flatMap(scriptsOf)
    .flatMap((script) => {
      const { file, tag, code, codeLine } = script;
      const scan = !isVendorCode(file.path, looksOf(code, !!tag)) && scanOf(script);
      return scan ? { files: [file.path], scan, inlineAt: tag ? codeLine : undefined, readCode: () => code } : [];
    });
  const targets = [...targetsOf(planExposure(scripts, {}))].filter(([name, file]) => !name.startsWith(`${file}#`));
  return { [TARGETS_FILE]: targetsText(new Map(targets)) };
}
