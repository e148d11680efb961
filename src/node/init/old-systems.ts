// Finds the scripts that make up a home-made hook system, and the globals that go when they do.
import { posix } from 'node:path';
import { ADDON_OF_GLOBAL } from '../rewrite/scan/addons.js';
import type { Scan } from '../rewrite/scan/types.js';
import { isVendorCode, looksOf } from '../rewrite/vendor.js';
import { formsOf, type SourceScript, scanOf } from './source-scripts.js';

export interface OldSystem {
  readonly script: SourceScript;
  /** Where it is defined, in its file. */
  readonly line: number;
  /** It is a global named `hooks`. */
  readonly hidesOurs: boolean;
  /** Its other globals, for which we have nothing of the same name. */
  readonly globals: string[];
  /** Its file has nothing else. */
  readonly isWholeFile: boolean;
}

/** For a script that does not parse. */
const DECLARING = /^[ \t]*(?:const|let|var|class|function)\s+hooks\b|\bwindow\.hooks\s*=(?!=)/m;
const ADDING = /^(\w+\.)?add(Action|Hook)(EX)?$/i;
const RUNNING = /^(\w+\.)?((do|run|fire|call)(Action|Hook)s?|addActionEX)$/i;
const OF_A_SYSTEM = /hook|^(add|do|run|remove|has|apply)_?(action|filter)|^globUtils$/i;
const HOOK_FILE = /(init|pre|post)-hooks\.\w+$/i;

/** The line of a system that goes by another name: one global that adds hooks, with another that runs them. */
function lineOfOtherSystem({ definitions }: Scan): number | undefined {
  const globals = definitions.filter(({ place, name }) => /window|script/.test(place) && !/^(wp|hooks)\./.test(name));
  return globals.some(({ name }) => RUNNING.test(name))
    ? globals.find(({ name }) => ADDING.test(name))?.line
    : undefined;
}

function globalsOfSystem(script: SourceScript, scan: Scan): Pick<OldSystem, 'globals' | 'isWholeFile'> {
  const { file, tag } = script;
  const names = [...new Set(scan.globals.map(({ name }) => name))];
  const isSystems = (name: string): boolean =>
    OF_A_SYSTEM.test(name) ||
    scan.definitions.some((each) => each.name.startsWith(`${name}.`) && ADDING.test(each.name));
  // In the site's main script, most globals have nothing to do with it.
  const isAlone = /hook/i.test(posix.basename(file.path)) || names.filter(isSystems).length * 2 >= names.length;
  const [, filledIn = ''] = formsOf(script);
  const readsRegistry = (name: string): boolean =>
    scan.definitions.some(
      (each) =>
        each.name === name && /\bhooks\.\w+\s*[[.]|\bhooks\[/.test(filledIn.slice(each.span.start, each.span.end)),
    );
  const own = names.filter((name) => isAlone || isSystems(name) || readsRegistry(name));
  const isAllOfFile =
    !tag || (file.text.match(/<[a-z]/gi) ?? []).length - (script.code.match(/<[a-z]/gi) ?? []).length < 2;
  return {
    globals: own.filter((name) => name !== 'hooks' && !ADDON_OF_GLOBAL.has(name)),
    isWholeFile: own.length === names.length && isAllOfFile && !HOOK_FILE.test(file.path),
  };
}

export function oldSystemIn(script: SourceScript): OldSystem | undefined {
  const { file, tag, code, codeLine } = script;
  if (!/\bhooks\b|add(Action|Hook)/i.test(code) || /type=["']?module/i.test(tag ?? '')) return;
  const scan = scanOf(script);
  if (!scan) {
    const before = DECLARING.exec(code)?.index;
    const line = codeLine + code.slice(0, before).split('\n').length - 1;
    return before === undefined ? undefined : { script, line, hidesOurs: true, globals: [], isWholeFile: false };
  }
  const hidingLine = scan.globals.find(({ hidesOursAt }) => hidesOursAt)?.hidesOursAt;
  const line = hidingLine ?? (isVendorCode(file.path, looksOf(code, !!tag)) ? undefined : lineOfOtherSystem(scan));
  if (line) return { script, line: codeLine + line - 1, hidesOurs: !!hidingLine, ...globalsOfSystem(script, scan) };
}
