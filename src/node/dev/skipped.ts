// What Find cannot see, and which of those files has the handler that ran.
import { unescape as unescaped } from 'node:querystring';
import type { Handler, HandlerQuestion, SkippedFile } from '../../shared/dev-protocol.js';
import { decodeScript } from '../engine/encoding.js';
import { fitsInMemory } from '../engine/limits.js';
import type { Edition, SiteFile } from '../engine/seam.js';
import type { Script } from '../rewrite/match/script.js';

const MAX_NAMED_FILES = 8;
/** A shorter function may be a package's as well. */
const MIN_TELLING_LETTERS = 12;
const WHY_UNREAD = 'The terminal says why, unless --ignore names it.';
const WHY_FIXED =
  'The bundler publishes the public folder as it is. To see a script there, import it from your sources instead.';
/** Where the first of our insertions starts. A vendor's file has those once a hook names one of its functions. */
const OUR_MARK = / ?\/\*sitehooks ?\{/;
const EVAL_DEVTOOL = /\\n\/\/# sourceURL=webpack/;

const wayToExpose = ({ site }: Edition): string =>
  site.isBundled ? 'Name it in "expose"' : 'Run sitehooks dev with --vendor';

function about(files: string[], why: string): string[] {
  const named = [...new Set(files)].slice(0, MAX_NAMED_FILES).join(', ');
  const more = files.length > MAX_NAMED_FILES ? ` and ${files.length - MAX_NAMED_FILES} more` : '';
  return files.length ? [`${named}${more}: ${why}`] : [];
}

const textOf = (file: SiteFile): string =>
  fitsInMemory(file.facts().size) ? decodeScript(file.read(), file.charset).text.replaceAll('\r\n', '\n') : '';

const isSkipped = (script: Script, { plan }: Edition): boolean => !!script.isVendor && !plan.exposesAll?.(script);

/** With the site's own bundles that have a vendor's sources in them. */
export const skippedVendorsIn = (edition: Edition): Script[] =>
  edition.plan.catalogue.scripts.filter(
    (script) => !script.isOriginal && [script, ...(script.originals ?? [])].some((each) => isSkipped(each, edition)),
  );

/** Sentences on what is not exposed, and how to expose it. */
export function skippedIn(edition: Edition): string[] {
  const vendors = skippedVendorsIn(edition).flatMap(({ files, isVendor }) => (isVendor && files[0]) || []);
  const fixed = new Set([...edition.site.files.values()].flatMap(({ label, isFixed }) => (isFixed ? label : [])));
  const unread = (isFixed: boolean): string[] => edition.unreadFiles.filter((label) => fixed.has(label) === isFixed);
  return [
    ...about(
      edition.site.isBundled ? ['node_modules'] : [],
      "packages are not rewritten. Hook the project's own caller.",
    ),
    ...about(vendors, `skipped as vendor or minified code. ${wayToExpose(edition)} to see all of it.`),
    ...about(unread(true), `not read. ${WHY_FIXED}`),
    ...about(unread(false), `not read. ${WHY_UNREAD}`),
  ];
}

/** Sentences on the bundles that hold the site's own code as strings. */
export function unseenIn({ site, plan }: Edition): string[] {
  const isWebpacks = ({ scan }: Script): boolean =>
    scan.definitions.some(({ name }) => /webpack|\.\/\S+\.\w+$/.test(name));
  const labels = new Set(plan.catalogue.scripts.filter(isWebpacks).flatMap(({ files }) => files));
  const evaluated = [...site.files.values()].filter(
    (file) => labels.has(file.label) && EVAL_DEVTOOL.test(textOf(file)),
  );
  return about(
    evaluated.map(({ label }) => label),
    `webpack's "eval" devtool has put its code into strings, so Find cannot see its functions. Add the plugin sitehooks/webpack, or set devtool to "source-map".`,
  );
}

/** The site may be served under a base, so a path means the file with the longest label that it ends in. */
function fileAt(path: string, byLabel: Map<string, SiteFile>): SiteFile | undefined {
  const steps = path.split('/');
  const endings = /\.\w+$/.test(path) ? [''] : path.endsWith('/') ? ['index.html'] : ['', '.html', '/index.html'];
  const labels = steps.flatMap((_, index) => endings.map((ending) => steps.slice(index).join('/') + ending));
  return labels.flatMap((label) => byLabel.get(label) ?? byLabel.get(unescaped(label)) ?? [])[0];
}

/** Where a bundler joins the modules, no address tells which of them a page has. */
function filesOnPage(loaded: string[], byLabel: Map<string, SiteFile>, { site }: Edition): SiteFile[] {
  const named = loaded.flatMap((path) => fileAt(path, byLabel) ?? []).filter(({ kind }) => kind !== 'other');
  const isModule = ({ kind }: SiteFile): boolean => kind === 'module';
  return site.isBundled && !named.some(isModule) ? [...named, ...[...byLabel.values()].filter(isModule)] : named;
}

/** Without the layout and the punctuation, which a compiler changes. */
const lettersOf = (code: string): string => code.replace(/[^\w$]+/g, '');

function fileWith(code: string, texts: Map<SiteFile, string>): SiteFile | undefined {
  const letters = lettersOf(code);
  const isCompiledFrom = ([{ kind }, text]: [SiteFile, string]): boolean =>
    kind === 'module' && letters.length >= MIN_TELLING_LETTERS && lettersOf(text).includes(letters);
  return ([...texts].find(([, text]) => text.includes(code)) ?? [...texts].find(isCompiledFrom))?.[0];
}

/** For each handler, its file if that is not exposed. */
export function skippedFilesOf({ handlers, loaded }: HandlerQuestion, edition: Edition): (SkippedFile | null)[] {
  const vendors = skippedVendorsIn(edition);
  const scriptsOf = ({ label }: SiteFile): Script[] => vendors.filter(({ files }) => files.includes(label));
  const isUnread = ({ label }: SiteFile): boolean => edition.unreadFiles.includes(label);
  const mayBeSkipped = (file: SiteFile): boolean => isUnread(file) || scriptsOf(file).length > 0;
  const byLabel = new Map(Array.from(edition.site.files.values(), (file) => [file.label, file]));
  const onPage = filesOnPage(loaded, byLabel, edition);
  if (!onPage.some(mayBeSkipped)) return handlers.map(() => null);
  // A short function may stand in several files, and is then taken for the site's own.
  onPage.sort((a, b) => Number(mayBeSkipped(a)) - Number(mayBeSkipped(b)));
  const texts = new Map(onPage.map((file) => [file, textOf(file)]));

  /** A bundle with a source map may be partly the site's own. */
  function isInSkippedPart({ originals }: Script, start: number, length: number): boolean {
    const holdsIt = ({ scan }: Script): boolean =>
      scan.definitions.some(({ twin }) => twin && twin.head.end >= start && twin.head.end < start + length);
    const holders = originals?.filter(holdsIt) ?? [];
    return (holders.length ? holders : (originals ?? [])).every((each) => isSkipped(each, edition));
  }

  function skippedFileOf({ code, addedBy = '' }: Handler): SkippedFile | null {
    const [written = ''] = code.replaceAll('\r\n', '\n').split(OUR_MARK);
    const file = written ? fileWith(written, texts) : fileAt(addedBy, byLabel);
    const text = (file && texts.get(file)) ?? '';
    if (file && isUnread(file))
      return { file: file.label, remedy: file.isFixed ? WHY_FIXED : `It was not read. ${WHY_UNREAD}` };
    if (!file || !scriptsOf(file).some((each) => isInSkippedPart(each, text.indexOf(written), written.length)))
      return null;
    return { file: file.label };
  }

  return handlers.map(skippedFileOf);
}
