// Judges a name that no definition has.
import { distance } from 'fastest-levenshtein';
import { isWindowPath, splitName } from '../../../shared/names.js';
import { maxSlipIn } from '../nearest.js';
import { guessBuiltIn } from './built-ins.js';
import { type Catalogue, rootOf } from './catalogue.js';
import { type Evidence, type Verdict, verdict } from './verdict.js';

/** A shorter name is near to many: `gtag` is no slip for `tag`. */
const MIN_TELLING_LENGTH = 6;

const ONLY_GLOBALS = '. In a template only a function on window can be hooked, so move any other to a script file';

function nearestName(name: string, catalogue: Catalogue): string | undefined {
  const wanted = splitName(name).path.toLowerCase();
  const segments = wanted.split('.').length;
  let nearest: (() => string) | undefined;
  let least = maxSlipIn(wanted.split('.').at(-1) as string) + 1;
  const consider = (path: string, nameOf: () => string): void => {
    const full = path.toLowerCase();
    for (const spelling of [full, full.replace('.prototype.', '.')]) {
      const apart = distance(wanted, spelling.split('.').slice(-segments).join('.'));
      if (apart < least) [nearest, least] = [nameOf, apart];
    }
  };
  for (const { scan } of catalogue.scripts) for (const each of scan.provided) consider(each.name, () => each.name);
  for (const each of catalogue.all())
    if (each.definition.isFunction) consider(each.definition.path, () => catalogue.nameOf(each));
  return nearest?.();
}

const didYouMean = (suggestion: string | undefined): string => (suggestion ? `. Did you mean "${suggestion}"?` : '');

export function judgeBuiltIn(name: string): Verdict {
  const { isKnown, isSlip, suggestion } = guessBuiltIn(name);
  if (isKnown) return verdict('ok', 'built-in: at run time', { reach: 'built-in' });
  if (isSlip) return verdict('wrong', `is no method of that built-in${didYouMean(suggestion)}`, { suggestion });
  return verdict('unverified', `is on a built-in, whose members are only known at run time${didYouMean(suggestion)}`, {
    reach: 'built-in',
    suggestion,
  });
}

export function judgeUnknown(name: string, evidence: Evidence): Verdict {
  const { catalogue, hasUnreadScripts, unreadTemplate, templateScripts } = evidence;
  const { scripts } = catalogue;
  const root = rootOf(name);
  const keys = name.split('.');
  const holders = catalogue.globals.get(root) ?? [];
  const isWritten = (key = ''): boolean => scripts.some(({ scan }) => scan.keys.has(key));
  const suggestion = nearestName(name, catalogue);
  const wrong = (cause: string, remedy: string): Verdict =>
    verdict('wrong', cause + (didYouMean(suggestion) || `. ${remedy}`), { suggestion });
  const neverDefined = (): Verdict =>
    unreadTemplate
      ? verdict(
          'unverified',
          `is not in the files that could be read; it may be in ${unreadTemplate} or the like${didYouMean(suggestion) || (templateScripts ? ONLY_GLOBALS : '')}`,
          { suggestion, isDoubtful: !!templateScripts },
        )
      : wrong('is not defined in this site', '`sitehooks list` shows the names that are');

  if (!isWindowPath(name)) return neverDefined();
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
  if (templateScripts) return neverDefined();
  if (isWritten(root) && !suggestion) return verdict('unverified', 'may be put on window at run time');
  if (suggestion && !(hasUnreadScripts && name.length < MIN_TELLING_LENGTH)) return neverDefined();
  if (hasUnreadScripts) {
    const message = "is not in the site's own scripts; it may come from one that could not be read, such as a vendor's";
    return verdict('unverified', message + didYouMean(suggestion), { suggestion });
  }
  if (scripts.some(({ scan }) => scan.writesComputedGlobals))
    return verdict('unverified', 'may be one of the globals that the site names at run time');
  return neverDefined();
}
