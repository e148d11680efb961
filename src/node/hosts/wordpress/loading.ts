// How pages get each script, if they do, and so whether our plugin can give them a copy in its place.
import { posix } from 'node:path';
import { CONFIG_FILE } from '../../engine/config.js';
import { ignoredBy } from '../../engine/files.js';
import type { Bypass, Doubt, HookFiles, Presence, Site } from '../../engine/seam.js';
import { groupBy } from '../../rewrite/match/group-by.js';
import type { Content } from './content.js';
import type { Mention } from './mentions.js';
import { areRelated, packageOf, rivalsOf } from './packages.js';
import { type Reach, Reaches } from './reach.js';

const PROVE_IT = 'Prove the hook with `sitehooks test <the address of your site>`';
const ENQUEUE_IT = 'Load it with wp_enqueue_script, or hook a global function';

const NOT_IN_CONTENT: Bypass = {
  cause: 'only the script files of themes and plugins are copied, and this is not one',
  remedy: 'Hook a global function, or one in a script that a theme or a plugin enqueues',
  isCertain: true,
};

/** Each follows the place in the PHP that names a script. */
const WHY_NOT: Partial<Record<Reach, string>> = {
  admin: 'loads it only for the admin, the login page or an editor, where hooks do not run',
  uncalled: 'names it in a function that nothing was seen to call',
  registered: 'registers it, and nothing was seen to enqueue it',
  dequeued: 'enqueues it, and another theme or plugin dequeues it',
  unparsed: 'names it, and that file could not be read as PHP',
};

/** A mention of `script`, which is the one in question or a module that leads to it. */
interface Way extends Mention {
  readonly script: string;
  readonly reach: Reach;
}

const doubt = (cause: string): Doubt => ({ cause, remedy: PROVE_IT });
const minifiedTwinOf = (path: string): string => path.replace(/(?=\.m?js$)/i, '.min');
const stemOf = (path: string): string => path.replace(/^.*\/|(\*|[.-]min)?\.m?js$/gi, '');
const foldersAbove = (path: string): string[] =>
  path.includes('/') ? [posix.dirname(path), ...foldersAbove(posix.dirname(path))] : [];
const isFor = (use: Mention['use']) => (way: Way) => way.use === use && way.reach === 'visitors';

export class Loading {
  private readonly paths: Set<string>;
  private readonly importers: Map<string, [string, string[]][]>;
  private readonly byStem: Map<string, Mention[]>;
  private readonly reaches: Reaches;
  private readonly isIgnored: (label: string) => boolean;

  constructor(
    private readonly content: Content,
    private readonly contentName: string,
    ignore: string[] | undefined,
  ) {
    this.paths = new Set(content.files.map(({ path }) => path));
    this.importers = groupBy(content.imports, ([, imported]) => new Set(imported));
    this.byStem = groupBy(content.mentions, ({ tail }) => [stemOf(tail)]);
    this.reaches = new Reaches(content);
    this.isIgnored = ignoredBy(ignore);
  }

  /** The engine asks by label, and also of files that are not in wp-content. */
  forEngine(hookFiles: HookFiles): Pick<Site, 'bypassOf' | 'presenceOf'> {
    const prefix = this.labelOf('');
    const pathOf = (label: string): string => (label.startsWith(prefix) ? label.slice(prefix.length) : '');
    const isHookFile = (label: string): boolean => Object.values(hookFiles).some((file) => file.label === label);
    return {
      bypassOf: (label) => (isHookFile(label) ? undefined : this.bypassOf(pathOf(label))),
      presenceOf: (label) => (isHookFile(label) ? {} : this.presenceOf(pathOf(label))),
    };
  }

  /** The script, and each module that leads to it. Only a copy of such a module can import our copy. */
  withImporters(path: string): string[] {
    const found = new Set([path]);
    for (const each of found) for (const [importer] of this.importers.get(each) ?? []) found.add(importer);
    return [...found];
  }

