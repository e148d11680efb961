// Says, for one hook, where its target is and how it is reached.
import { isEventName, isWindowPath, splitName } from '../../../shared/names.js';
import type { HookUse } from '../scan/types.js';
import { Catalogue, rootOf } from './catalogue.js';
import { minifiedWithout, renamedCopiesOf, scriptsToSearch } from './copies.js';
import { importResolver } from './imports.js';
import type { Candidate, Lookup, Script } from './script.js';
import { judgeBuiltIn, judgeUnknown } from './unknown.js';
import { type Evidence, listSome, locationOf, type Verdict, verdict } from './verdict.js';

/** A step such as `t` or `247`, which a minifier or a bundler has made up. */
const MADE_UP_STEP = /(^|\.)([\w$]{1,2}|\d+)(\.|$)/;

export const isReachedAtRunTime = ({ definition }: Candidate, catalogue: Catalogue): boolean =>
  definition.place === 'window' && catalogue.isOnWindow(definition.name) && isWindowPath(definition.name);

function judgeLookup({ found, tie }: Lookup, { catalogue, refusalOf }: Evidence): Verdict | undefined {
  if (tie) {
    const choices = listSome(tie, 12, (each) => catalogue.nameOf(each));
    return verdict('wrong', `names more than one function. Use one of: ${choices}`, { definitions: tie, isTie: true });
  }
  const [first] = found;
  if (!first) return;
  const { form, isFunction, isInlined } = first.definition;
  const atRunTime = isReachedAtRunTime(first, catalogue);
  const reach = atRunTime ? 'run time' : 'build step';
  const toExpose = found.filter((each) => !refusalOf(each));
  const refusals = found.flatMap((each) => refusalOf(each) ?? []);
  const refusal = refusals.find(({ isUnsafe }) => isUnsafe) ?? refusals[0];
  const more = { definitions: found, toExpose, reach, isAllRewritten: !refusal } as const;

  if (refusal && atRunTime && !refusal.isUnsafe) {
    const message = `is not rewritten, since ${refusal.reason}. It is still wrapped at run time`;
    return verdict('unverified', message, { ...more, isDoubtful: true });
  }
  if (refusal) {
    const message = isInlined
      ? `cannot be hooked, since ${refusal.reason}`
      : `cannot be hooked safely, since ${refusal.reason}. Hook its caller`;
    return verdict('wrong', message, { definitions: found, isUnsafe: refusal.isUnsafe });
  }
  if (!isFunction)
    return verdict('unverified', 'is made at run time; it is hooked if it turns out to be a function', more);
  if (first.script.needsBundler) return verdict('ok', `${form}: by a bundler plugin`, more);
  if (atRunTime && form === 'function')
    return verdict('ok', 'function: at run time, and from its own script by the build step', more);
  return verdict('ok', `${form}: ${atRunTime ? 'at run time' : 'by the build step'}`, more);
}

/** Another name that the source gives to a target: `Cart.prototype.add` for `app.Cart.prototype.add`, after `app.Cart = Cart`. */
interface Alias {
  readonly original: string;
  readonly found: Candidate[];
  readonly isOnWindow: boolean;
  /** It is the target itself that is assigned, and not an object on its path. */
  readonly isExact: boolean;
}

function aliasesOf(name: string, catalogue: Catalogue): Alias[] {
  const { accessor, path } = splitName(name);
  return catalogue.scripts.flatMap((script) =>
    script.scan.aliases
      .filter((alias) => alias.name !== alias.for && `${path}.`.startsWith(`${alias.name}.`))
      .map((alias) => {
        const original = (accessor ? `${accessor} ` : '') + alias.for + path.slice(alias.name.length);
        return {
          original,
          found: catalogue.targetsIn(script, original)[0] ?? catalogue.find(original).found,
          isOnWindow: alias.place === 'window' && catalogue.isOnWindow(name) && isWindowPath(name),
          isExact: alias.name === name,
        };
      }),
  );
}

