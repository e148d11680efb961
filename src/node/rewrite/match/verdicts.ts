// Says, for one hook, where its target is and how it is reached.
import { distance } from 'fastest-levenshtein';
import { splitName } from '../names.js';
import { maxSlipIn } from '../nearest.js';
import type { HookUse } from '../scan/types.js';
import { type Candidate, type Catalogue, type Lookup, lineOf, rootOf, type Script } from './catalogue.js';
import { importResolver } from './imports.js';
import type { Safety } from './safety.js';

export interface Verdict {
  /** `unverified` may well work: the source alone cannot tell. `wrong` cannot work. */
  readonly status: 'ok' | 'unverified' | 'wrong';
  readonly reach?: 'run time' | 'build step' | 'built-in' | 'hooks.expose' | 'event';
  readonly message: string;
  readonly definitions: Candidate[];
  /** Those of the definitions that the build is to wrap. */
  readonly toExpose?: Candidate[];
  readonly suggestion?: string | undefined;
  readonly isTie?: boolean;
  readonly isRefused?: boolean;
  /** It must not be wrapped at run time either. */
  readonly isUnsafe?: boolean;
  /** Every function that the source puts there is in `toExpose`. */
  readonly isAllRewritten?: boolean;
}

export interface Evidence {
  readonly catalogue: Catalogue;
  readonly refusalOf: Safety['refusalOf'];
  /** The site runs scripts that could not be read: from another origin, or left as they are. */
  readonly hasUnreadScripts: boolean;
}

const verdict = (status: Verdict['status'], message: string, more?: Partial<Verdict>): Verdict => ({
  status,
  message,
  definitions: [],
  ...more,
});

export const locationOf = ({ script, definition }: Candidate): string =>
  `${script.files[0]}:${lineOf(script, definition.line)}`;

/** The first few with their places, and a count of the rest. */
export function listSome(all: Candidate[], most: number, nameOf: (candidate: Candidate) => string): string {
  const named = all.slice(0, most).map((each) => `${nameOf(each)} (${locationOf(each)})`);
  return named.join(', ') + (all.length > most ? `, and ${all.length - most} more` : '');
}

export const isReachedAtRunTime = ({ definition }: Candidate, catalogue: Catalogue): boolean =>
  definition.place === 'window' &&
  catalogue.isOnWindow(definition.name) &&
  !definition.accessor &&
  !definition.name.includes('#');

function judgeLookup({ found, tie }: Lookup, { catalogue, refusalOf }: Evidence): Verdict | undefined {
  if (tie) {
    const choices = listSome(tie, 12, (each) => catalogue.nameOf(each));
    return verdict('wrong', `names more than one function. Use one of: ${choices}`, {
      definitions: tie,
      isTie: true,
    });
  }
  const [first] = found;
  if (!first) return;
  const { form, isOpaque } = first.definition;
  const atRunTime = isReachedAtRunTime(first, catalogue);
  const reach = atRunTime ? 'run time' : 'build step';
  const toExpose = found.filter((each) => !refusalOf(each));
  const refusals = found.flatMap((each) => refusalOf(each) ?? []);
  const refusal = refusals.find(({ isUnsafe }) => isUnsafe) ?? refusals[0];
  const more = { definitions: found, toExpose, reach, isAllRewritten: !refusal } as const;

  if (refusal && atRunTime && !refusal.isUnsafe)
    return verdict('unverified', `is not rewritten, since ${refusal.reason}. It is still wrapped at run time`, {
      ...more,
      isRefused: true,
    });
  if (refusal)
    return verdict('wrong', `cannot be hooked safely, since ${refusal.reason}. Hook its caller`, {
      definitions: found,
      isUnsafe: refusal.isUnsafe,
    });
  if (isOpaque)
    return verdict('unverified', 'is made at run time; it is hooked if it turns out to be a function', more);
  if (atRunTime && form === 'function')
    return verdict('ok', 'function: at run time, and from its own script by the build step', more);
  return verdict('ok', `${form}: ${atRunTime ? 'at run time' : 'by the build step'}`, more);
}

