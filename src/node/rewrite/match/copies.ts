// One function may be in several of a site's scripts: in app.js and app.min.js, or in each page's bundle.
import { splitName } from '../../../shared/names.js';
import type { Definition } from '../scan/types.js';
import { withoutMin } from '../vendor.js';
import { isMadeUp, type Likeness, likenessOf, signsOfMinifying } from './likeness.js';
import type { Candidate, Script } from './script.js';

/** With its name gone, a function needs this much in common with another to be taken for its copy. */
const SIGNS_WITHOUT_A_NAME = 2;

const publishedAs = (script: Script): Script => script.bundle ?? script;

const likenesses = new WeakMap<Definition, Likeness | undefined>();
const codes = new WeakMap<Script, string | undefined>();

/** Few functions are ever compared, so a script is read again only for those. */
function likenessIn({ script, definition }: Candidate): Likeness | undefined {
  const [published, written] = [publishedAs(script), definition.twin ?? definition];
  if (definition.isInlined) return;
  if (!codes.has(published)) codes.set(published, published.readCode?.());
  if (!likenesses.has(written)) {
    const code = codes.get(published)?.slice(written.span.start, written.span.end);
    likenesses.set(written, code === undefined ? undefined : likenessOf(code));
  }
  return likenesses.get(written);
}

/** A script and its minified form may each be in a folder of their kind, as src/app.js and dist/app.min.js are. */
const FOLDER_OF_A_KIND = /(?<=^|\/)(js|src|source|dist|build|min|(un)?minified)\//g;

const stemOf = (file: string): string => withoutMin(file).replace(FOLDER_OF_A_KIND, '');
const isMinifiedName = (file: string): boolean => withoutMin(file) !== file;

/** As app.min.js is of app.js. */
function isMinifiedFrom(one: Script, other: Script): boolean {
  const stems = publishedAs(one).files.filter(isMinifiedName).map(stemOf);
  return (
    stems.length > 0 && publishedAs(other).files.some((file) => !isMinifiedName(file) && stems.includes(stemOf(file)))
  );
}

const arePair = (one: Script, other: Script): boolean => isMinifiedFrom(one, other) || isMinifiedFrom(other, one);

const stepsOf = ({ definition }: Candidate): string[] => definition.path.split(/[.@]/);
const lastNameOf = ({ localName }: Definition): string => localName.replace(/@.*/, '').replace(/.*\./, '');

/** All that a minifier has left of one's name is in the other's. */
const isShortFor = (one: Candidate, other: Candidate): boolean =>
  stepsOf(one).every((step) => isMadeUp(step) || stepsOf(other).includes(step));

const isOnlyOneCalledSo = ({ script, definition }: Candidate): boolean =>
  script.scan.definitions.every((each) => each.localName !== definition.localName || each.name === definition.name);

function isCopyOf(copy: Candidate, source: Candidate): boolean {
  const [one, other] = [copy.definition, source.definition];
  const isPair = arePair(copy.script, source.script);
  const isSameName = one.name === other.name;
  if (isPair && one.localName === other.localName && (isSameName || [copy, source].every(isOnlyOneCalledSo)))
    return true;
  const hasItsName = lastNameOf(one) === lastNameOf(other);
  if (!(hasItsName || (isPair && isMadeUp(lastNameOf(one)))) || !isShortFor(copy, source)) return false;

  const [text, sourceText] = [copy, source].map(likenessIn);
  if (!text || !sourceText || text.isEmpty || !(isSameName || text.isCompact)) return false;
  if (hasItsName && text.shape === sourceText.shape) return true;
  const signs = text.isCompact && !sourceText.isCompact ? signsOfMinifying(sourceText, text) : 0;
  return signs >= (hasItsName ? 1 : SIGNS_WITHOUT_A_NAME);
}

export function areCopies(one: Candidate, other: Candidate): boolean {
  const [first, second] = [one.definition, other.definition];
  // Two sources are two functions, however alike they are.
  const areSources = one.script.isOriginal && other.script.isOriginal && one.script.files[0] !== other.script.files[0];
  if (areSources || publishedAs(one.script) === publishedAs(other.script)) return false;
  if (first.accessor !== second.accessor || (first.form === 'listener') !== (second.form === 'listener')) return false;
  return isCopyOf(one, other) || isCopyOf(other, one);
}

/** Whether each is a copy of the first, or of one of its copies. */
export function areAllCopies([first, ...others]: Candidate[]): boolean {
  const reached = first ? [first] : [];
  const left = new Set(others);
  for (const each of reached)
    for (const other of left) if (areCopies(each, other) && left.delete(other)) reached.push(other);
  return !left.size;
}

/** Where a hook also looks for copies. `app.js#save` asks only for app.min.js's, unless that has a hook of its own. */
export function scriptsToSearch(name: string, found: Candidate[], scripts: Script[]): Script[] {
  const { file, path } = splitName(name);
  if (!file) return scripts;
  const hooked = scripts.flatMap(({ scan }) => scan.uses.map((use) => splitName(use.name)));
  const hasOwnHook = (script: Script): boolean =>
    hooked.some((each) => each.path === path && publishedAs(script).files.includes(each.file ?? ''));
  return scripts.filter((script) => found.some((each) => isMinifiedFrom(script, each.script)) && !hasOwnHook(script));
}

/** The copies of a target that its name does not lead to, since a minifier has changed that. `isInSource` says that a source map stands for it. */
export function renamedCopiesOf(
  found: Candidate[],
  scripts: Script[],
  isInSource: (candidate: Candidate) => unknown,
): Candidate[] {
  const taken = new Set(found.map(({ script }) => publishedAs(script)));
  const names = [...new Set(found.map(({ definition }) => lastNameOf(definition)))];
  // Only a file's own minified form is searched for a function whose name is gone.
  function suspectsIn(script: Script): Candidate[] {
    if (taken.has(publishedAs(script))) return [];
    const isPair = found.some((one) => arePair(one.script, script));
    return script.scan.definitions
      .filter(({ localName }) => isPair || names.some((name) => localName.includes(name)))
      .map((definition) => ({ script, definition }));
  }
  const copies = scripts
    .flatMap(suspectsIn)
    .filter((each) => !isInSource(each) && found.some((one) => areCopies(one, each)));
  const isOnlyOneThere = (copy: Candidate): boolean =>
    copies.every((each) => each === copy || publishedAs(each.script) !== publishedAs(copy.script));
  return copies.filter(isOnlyOneThere);
}

/** A minified form of the target's script, in which the target could not be found. */
export const minifiedWithout = (found: Candidate[], scripts: Script[]): Script | undefined =>
  scripts.find(
    (script) =>
      !script.isOriginal &&
      found.some((each) => isMinifiedFrom(script, each.script)) &&
      !found.some((each) => publishedAs(each.script) === script && !each.definition.isInlined),
  );