/** Gives nothing unless the name is one that the next release of the site may give to another function. */
function judgeMinified(name: string, found: Candidate, judged: Verdict, catalogue: Catalogue): Verdict | undefined {
  const original = catalogue.originalOf(found);
  const { path } = splitName(name);
  const isDeliberate = found.definition.place === 'window' && !found.definition.variable;
  const isMinified = original
    ? !`.${original.definition.path}`.endsWith(`.${path}`)
    : found.script.isMinified && !isDeliberate && MADE_UP_STEP.test(path);
  if (!isMinified) return;
  const suggestion = original && catalogue.nameOf(original);
  const remedy = suggestion ? `Use "${suggestion}"` : 'Publish a source map, or use a bundler plugin';
  const message = `is a minified name, which will move when the site is next bundled. ${remedy}`;
  return { ...judged, status: 'unverified', message, suggestion, isDoubtful: true };
}

/** Judges the functions that are written under this name, together with those that are assigned to it. */
function judgeDefined(name: string, evidence: Evidence): Verdict | undefined {
  const { catalogue } = evidence;
  const lookup = catalogue.find(name);
  if (lookup.tie) return judgeLookup(lookup, evidence);
  const [written] = lookup.found;
  // The source cannot tell what an assigned `a.b` holds, so that is wrapped where it is assigned.
  const hasOpaque = lookup.found.some(({ definition }) => definition.isOpaque);
  const aliases = aliasesOf(name, catalogue).filter(
    ({ isExact }) => !written || (isExact && !hasOpaque && !written.script.isOriginal),
  );
  const named = [...new Set([lookup, ...aliases].flatMap((each) => each.found))];
  // A minifier renames nothing that is on window.
  const isSafeFromMinifiers = !written || (isWindowPath(name) && isReachedAtRunTime(written, catalogue));
  const elsewhere = isSafeFromMinifiers ? [] : scriptsToSearch(name, named, catalogue.scripts);
  const found = [...named, ...renamedCopiesOf(named, elsewhere, catalogue.originalOf)];
  const judged = judgeLookup({ found }, evidence);
  if (!judged || judged.status === 'wrong') return judged;
  const isAllRewritten = judged.isAllRewritten && aliases.every((each) => each.found.length || !each.isExact);
  const whole = { ...judged, isAllRewritten };
  const [without] = minifiedWithout(found, elsewhere)?.files ?? [];
  if (without) {
    const message = `is not found in ${without}, so the hook does not run on a page that loads that file. Load ${written?.script.files[0]} instead, or minify it after the build`;
    return { ...whole, status: 'unverified', message, isDoubtful: true };
  }
  if (written) return judgeMinified(name, written, whole, catalogue) ?? whole;
  const onWindow = aliases.find((each) => each.found.length && each.isOnWindow);
  return onWindow ? { ...whole, status: 'ok', reach: 'run time', message: `${onWindow.original}: at run time` } : whole;
}

/** Gives nothing unless a template has the name. */
function judgeInTemplate(name: string, { templateScripts }: Evidence): Verdict | undefined {
  if (!templateScripts) return;
  const catalogue = new Catalogue(templateScripts());
  const { reach, isTie, definitions } = judgeName(name, { catalogue, refusalOf: () => undefined });
  const [first] = definitions;
  const place = first ? `a template (${locationOf(first)})` : 'a template';
  if (reach === 'run time' || reach === 'hooks.expose')
    return verdict('unverified', `is in ${place}, and is hooked at run time on the pages that have it`, { reach });
  if (!first && catalogue.isOnWindow(name)) return;
  const what = first && !isTie ? `this ${first.definition.form}` : 'it';
  const message = `is in ${place}, which the build does not change, so ${what} cannot be hooked. Move it to a script file, or define it as hooks.expose('${name}', …)`;
  return verdict('wrong', message, { definitions });
}