/** Another name that the source gives to `name`: `Cart.prototype.add` for `app.Cart.prototype.add`, after `app.Cart = Cart`. */
interface Alias {
  readonly original: string;
  readonly found: Candidate[];
  readonly isOnWindow: boolean;
  /** It is `name` itself that is assigned, and not an object on its path. */
  readonly isExact: boolean;
}

function aliasesOf(name: string, catalogue: Catalogue): Alias[] {
  const { accessor, path } = splitName(name);
  return catalogue.scripts.flatMap((script) =>
    script.scan.aliases
      .filter((alias) => alias.name !== alias.for && `${path}.`.startsWith(`${alias.name}.`))
      .map((alias) => {
        const original = (accessor ? `${accessor} ` : '') + alias.for + path.slice(alias.name.length);
        const own = catalogue.namesakesIn(script).get(original)?.[0];
        return {
          original,
          found: own?.map((definition) => ({ script, definition })) ?? catalogue.find(original).found,
          isOnWindow: alias.place === 'window' && catalogue.isOnWindow(name) && !accessor && !path.includes('#'),
          isExact: alias.name === name,
        };
      }),
  );
}

/** Judges the functions that are written under this name, together with those that are assigned to it. */
function judgeDefined(name: string, evidence: Evidence): Verdict | undefined {
  const lookup = evidence.catalogue.find(name);
  if (lookup.tie) return judgeLookup(lookup, evidence);
  const isWritten = lookup.found.length > 0;
  // The source cannot tell what an assigned `a.b` holds, so that is wrapped where it is assigned.
  const hasOpaque = lookup.found.some(({ definition }) => definition.isOpaque);
  const aliases = aliasesOf(name, evidence.catalogue).filter(({ isExact }) => !isWritten || (isExact && !hasOpaque));
  const found = [...new Set([lookup, ...aliases].flatMap((each) => each.found))];
  const judged = judgeLookup({ found }, evidence);
  if (!judged || judged.status === 'wrong') return judged;
  const isAllRewritten = judged.isAllRewritten && aliases.every((each) => each.found.length || !each.isExact);
  const onWindow = isWritten ? undefined : aliases.find((each) => each.found.length && each.isOnWindow);
  return onWindow
    ? { ...judged, isAllRewritten, status: 'ok', reach: 'run time', message: `${onWindow.original}: at run time` }
    : { ...judged, isAllRewritten };
}

function nearestName(name: string, catalogue: Catalogue): string | undefined {
  const wanted = splitName(name).path.toLowerCase();
  const segments = wanted.split('.').length;
  const lastKey = wanted.split('.').at(-1) as string;
  let nearest: Candidate | undefined;
  let least = maxSlipIn(lastKey) + 1;
  for (const candidate of catalogue.all()) {
    if (candidate.definition.isOpaque) continue;
    const full = candidate.definition.path.toLowerCase();
    for (const spelling of [full, full.replace('.prototype.', '.')]) {
      const apart = distance(wanted, spelling.split('.').slice(-segments).join('.'));
      if (apart < least) [nearest, least] = [candidate, apart];
    }
  }
  return nearest && catalogue.nameOf(nearest);
}

function judgeUnknown(name: string, { catalogue, hasUnreadScripts }: Evidence): Verdict {
  const { scripts } = catalogue;
  const root = rootOf(name);
  const keys = name.split('.');
  const holders = catalogue.globals.get(root) ?? [];
  const isWritten = (key = ''): boolean => scripts.some(({ scan }) => scan.keys.has(key));
  const suggestion = nearestName(name, catalogue);
  const wrong = (cause: string, remedy: string): Verdict =>
    verdict('wrong', `${cause}. ${suggestion ? `Did you mean "${suggestion}"?` : remedy}`, { suggestion });
  const neverDefined = (): Verdict => wrong('is not defined in this site', '`sitehooks list` shows the names that are');

  if (name.includes('#') || splitName(name).accessor) return neverDefined();
  if (suggestion && splitName(suggestion).path === name) return wrong('is a getter or a setter', '');
  if (!catalogue.isOnWindow(name)) {
    if (keys.length === 1)
      return wrong('is a const or let that is not written as a function', `Define it as hooks.expose('${name}', …)`);
    return wrong(
      `cannot be reached, since ${root} is not on window`,
      `Hook [${keys.slice(0, -1).join('.')}, '${keys.at(-1)}'] from post-hooks.js`,
    );
  }
  if (holders.length) {
    const isKnownInFull = keys.length > 1 && holders.every(({ isLiteral }) => isLiteral) && !isWritten(keys.at(-1));
    const isMisspelt = !isWritten(keys.at(-1)) && suggestion && rootOf(suggestion) === root;
    return (isKnownInFull && !hasUnreadScripts) || isMisspelt
      ? neverDefined()
      : verdict('unverified', `is made at run time, on the site's global ${root}`);
  }
  if (isWritten(root) && !suggestion) return verdict('unverified', 'may be put on window at run time');
  // A short name is near to many: `gtag` is no slip for `tag`.
  if (suggestion && !(hasUnreadScripts && name.length < 6)) return neverDefined();
  if (hasUnreadScripts)
    return verdict(
      'unverified',
      "is not in the site's own scripts; it may come from one that could not be read, such as a vendor's",
    );
  if (scripts.some(({ scan }) => scan.writesComputedGlobals))
    return verdict('unverified', 'may be one of the globals that the site names at run time');
  return neverDefined();
}

