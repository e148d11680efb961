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

/** Astro's server code is not in the bundle, but the components that it imports may be. */
const IMPORTED_COMPONENT = /['"]([^'"\n]+(?:\.(?:astro|vue|svelte|[jt]sx)|\/[A-Z]\w*))['"]/g;
/** Vite's way to import many files. */
const GLOB_IMPORT = /import\.meta\.glob(?:<[^(]*>)?\(\s*\[?\s*['"`](\.[^'"`]+)/g;

const captured = (source: string, pattern: RegExp): string[] =>
  Array.from(source.matchAll(pattern), ([, each]) => each as string);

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
    ...captured(frontMatter, IMPORTED_COMPONENT),
    ...captured(text, GLOB_IMPORT),
  ];
  const markup = SCRIPT_FILE.test(path) ? '' : text.replace(/<script\b.*?<\/script/gis, '');
  return { text, scripts, links, addonsInMarkup: addonsMentionedIn(markup) };
}

/** Code may have a zero in a string, but has no other control character near its start. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const isBinary = (text: string): boolean => text.includes('\0') && /[\x01-\x08]/.test(text.slice(0, 1000));