function judgeName(name: string, evidence: Evidence): Verdict {
  const { catalogue } = evidence;
  const provided = catalogue.scripts.flatMap(({ scan }) => scan.provided).find((each) => each.name === name);
  if (name === '*') return verdict('ok', 'every hooked call and event', { reach: 'run time' });
  if (isEventName(name)) {
    return provided || /^(hooks|plugin):/.test(name)
      ? verdict('ok', 'event', { reach: 'event' })
      : verdict('unverified', 'is an event that no script fires by this name');
  }
  if (provided?.isByPlugin)
    return verdict('ok', 'exposed already, by a bundler plugin', { reach: 'build step', isAllRewritten: true });
  if (provided) return verdict('ok', 'named by the site itself', { reach: 'hooks.expose' });
  const defined = judgeDefined(name, evidence);
  const isPath =
    name.includes('.') && isWindowPath(name) && catalogue.globals.has(rootOf(name)) && catalogue.isOnWindow(name);
  // Whichever of them the site leaves at that path is the one that is hooked.
  if (defined?.isTie && isPath)
    return verdict('unverified', 'is found at run time, by its path', { reach: 'run time' });
  if (defined) return defined;
  if (catalogue.isBuiltIn(name) && isWindowPath(name)) return judgeBuiltIn(name);
  return judgeInTemplate(name, evidence) ?? judgeUnknown(name, evidence);
}

function findImported(name: string, from: string, importer: Script, catalogue: Catalogue): Lookup {
  const file = importResolver(catalogue.scripts)(from, importer)?.file;
  const inFile = file && catalogue.find(`${file}#${name}`);
  return inFile && (inFile.tie || inFile.found.length) ? inFile : catalogue.find(name);
}

const byNameInstead = (candidate: Candidate, catalogue: Catalogue): string =>
  `Hook it by name: addAction('${catalogue.nameOf(candidate)}', …)`;

/** For a hook that is given what a variable holds. */
function judgeHeld(lookup: Lookup, evidence: Evidence): Verdict | undefined {
  const component = lookup.found.find(({ definition }) => definition.form === 'component');
  if (!component) return judgeLookup(lookup, evidence);
  const remedy = byNameInstead(component, evidence.catalogue);
  return verdict('wrong', `is what memo or forwardRef made of a component, and no function. ${remedy}`);
}

function judgeReference(use: HookUse & { by: 'reference' }, script: Script, evidence: Evidence): Verdict {
  const { catalogue } = evidence;
  const unknown = verdict('unverified', 'is a value that is only known at run time');
  if (use.importedFrom) {
    const imported = findImported(use.name, use.importedFrom, script, catalogue);
    // No statement can refer to it, so the run time never learns which function it is.
    const nameless = imported.found.find(
      ({ definition }) => definition.form === 'function' && definition.name === 'default',
    );
    if (nameless) return verdict('wrong', `is a default export with no name. ${byNameInstead(nameless, catalogue)}`);
    return judgeHeld(imported, evidence) ?? unknown;
  }
  if (use.place === 'module' || use.place === 'nested') {
    const own = script.scan.definitions.filter(({ name, variable }) => name === use.name && variable === use.variable);
    return judgeHeld({ found: own.map((definition) => ({ script, definition })) }, evidence) ?? unknown;
  }
  const lookup = catalogue.find(use.name);
  const [nested] = catalogue.globals.has(rootOf(use.name))
    ? []
    : lookup.found.filter(({ definition }) => definition.place !== 'window');
  if (!nested) return judgeName(use.name, evidence);
  return verdict('wrong', `is not a global, so this script cannot see it. ${byNameInstead(nested, catalogue)}`);
}

export function judge(use: HookUse, script: Script, evidence: Evidence): Verdict {
  if (use.by === 'name') return judgeName(use.name, evidence);
  if (use.by === 'reference') return judgeReference(use, script, evidence);
  if (use.by === 'member')
    return verdict('unverified', 'is a member of an object, found at run time', { reach: 'run time' });
  return verdict('unverified', 'is a computed name. If it is a const or a nested function, name it with --expose');
}
