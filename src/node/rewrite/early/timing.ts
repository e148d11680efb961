// Which statements of post-hooks.js mean the same ahead of the site's scripts as after them.
import { isBrowsersName } from '../match/built-ins.js';
import { ADDING, TRACKING } from '../scan/uses.js';
import { type Read, readsAtOnce, type Statement } from './statements.js';

export interface Surroundings {
  /** One of the site's scripts declares this global, or assigns to it. */
  isSitesName(name: string): boolean;
  /** init-hooks.js or pre-hooks.js does. */
  isHookFilesName(name: string): boolean;
}

/** These are the same before the site's scripts as after them. */
const TIMELESS = new Set([
  ...['undefined', 'NaN', 'Infinity', 'Object', 'Array', 'String', 'Number', 'Boolean', 'Symbol', 'RegExp'],
  ...['Map', 'Set', 'WeakMap', 'WeakSet', 'JSON', 'Math', 'location'],
]);
const SETS_UP = /^(bindArgsAtEnd|configure|deprecate|use)$/;

/** A name that neither the browser nor any script that we have read provides. Only the page can tell whether it is there. */
export const isForeign = ({ path: [name = ''], variable }: Read, { isSitesName }: Surroundings): boolean =>
  !variable && !isSitesName(name) && !isBrowsersName(name) && !/^(this|hooks|globUtils|fireGTMTag|nrLog)$/.test(name);

/** What is asked of `hooks`, as in `gtm.track`. */
function methodOf({ path: [name, ...keys], variable }: Read): string | undefined {
  const isOurs = !variable && (name === 'hooks' || (name === 'globUtils' && keys[0] === 'bindArgsAtEnd'));
  return isOurs ? keys.join('.') : undefined;
}

const onlySetsUp = (method: string): boolean => [ADDING, TRACKING, SETS_UP].some((pattern) => pattern.test(method));

function isTimeless(read: Read, { isSitesName }: Surroundings): boolean {
  const [name = '', key] = read.path;
  const method = methodOf(read);
  if (method !== undefined) return onlySetsUp(method);
  return !!read.variable || (TIMELESS.has(name) && key !== 'prototype' && !isSitesName(name));
}

/** The statements that add a hook, and the declarations that those use. */
function neededByHooks(statements: Statement[]): Set<Statement> {
  const needed = new Set(statements.filter(({ targets }) => targets.length));
  for (const { all } of needed) for (const { variable } of all) if (variable?.statement) needed.add(variable.statement);
  return needed;
}

/** Whether `other` would mean something else if it ran ahead of `late`. */
function mustWaitFor(late: Statement, reads: Read[]): (other: Statement) => boolean {
  const methods = reads.flatMap((read) => methodOf(read) ?? []);
  // It may withhold consent, which no hook may run without.
  if (methods.includes('configure')) return () => true;
  const mayChangeHooks = methods.some((method) => /^(remove|pause|resume|setPriority|has|list)/.test(method));
  const changed = reads.flatMap(({ variable, isHandedOn }) =>
    isHandedOn || variable?.isFixed ? [] : (variable ?? []),
  );
  const provided = [...late.declares, ...late.assigns];

  const uses = ({ path: [name = ''], variable }: Read): boolean =>
    variable ? variable.statement === late : provided.includes(name);
  // Hooks of one priority run in the order in which they were added.
  const followsIt = ({ node, targets }: Statement): boolean =>
    node.start > late.node.start && targets.some((target) => mayChangeHooks || late.targets.includes(target));
  return (other) =>
    other.all.some(uses) ||
    other.declares.some((name) => late.declares.includes(name)) ||
    changed.some(({ statement }) => statement === other) ||
    followsIt(other);
}

/** With `trustsForeign`, a hook may use a foreign name, as if that were known to be there. */
export function earlyAmong(statements: Statement[], around: Surroundings, trustsForeign: boolean): Set<Statement> {
  const needed = neededByHooks(statements);
  function canRunEarly(statement: Statement): boolean {
    // A function from another hook file may read anything, so it must not be called.
    const isTrusted = (read: Read): boolean =>
      isForeign(read, around) && (read.isHandedOn || !around.isHookFilesName(read.path[0] as string));
    const mayRead = (read: Read): boolean =>
      isTimeless(read, around) || (trustsForeign && needed.has(statement) && isTrusted(read));
    const isTaken = (name: string): boolean => around.isSitesName(name) || isBrowsersName(name);
    return readsAtOnce(statement).every(mayRead) && !statement.declares.some(isTaken);
  }

  const late = new Set(statements.filter((statement) => !canRunEarly(statement)));
  for (const each of late) for (const other of statements.filter(mustWaitFor(each, readsAtOnce(each)))) late.add(other);
  return new Set(statements.filter((statement) => !late.has(statement)));
}