function judgeName(name: string, evidence: Evidence): Verdict {
  const { catalogue } = evidence;
  const isProvided = catalogue.scripts.some(({ scan }) => scan.provided.some((each) => each.name === name));
  if (name === '*') return verdict('ok', 'every hooked call and event', { reach: 'run time' });
  if (name.includes(':') && !name.includes('#')) {
    const isFired = isProvided || /^(hooks|plugin):/.test(name);
    return isFired
      ? verdict('ok', 'event', { reach: 'event' })
      : verdict('unverified', 'is an event that no script fires by this name');
  }
  if (isProvided) return verdict('ok', 'named by the site itself', { reach: 'hooks.expose' });
  const defined = judgeDefined(name, evidence);
  const isPath = name.includes('.') && catalogue.globals.has(rootOf(name)) && catalogue.isOnWindow(name);
  // Whichever of them the site leaves at that path is the one that is hooked.
  if (defined?.isTie && isPath && !name.includes('#'))
    return verdict('unverified', 'is found at run time, by its path', { reach: 'run time' });
  if (!defined && catalogue.isBuiltIn(name)) return verdict('ok', 'built-in: at run time', { reach: 'built-in' });
  return defined ?? judgeUnknown(name, evidence);
}

function findImported(name: string, from: string, importer: Script, catalogue: Catalogue): Lookup {
  const file = importResolver(catalogue.scripts)(from, importer)?.file;
  const inFile = file && catalogue.find(`${file}#${name}`);
  return inFile && (inFile.tie || inFile.found.length) ? inFile : catalogue.find(name);
}

function judgeReference(use: HookUse & { by: 'reference' }, script: Script, evidence: Evidence): Verdict {
  const { catalogue } = evidence;
  const unknown = verdict('unverified', 'is a value that is only known at run time');
  if (use.importedFrom)
    return judgeLookup(findImported(use.name, use.importedFrom, script, catalogue), evidence) ?? unknown;
  if (use.place === 'module' || use.place === 'nested') {
    const own = script.scan.definitions.filter(({ name, variable }) => name === use.name && variable === use.variable);
    return judgeLookup({ found: own.map((definition) => ({ script, definition })) }, evidence) ?? unknown;
  }
  const lookup = catalogue.find(use.name);
  const [nested] = catalogue.globals.has(rootOf(use.name))
    ? []
    : lookup.found.filter(({ definition }) => definition.place !== 'window');
  if (nested)
    return verdict(
      'wrong',
      `is not a global, so this script cannot see it. Hook it by name: addAction('${catalogue.nameOf(nested)}', …)`,
    );
  return judgeName(use.name, evidence);
}

export function judge(use: HookUse, script: Script, evidence: Evidence): Verdict {
  if (use.by === 'name') return judgeName(use.name, evidence);
  if (use.by === 'reference') return judgeReference(use, script, evidence);
  if (use.by === 'member')
    return verdict('unverified', 'is a member of an object, found at run time', { reach: 'run time' });
  return verdict('unverified', 'is a computed name. If it is a const or a nested function, name it with --expose');
}
