// Finds the scripts in any file that a bundler takes: JavaScript, TypeScript, JSX, components and pages.
import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser, type Program } from 'acorn';
import { outlinePage, type Tag } from '../html/outline.js';
import { isInline, isModuleTag, siteScripts, urlOf } from '../html/scripts.js';
import { type ScanOptions, scanScript } from './index.js';
import { parseScript, Unreadable } from './parse.js';
import type { Scan } from './types.js';

export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/i;
export const COMPONENT_FILE = /\.(vue|svelte|astro)$/i;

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

const TYPESCRIPT = Parser.extend(tsPlugin());
const WITH_JSX = Parser.extend(tsPlugin({ jsx: true }));

const blanked = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** In a component, `<Title>` is no `<title>`, and any tag may close itself. The length stays the same. */
const asHtml = (text: string): string =>
  text.replace(/(<\/?)[A-Z]/g, '$1x').replace(/<(?=(script|style|textarea|title|iframe)\b[^>]*\/>)./g, '<x');

export function splitFile(path: string, text: string): SplitFile {
  const ending = /\w*$/.exec(path)?.[0].toLowerCase() ?? '';
  if (SCRIPT_FILE.test(path))
    return { blocks: [{ code: text, language: ending, isModule: true }], linked: [], frontMatter: '' };
  const frontMatter = (ending === 'astro' && /^\s*---[\s\S]*?\n---/.exec(text)?.[0]) || '';
  const markup = blanked(frontMatter) + text.slice(frontMatter.length);
  const isComponent = COMPONENT_FILE.test(path);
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

function withParser<Result>({ code, language }: Block, read: (parser?: typeof Parser) => Result): Result {
  const parser = language.endsWith('x') ? WITH_JSX : /ts$|typescript/.test(language) ? TYPESCRIPT : undefined;
  try {
    return read(parser);
  } catch (error) {
    // Many projects have JSX in files that end in .js.
    if (error instanceof Unreadable && !parser && code.includes('<')) return read(WITH_JSX);
    throw error;
  }
}

/** Throws `Unreadable`, as `scanScript` does. */
export const scanBlock = (block: Block, keys?: ScanOptions['keys']): Scan =>
  withParser(block, (parser) => scanScript(block.code, { keys, isModule: block.isModule, parser }));

/** Throws `Unreadable`. */
export const parseBlock = (block: Block): Program =>
  withParser(block, (parser) => parseScript(block.code, { isModule: block.isModule, parser }));