  /** Gives nothing unless PHP prints the script for visitors, or it is no script of a theme or a plugin. */
  bypassOf(path: string): Bypass | undefined {
    if (!this.isScript(path)) return NOT_IN_CONTENT;
    const ways = this.waysTo(path);
    const printed = ways.find(isFor('printed'));
    if (!printed) return;
    const cause = `${this.placeOf(printed)} prints ${this.labelOf(printed.script)} by itself`;
    const mayBeEnqueued = ways.some(({ use, reach }) => use === 'enqueued' && reach !== 'admin' && reach !== 'comment');
    // A page with both a module and its copy would run it twice, so no such module is copied.
    const isCertain = !mayBeEnqueued || this.withImporters(path).length > 1;
    return { cause, remedy: ENQUEUE_IT, isCertain };
  }

  private presenceOf(path: string): Presence {
    if (!this.isScript(path)) return {};
    const own = packageOf(path);
    const condition = own.includes('/') ? `${this.labelOf(own)} is active` : undefined;
    return { condition, doubt: this.doubtOfLoading(path) ?? this.doubtOfTheme(own) };
  }

  private doubtOfLoading(path: string): Doubt | undefined {
    const ways = this.waysTo(path);
    const loaded = ways.find(isFor('enqueued')) ?? ways.find(isFor('printed'));
    if (loaded) {
      const standIn = this.standInFor(loaded);
      return standIn ? doubt(`WordPress may load ${this.labelOf(standIn)} instead`) : undefined;
    }
    const failed = ways.find(({ reach }) => WHY_NOT[reach]);
    if (failed) return doubt(`${this.placeOf(failed)} ${WHY_NOT[failed.reach]}`);
    return doubt(`no PHP file was seen to enqueue ${this.labelOf(path)} by its name`);
  }

  private doubtOfTheme(own: string): Doubt | undefined {
    const rivals = rivalsOf(own, this.content.themes).map((each) => this.labelOf(each));
    const rival = rivals.find((label) => !this.isIgnored(label));
    if (!rival) return;
    return {
      cause: `only the database knows whether the active theme is ${this.labelOf(own)} or ${rival}`,
      remedy: `List the themes that you do not use under "ignore" in ${CONFIG_FILE}`,
    };
  }

  private isScript(path: string): boolean {
    return this.paths.has(path) && /\.m?js$/i.test(path);
  }

  private labelOf(path: string): string {
    return `${this.contentName}/${path}`;
  }

  private placeOf({ path, line }: Mention): string {
    return `${this.labelOf(path)}:${line}`;
  }

  private waysTo(path: string): Way[] {
    return this.withImporters(path).flatMap((script) =>
      this.mentionsOf(script).map((mention) => ({ ...mention, script, reach: this.reaches.of(mention) })),
    );
  }

  private mentionsOf(script: string): Mention[] {
    return (this.byStem.get(stemOf(script)) ?? []).filter((mention) =>
      ['', '.min', '-min'].some((suffix) =>
        this.means({ ...mention, tail: mention.tail.replace('*', suffix) }, script),
      ),
    );
  }

  private means({ tail, path, theme }: Mention, script: string): boolean {
    if (`/${tail}`.endsWith(`/${script}`)) return true;
    const { themes } = this.content;
    const [own, from] = [packageOf(script), packageOf(path)];
    if (!script.endsWith(`/${tail}`) || !areRelated(own, from, themes)) return false;
    if (theme === 'parent' ? themes.get(own) : theme === 'child' && themes.get(from) === own) return false;
    // Of admin/js/app.js and public/js/app.js, `js/app.js` is the one that is nearest to the PHP file.
    const nearest = foldersAbove(path).find((folder) => this.paths.has(`${folder}/${tail}`));
    return own !== from || !nearest || script === `${nearest}/${tail}`;
  }

  /** Production gets the minified twin where PHP chooses between them, and a child theme's file takes its parent's place. */
  private standInFor({ script, path, offset }: Way): string | undefined {
    const own = packageOf(script);
    const inChildren = [...this.content.themes].flatMap(([child, parent]) =>
      parent === own ? child + script.slice(own.length) : [],
    );
    const isSameMention = (other: Mention): boolean => other.path === path && other.offset === offset;
    const twin = minifiedTwinOf(script);
    if (this.paths.has(twin) && this.waysTo(twin).some(isFor('enqueued'))) return twin;
    return inChildren.find((other) => this.paths.has(other) && this.mentionsOf(other).some(isSameMention));
  }
}
