// Finds what is left of a home-made hook system in a site's source. Each of these would hide our hooks, run them twice, or throw.
import { posix } from 'node:path';
import { isEventName } from '../../shared/names.js';
import { withoutComments } from '../rewrite/html/comments.js';
import { lineFinder } from '../rewrite/scan/syntax.js';
import { isProvided, OUR_GLOBALS, type Reference, referencesIn } from './old-calls.js';
import { type OldSystem, oldSystemIn } from './old-systems.js';
import { isMarkup, type SourceFile } from './source-files.js';
import { handlersOf, isForNode, looseCodeOf, type SourceScript, scanOf, scriptsOf } from './source-scripts.js';

export const INCLUDE_SIGNATURE = 'Written by `sitehooks init`';

const HOOK_FILE = /(?<![\w-])(init|pre|post)-hooks\.js\b/i;
/** Its name ends a string, or comes ahead of a query or of a template's filter. A comment's line does not count. */
const LOADING = new RegExp(`(?<!^\\s*(?://|/?\\*).*)(${HOOK_FILE.source})(?=[?#]|\\\\?['"\`])`, 'gim');
/** Wherever a script's name ends a string, as in `getScript(…)` or `wp_enqueue_script(…)`. */
const NAMING_SCRIPT = /(?<![\w.-])([\w.-]+\.js)(?=[?#]|\\?['"`])(?<!^[ \t]*(?:\/\/|\/?\*).{0,200})/gim;
const INCLUDING =
  /(?:\{%-?\s*(?:include\w*|render)|\b(?:include|require)(?:_once)?\b)[^;%\n]*?([\w.-]+\.[a-z]+)\b(?![./])/gi;
/** A service worker names files to keep them, and runs none. */
const ONLY_STORING = /\bcaches\.open\b|precache/i;
const FIRING = /^(doAction|applyFilters)/;

type Leftover = [line: number, sentence: string];

const loadsAgain = (name: string): string =>
  `this loads ${name}, which sitehooks does too. Remove it, or hooks may run twice.`;

const placeOf = ({ script, line }: OldSystem): string => `${script.file.label}:${line}`;

function aboutSystem({ line, hidesOurs }: OldSystem): Leftover {
  return hidesOurs
    ? [line, 'this global named hooks hides ours. Remove it with its helpers, or rename it if it is no hook system.']
    : [line, 'this is a home-made hook system. Remove it, once its hooks are in your hook files.'];
}

/** The tags, includes and code that load a hook file, or the old system. */
function loadsIn(file: SourceFile, scripts: SourceScript[], systems: OldSystem[]): Leftover[] {
  const aboutOld = (line: number, name: string): Leftover[] => {
    const system = systems.find((each) => each.isWholeFile && posix.basename(each.script.file.path) === name);
    return system ? [[line, `this loads the old system (${placeOf(system)}). Take it out with that file.`]] : [];
  };
  const about = (line: number, name: string): Leftover[] =>
    HOOK_FILE.test(name) || /^init-hooks\.html$/i.test(name) ? [[line, loadsAgain(name)]] : aboutOld(line, name);
  const matchesIn = (text: string, pattern: RegExp, describe = about, firstLine = 1): Leftover[] => {
    const lineAt = lineFinder(text);
    return [...text.matchAll(pattern)].flatMap(({ 1: name = '', index }) =>
      describe(firstLine + lineAt(index) - 1, name),
    );
  };
  if (isForNode(file)) return [];
  return [
    ...scripts.flatMap(({ tag = '', line }) =>
      (tag.match(/[\w.-]+\.js\b/gi) ?? []).flatMap((name) => about(line, name)),
    ),
    ...scripts.flatMap(({ code, codeLine }) =>
      ONLY_STORING.test(code) ? [] : matchesIn(code, LOADING, about, codeLine),
    ),
    ...(systems.length ? matchesIn(withoutComments(file.text), NAMING_SCRIPT, aboutOld) : []),
    ...(isMarkup(file.path) ? matchesIn(withoutComments(file.text), INCLUDING) : []),
  ];
}

function aboutReference(reference: Reference, systems: OldSystem[]): string | undefined {
  const { global, member = '', argument } = reference;
  const name = member ? `${global}.${member}` : global;
  if (!isProvided(reference)) {
    const system = systems.find(({ globals }) => globals.includes(global) || globals.includes(name));
    if (system)
      return `${name} is part of the old system (${placeOf(system)}), and sitehooks has none. Change this line, or keep that helper.`;
    return OUR_GLOBALS.includes(global)
      ? `sitehooks has no ${name}, so this line would fail. Change it, or take it out.`
      : undefined;
  }
  if (FIRING.test(member) && systems.length && !isEventName(argument ?? ''))
    return `${name} runs the old system's hooks by hand. If it names a function, take it out, since sitehooks runs those at each call. Otherwise give the event a colon, as in cart:updated.`;
}

/** The site's own `globUtils` stays as it is. So does a helper that another script defines too. */
function globalsToWatch(scripts: SourceScript[], systems: OldSystem[]): string[] {
  const names = [...new Set(['globUtils', ...systems.flatMap(({ globals }) => globals)])];
  const definers = scripts.filter(({ code }) => names.some((name) => code.includes(name)));
  const defined = new Set(definers.flatMap((script) => scanOf(script)?.globals ?? []).map(({ name }) => name));
  return ['hooks', ...names.filter((name) => !defined.has(name)).map((name) => name.replace(/\..*/, ''))];
}

export const hookFilesAmong = (files: SourceFile[]): SourceFile[] =>
  files.filter(({ path }) => /(^|\/)((init|pre|post)-hooks\.js|init-hooks\.html)$/i.test(path));

/** The `init-hooks.html` that our include loads: the usual one, or else another among the includes. */
export function initHooksIn(files: SourceFile[], includes: string): string | undefined {
  const paths = hookFilesAmong(files).flatMap(({ path }) => (/\.html$/i.test(path) ? path : []));
  const usual = posix.join(includes, 'init-hooks.html');
  return paths.includes(usual) ? usual : paths.find((path) => path.startsWith(`${includes}/`));
}

function hookFilesElsewhere(files: SourceFile[], loaded: string[]): string[] {
  return hookFilesAmong(files).flatMap(({ path, label }) => {
    const twin = loaded.find((each) => posix.basename(each).toLowerCase() === posix.basename(path).toLowerCase());
    return twin && twin.toLowerCase() !== path.toLowerCase()
      ? `${label}:1: sitehooks does not load this file. Move its hooks to ${twin}, remove it, and run init again.`
      : [];
  });
}

export interface EarlierSystem {
  /** What must change, each with its file and line. */
  readonly leftovers: string[];
  /** The places, outside the hook files, of calls of the old system that ours will answer. */
  readonly takenOver: string[];
}

/** `loaded` are the paths of the hook files that sitehooks loads. */
export function readEarlierSystem(given: SourceFile[], loaded: string[]): EarlierSystem {
  const files = given.filter(({ text }) => !text.includes(INCLUDE_SIGNATURE));
  const scriptsIn = new Map(files.map((file) => [file, scriptsOf(file)]));
  const scripts = [...scriptsIn.values()].flat();
  const systems = scripts.flatMap((script) => oldSystemIn(script) ?? []);
  const withoutSystem = (script: SourceScript): SourceScript | [] => {
    const system = systems.find((each) => each.script === script);
    return system ? (system.rest ?? []) : script;
  };
  const watched = globalsToWatch(scripts.flatMap(withoutSystem), systems);
  const hookFiles = hookFilesAmong(files);
  const leftovers = new Set<string>();
  const takenOver = new Set<string>();

  for (const [file, own] of scriptsIn) {
    const found = [
      ...systems.filter(({ script }) => script.file === file).map(aboutSystem),
      ...loadsIn(file, own, systems),
    ];
    const callers = [...own.flatMap(withoutSystem), ...handlersOf(file), ...(systems.length ? looseCodeOf(file) : [])];
    for (const reference of callers.flatMap((script) => referencesIn(script, watched))) {
      const sentence = aboutReference(reference, systems);
      if (sentence) found.push([reference.line, sentence]);
      else if (systems.length && reference.member && isProvided(reference) && !hookFiles.includes(file))
        takenOver.add(`${file.label}:${reference.line}`);
    }
    for (const [line, sentence] of found.sort(([one], [other]) => one - other))
      leftovers.add(`${file.label}:${line}: ${sentence}`);
  }
  return { leftovers: [...leftovers, ...hookFilesElsewhere(files, loaded)], takenOver: [...takenOver] };
}

export const findEarlierSystem = (files: SourceFile[], loaded: string[]): string[] =>
  readEarlierSystem(files, loaded).leftovers;
