// Finds the scripts in any file that a bundler takes: JavaScript, TypeScript, JSX, components and pages.
import type { Parser, Program } from 'acorn';
import { outlinePage, type Tag } from '../html/outline.js';
import { isInline, isModuleTag, siteScripts, urlOf } from '../html/scripts.js';
import { type ScanOptions, scanScript } from './index.js';
import { parseScript, TYPESCRIPT, Unreadable, WITH_JSX } from './parse.js';
import type { Scan } from './types.js';

export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/i;
export const COMPONENT_FILE = /\.(vue|svelte|astro)$/i;
/** VitePress makes a component of each. */
export const MARKDOWN_FILE = /\.md$/i;

export const isComponentFile = (path: string): boolean => COMPONENT_FILE.test(path) || MARKDOWN_FILE.test(path);

/** One script of a file. Whatever comes before it is blanked out, so that its offsets and lines are the file's. */
export interface Block {
  readonly code: string;
  readonly language: string;
  readonly isModule: boolean;
}

export interface SplitFile {
  readonly blocks: Block[];
  /** The files that its tags load. */
  readonly linked: string[];
  /** Astro's server code, which only tells which components a page has. */
  readonly frontMatter: string;
}

export const blanked = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** In a component, `<Title>` is no `<title>`, and any tag may close itself. The length stays the same. */
const asHtml = (text: string): string =>
  text.replace(/(<\/?)[A-Z]/g, '$1x').replace(/<(?=(script|style|textarea|title|iframe)\b[^>]*\/>)./g, '<x');

/** A script in a fenced example is only text. */
const FENCE_SCRIPT_OR_LINE = /^[ >]*(`{3,}|~{3,})[\s\S]*?^[ >]*\1|^ {0,3}<script\b[\s\S]*?<\/script>|[^\r\n]+/gm;

const scriptsOfMarkdown = (text: string): string =>
  text.replace(FENCE_SCRIPT_OR_LINE, (part) => (/^ {0,3}<script\b/.test(part) ? part : blanked(part)));

export function splitFile(path: string, text: string): SplitFile {
  const ending = /\w*$/.exec(path)?.[0].toLowerCase() ?? '';
  if (SCRIPT_FILE.test(path))
    return { blocks: [{ code: text, language: ending, isModule: true }], linked: [], frontMatter: '' };
  const frontMatter = (ending === 'astro' && /^\s*---[\s\S]*?\n---/.exec(text)?.[0]) || '';
  const markup = MARKDOWN_FILE.test(path)
    ? scriptsOfMarkdown(text)
    : blanked(frontMatter) + text.slice(frontMatter.length);
  const isComponent = isComponentFile(path);
  const tags = siteScripts(outlinePage(isComponent ? asHtml(markup) : markup));

  function blockOf(tag: Tag): Block {
    // Astro bundles a script with no attribute, and leaves any other in the page as it is.
    const isBundled = ending === 'astro' ? !Object.keys(tag.attributes).length : isComponent;
    return {
      code: blanked(text.slice(0, tag.content.start)) + text.slice(tag.content.start, tag.content.end),
      language: tag.attributes.lang ?? (ending === 'astro' ? 'ts' : 'js'),
      isModule: isBundled || isModuleTag(tag),
    };
  }
  return { blocks: tags.filter(isInline).map(blockOf), linked: tags.flatMap((tag) => urlOf(tag) ?? []), frontMatter };
}

export const isTypeScript = ({ language }: Block): boolean => /tsx?$|typescript/.test(language);

function withParser<Result>(block: Block, read: (parser?: typeof Parser) => Result): Result {
  const parser = block.language.endsWith('x') ? WITH_JSX : isTypeScript(block) ? TYPESCRIPT : undefined;
  try {
    return read(parser);
  } catch (error) {
    // Many projects have JSX in files that end in .js.
    if (error instanceof Unreadable && !parser && block.code.includes('<')) return read(WITH_JSX);
    throw error;
  }
}

/** Throws `Unreadable`, as `scanScript` does. */
export const scanBlock = (block: Block, keys?: ScanOptions['keys'], hasMap = false): Scan =>
  withParser(block, (parser) => scanScript(block.code, { keys, hasMap, isModule: block.isModule, parser }));

/** Throws `Unreadable`. */
export const parseBlock = (block: Block): Program =>
  withParser(block, (parser) => parseScript(block.code, { isModule: block.isModule, parser }));
