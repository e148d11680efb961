// How pages get each script, and so whether our plugin can give them a copy in its place.
import type { Bypass, HookFiles } from '../../engine/seam.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import { type Content, packageOf } from './content.js';
import type { Mention } from './mentions.js';

const PROVE_IT = 'Prove the hook with `sitehooks test <the address of your site>`';
const ENQUEUE_IT = 'Load it with wp_enqueue_script, or hook a global function';

const NOT_IN_CONTENT: Bypass = {
  cause: 'only the script files of themes and plugins are copied, and this is not one',
  remedy: 'Hook a global function, or one in a script that a theme or a plugin enqueues',
  isCertain: true,
};

const doubt = (cause: string): Bypass => ({ cause, remedy: PROVE_IT, isCertain: false });
const minifiedTwinOf = (path: string): string => path.replace(/(?=\.m?js$)/i, '.min');
const stemOf = (path: string): string => path.replace(/^.*\/|(\*|[.-]min)?\.m?js$/gi, '');

export class Loading {
  private readonly paths: Set<string>;
  private readonly importers: Map<string, [string, string[]][]>;
  private readonly byStem: Map<string, Mention[]>;

  constructor(
    private readonly content: Content,
    private readonly contentName: string,
  ) {
    this.paths = new Set(content.files.map(({ path }) => path));
    this.importers = groupBy(content.imports, ([, imported]) => new Set(imported));
    this.byStem = groupBy(content.mentions, ({ tail }) => [stemOf(tail)]);
  }

  /** The script, and each module that leads to it. Only a copy of such a module can import our copy. */
  withImporters(path: string): string[] {
    const found = new Set([path]);
    for (const each of found) for (const [importer] of this.importers.get(each) ?? []) found.add(importer);
    return [...found];
  }

  /** Gives nothing for a script that pages get from WordPress alone, by a tag or through imports. */
  bypassOf(path: string): Bypass | undefined {
    if (!this.paths.has(path) || !/\.m?js$/i.test(path)) return NOT_IN_CONTENT;
    const ways = this.withImporters(path);
    const mentions = ways.flatMap((each) => this.mentionsOf(each).map((mention) => ({ ...mention, script: each })));
    const [printed, enqueued] = ['printed', 'enqueued'].map((use) => mentions.find((each) => each.use === use));
    if (printed) {
      const cause = `${this.labelOf(printed.path)}:${printed.line} prints ${this.labelOf(printed.script)} by itself`;
      // A page with both a module and its copy would run it twice, so no such module is copied.
      return { cause, remedy: ENQUEUE_IT, isCertain: !enqueued || ways.length > 1 };
    }
    if (!enqueued) return doubt(`no PHP file was seen to enqueue ${this.labelOf(path)} by its name`);
    const rival = this.rivalOf(enqueued.script);
    return rival ? doubt(`WordPress may load ${this.labelOf(rival)} instead`) : undefined;
  }

  bypassOfLabel(label: string, hookFiles: HookFiles): Bypass | undefined {
    if (Object.values(hookFiles).some((file) => file.label === label)) return;
    const prefix = this.labelOf('');
    return label.startsWith(prefix) ? this.bypassOf(label.slice(prefix.length)) : NOT_IN_CONTENT;
  }

  private labelOf(path: string): string {
    return `${this.contentName}/${path}`;
  }

  private mentionsOf(script: string): Mention[] {
    const { parents } = this.content;
    const own = packageOf(script);
    const isRelated = (other: string): boolean =>
      other === own ||
      parents.get(other) === own ||
      parents.get(own) === other ||
      // A must-use plugin is a file, with any folder beside it.
      [own, other].every((each) => each.startsWith('mu-plugins/'));
    const means = (tail: string, from: string): boolean =>
      `/${tail}`.endsWith(`/${script}`) || (script.endsWith(`/${tail}`) && isRelated(packageOf(from)));
    return (this.byStem.get(stemOf(script)) ?? []).filter(({ tail, path }) =>
      ['', '.min', '-min'].some((suffix) => means(tail.replace('*', suffix), path)),
    );
  }

  /** Production gets the minified twin where PHP chooses between them, and a child theme's file takes its parent's place. */
  private rivalOf(script: string): string | undefined {
    const own = packageOf(script);
    const inChildren = [...this.content.parents].flatMap(([child, parent]) =>
      parent === own ? child + script.slice(own.length) : [],
    );
    return [minifiedTwinOf(script), ...inChildren].find(
      (other) => this.paths.has(other) && this.mentionsOf(other).some(({ use }) => use === 'enqueued'),
    );
  }
}
