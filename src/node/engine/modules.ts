// Reads one of the files that a bundler takes.
import { addonsMentionedIn } from '../rewrite/scan/addons.js';
import { SCRIPT_FILE, splitFile } from '../rewrite/scan/sources.js';
import type { ScriptText } from './reading.js';

export interface Module {
  readonly text: string;
  /** A component or a page may have several. */
  readonly scripts: ScriptText[];
  /** What it loads other than by its scripts' imports. */
  readonly links: string[];
  /** The add-ons that its markup may use. */
  readonly addonsInMarkup: string[];
}

const ASTRO_COMPONENT = /['"]([^'"\n]+\.astro)['"]/g;
const IMPORT = /\bimport\s([^'"]+?)\bfrom\s*['"]([^'"\n]+)/g;
const ISLAND = /<([A-Z][\w$]*)[^<]*?\sclient:/g;
/** Vite's way to import many files. */
const GLOB_IMPORT = /import\.meta\.glob(?:<[^(]*>)?\(\s*\[?\s*['"`](\.[^'"`]+)/g;
/** Every bundler's way to start a worker. Its link is marked as Vite marks a worker's import. */
const WORKER_URL = /(?:Worker|\.register|\.addModule)\(\s*new\s+URL\(\s*['"`]([^'"`?]+)['"`]\s*,\s*import\.meta\.url/g;

const captured = (source: string, pattern: RegExp): string[] =>
  Array.from(source.matchAll(pattern), ([, each]) => each as string);

/** Astro's server code is not in the bundle. The scripts of its own components are, and so is any other with `client:`. */
function componentsFor(frontMatter: string, text: string): string[] {
  const islands = frontMatter ? captured(text, ISLAND) : [];
  const ofIslands = [...frontMatter.matchAll(IMPORT)].flatMap(([, names = '', specifier = '']) =>
    names.split(/[^\w$]+/).some((name) => islands.includes(name)) ? specifier : [],
  );
  return [...captured(frontMatter, ASTRO_COMPONENT), ...ofIslands];
}

/** The ending of `path` says what language the text is in. */
export function readModule(path: string, label: string, text: string): Module {
  // A stream of video ends in .ts too.
  const { blocks, linked, frontMatter } = splitFile(path, isBinary(text) ? '' : text);
  const scripts = blocks.map(({ code, language, isModule }, index) => ({
    at: `${path}#${index}`,
    label,
    isModule,
    language,
    read: () => code,
  }));
  const links = [
    // A tag's URL is a path, though it has no dot ahead of it.
    ...linked.map((url) => (/^([./]|\w+:)/.test(url) ? url : `./${url}`)),
    ...componentsFor(frontMatter, text),
    ...captured(text, GLOB_IMPORT),
    ...captured(text, WORKER_URL).map((url) => `${url}?worker`),
  ];
  const markup = SCRIPT_FILE.test(path) ? '' : text.replace(/<script\b.*?<\/script/gis, '');
  return { text, scripts, links, addonsInMarkup: addonsMentionedIn(markup) };
}

/** Code may have a zero in a string, but has no other control character near its start. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const isBinary = (text: string): boolean => text.includes('\0') && /[\x01-\x08]/.test(text.slice(0, 1000));
