// What the bundler plugins share: the hooks and functions of a project, read before any of it is bundled.
import { readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser } from 'acorn';
import type MagicString from 'magic-string';
import { globSync } from 'tinyglobby';
import { outlinePage } from '../rewrite/html/outline.js';
import { isInline, siteScripts } from '../rewrite/html/scripts.js';
import { withInsertions } from '../rewrite/insertions.js';
import type { Script } from '../rewrite/match/catalogue.js';
import { planWarnings, tieError } from '../rewrite/match/messages.js';
import { insertionsOf, type Plan, planExposure } from '../rewrite/match/plan.js';
import { scanScript } from '../rewrite/scan/index.js';
import { Unreadable } from '../rewrite/scan/parse.js';

export interface PluginOptions {
  /** Folders or files with hooks that are not part of the bundle. Default `hooks`. */
  hooks?: string | string[];
  /** Globs of functions to make reachable though no hook names them. */
  expose?: string | string[];
}

export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;

const BOOTSTRAP = fileURLToPath(new URL('bootstrap.js', import.meta.url));

const TYPESCRIPT = Parser.extend(tsPlugin());
const WITH_JSX = Parser.extend(tsPlugin({ jsx: true }));

function parserFor(path: string): typeof Parser | undefined {
  if (path.endsWith('x')) return WITH_JSX;
  return path.endsWith('ts') ? TYPESCRIPT : undefined;
}

export class Project {
  readonly warnings: string[] = [];
  private readonly scripts: Script[] = [];
  private readonly byPath = new Map<string, { text: string; script: Script | undefined }>();
  private plan: Plan | undefined;

  constructor(
    private readonly root: string,
    private readonly options: PluginOptions,
  ) {}

  has = (path: string): boolean => this.byPath.has(resolve(path));

  /** Gives what the file imports. */
  add(path: string): string[] {
    if (this.has(path)) return [];
    const text = readFileSync(path, 'utf8');
    const inline = (): string[] =>
      siteScripts(outlinePage(text))
        .filter(isInline)
        .map(({ content }) => text.slice(content.start, content.end));
    const scripts = (SOURCE_FILE.test(path) ? [text] : inline()).map((code) => this.scan(code, path));
    this.byPath.set(resolve(path), { text, script: SOURCE_FILE.test(path) ? scripts[0] : undefined });
    return scripts.flatMap((script) => script?.scan.imports ?? []);
  }

  /** Call once every file has been added. Throws for a name that fits several functions. */
  settle(): void {
    const { hooks = 'hooks', expose = [] } = this.options;
    for (const given of [hooks].flat()) {
      const path = resolve(this.root, given);
      const files = SOURCE_FILE.test(path) ? [path] : globSync('*-hooks.js', { cwd: path, absolute: true });
      if (!files.length && this.options.hooks) this.warnings.push(`${given} has no hook file.`);
      for (const file of files) this.add(file);
    }
    this.plan = planExposure(this.scripts, { expose: [expose].flat(), hasUnreadScripts: true });
    const ties = tieError(this.plan);
    if (ties) throw new Error(ties);
    this.warnings.push(...planWarnings(this.plan));
  }

  /** Gives nothing for a file that stays as it is. */
  rewrite(path: string, code?: string): MagicString | undefined {
    const { text, script } = this.byPath.get(resolve(path)) ?? {};
    const insertions = script && this.plan ? insertionsOf(script, this.plan) : [];
    if (!text || !insertions.length) return;
    if (code !== undefined && code !== text)
      throw new Error(`${path} was changed before sitehooks saw it. Put sitehooks first among the plugins.`);
    const output = withInsertions(text, insertions);
    // Imports run first, so `hooks` is there even if the app imports it later. Last in the text, it moves no line.
    return script?.scan.isModule ? output.append(`\nimport ${JSON.stringify(BOOTSTRAP)};\n`) : output;
  }

  private scan(code: string, path: string): Script | undefined {
    const file = relative(this.root, path).replaceAll(sep, '/');
    try {
      // A bundler gives every file a scope of its own.
      const script = { files: [file], scan: scanScript(code, { isModule: true, parser: parserFor(path) }) };
      this.scripts.push(script);
      return script;
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.warnings.push(`${file} ${error.message}. It is left as it is.`);
    }
  }
}
