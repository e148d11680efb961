// Whether the PHP that names a script runs for visitors. It follows calls and callbacks by their names, and runs nothing.
import { posix } from 'node:path';
import { decodeScript } from '../../engine/encoding.js';
import type { Content } from './content.js';
import type { Spot } from './mentions.js';
import { areRelated, packageOf } from './packages.js';
import { calledBy, lastNameIn, type PhpNode, type Place, placesAround, textOf, type Word, wordsInPhp } from './php.js';

export type Reach = 'visitors' | 'admin' | 'uncalled' | 'registered' | 'dequeued' | 'comment' | 'unparsed';

interface Use {
  readonly path: string;
  readonly word: Word;
}

/** The actions of the pages that our plugin stays out of. */
const ADMIN_ACTION =
  /(^|[_/])(admin|editor|preview)([_/-]|$)|^(login_|load-|customize_|wp_ajax_|add_meta_boxes|current_screen|wp_dashboard_)/;
const ADDS_CALLBACK = /^add_(action|filter)$/;
const ADDS_ADMIN_PAGE = /^add_(\w+_page|meta_box)$/;
const REGISTERS = /(?<!de)register_script/;
const ENQUEUES = /enqueue_script|print_scripts/;

/** Whether a test that gives `outcome` shows that the page is the admin's. */
function provesAdmin(test: PhpNode | undefined, outcome: boolean): boolean {
  if (!test) return false;
  if (test.kind === 'unary' && test.type === '!') return provesAdmin(test.what, !outcome);
  if (test.kind !== 'bin') return outcome && /^is_(admin|customize_preview)$/.test(calledBy(test));
  const holdsForBoth = (outcome ? ['&&', 'and'] : ['||', 'or']).includes(test.type ?? '');
  return holdsForBoth && (provesAdmin(test.left, outcome) || provesAdmin(test.right, outcome));
}

const returnsUnlessAdmin = ({ kind, test, body }: PhpNode): boolean =>
  kind === 'if' && (body?.children?.at(-1) ?? body)?.kind === 'return' && provesAdmin(test, false);

function isOnlyForAdmin({ node, above }: Place): boolean {
  const { kind, test, body, alternate, children = [] } = above?.node ?? {};
  if (kind === 'if') return (node === body || node === alternate) && provesAdmin(test, node === body);
  return children.slice(0, Math.max(children.indexOf(node), 0)).some(returnsUnlessAdmin);
}

/** An action's name may have a part that is computed, as in "load-$page". */
const writtenPartOf = (node: PhpNode | undefined): string =>
  node?.left ? writtenPartOf(node.left) : (textOf(node) ?? node?.raw?.slice(1) ?? '');

/** A handle in a list is a dependency, or a block's or a widget's script. */
function loadsHandle(word: Word): boolean {
  const around = placesAround(word).map(({ node }) => node);
  const [holder] = around as [PhpNode];
  if (holder.kind !== 'entry') return ENQUEUES.test(calledBy(holder));
  return !around.some((node) => /editor|style/.test(textOf(node.key) ?? '') || /_style$/.test(calledBy(node)));
}

const isDeclared = ({ node, above }: Word): boolean => above?.node.name === node;
const isIncluded = (word: Word): boolean => placesAround(word).some(({ node }) => node.kind === 'include');

export class Reaches {
  private readonly texts = new Map<string, string>();
  private readonly words = new Map<string, Word[] | undefined>();
  private readonly known = new Map<Word, Reach>();

  constructor(private readonly content: Content) {}

  of({ path, offset, isForEditor }: Spot, mayBeDequeued = true): Reach {
    if (offset === undefined) return isForEditor ? 'admin' : 'visitors';
    const words = this.wordsIn(path);
    const word = words?.find(({ node: { loc } }) => loc && loc.start.offset <= offset && offset < loc.end.offset);
    if (!word) return words ? 'comment' : 'unparsed';
    const reach = this.ofUse({ path, word });
    return reach === 'visitors' && mayBeDequeued && this.isDequeued({ path, word }) ? 'dequeued' : reach;
  }

  private textIn(path: string): string {
    const file = this.content.php.get(path);
    if (file && !this.texts.has(path)) this.texts.set(path, decodeScript(file.read()).text);
    return this.texts.get(path) ?? '';
  }

  private wordsIn(path: string): Word[] | undefined {
    if (!this.words.has(path)) this.words.set(path, wordsInPhp(this.textIn(path)));
    return this.words.get(path);
  }

  /** In the theme or the plugin of `from`. A file is parsed only if it has the name, and the answer is still open. */
  private *usesOf(name: string, from: string, paths: Iterable<string> = this.content.php.keys()): Generator<Use> {
    for (const path of paths) {
      if (!areRelated(packageOf(path), packageOf(from), this.content.themes)) continue;
      for (const word of (this.textIn(path).includes(name) && this.wordsIn(path)) || [])
        if (!isDeclared(word) && posix.basename(lastNameIn(word.text)) === name) yield { path, word };
    }
  }

  /** `wanted` if any use that counts has it, or else the first one's. */
  private ofAny(uses: Iterable<Use>, counts = (_: Word) => true, wanted: Reach = 'visitors'): Reach | undefined {
    let first: Reach | undefined;
    for (const use of uses) {
      const reach = counts(use.word) ? this.ofUse(use) : undefined;
      if (reach === wanted) return reach;
      first ??= reach;
    }
    return first;
  }

  private ofUse(use: Use): Reach {
    if (!this.known.has(use.word)) {
      // A function that calls itself is not reached by that.
      this.known.set(use.word, 'uncalled');
      this.known.set(use.word, this.follow(use));
    }
    return this.known.get(use.word) as Reach;
  }

  private follow({ path, word }: Use): Reach {
    let isCallback = false;
    for (const place of [word, ...placesAround(word)]) {
      const { node } = place;
      const [called, first] = [calledBy(node), node.arguments?.[0]];
      if (isOnlyForAdmin(place) || ADDS_ADMIN_PAGE.test(called)) return 'admin';
      if (ADDS_CALLBACK.test(called) && ADMIN_ACTION.test(writtenPartOf(first))) return 'admin';
      if (REGISTERS.test(called) && first?.kind === 'string') {
        const reach = this.ofHandle(textOf(first) as string, path);
        if (reach !== 'visitors') return reach;
      }
      // Plugins start in too many ways to follow, so a callback that is written is taken to be added.
      isCallback ||= ADDS_CALLBACK.test(called) || called === 'add_shortcode';
      if (node.kind === 'function' || node.kind === 'method')
        return isCallback ? 'visitors' : this.ofFunction(place, path);
    }
    // WordPress includes templates by itself, and so does an autoloader.
    return this.ofAny(this.usesOf(posix.basename(path), path), isIncluded) === 'admin' ? 'admin' : 'visitors';
  }

  private ofHandle(handle: string, path: string): Reach {
    if (this.content.handlesOfBlocks.has(handle)) return 'visitors';
    return this.ofAny(this.usesOf(handle, path), loadsHandle) ?? 'registered';
  }

  private ofFunction({ node, above }: Place, path: string): Reach {
    const name = textOf(node.name) ?? '';
    if (node.kind === 'function') return this.ofAny(this.usesOf(name, path)) ?? 'uncalled';
    // Several classes may have a method of this name, as a plugin's Admin and Public both have `enqueue_scripts`.
    const wanted = /admin/i.test(textOf(above?.node.name) ?? '') ? 'admin' : 'visitors';
    const isCalledUnseen = name.startsWith('__') || above?.node.extends;
    return (
      this.ofAny(this.usesOf(name, path, [path])) ??
      this.ofAny(this.usesOf(name, path), undefined, wanted) ??
      (isCalledUnseen ? wanted : 'uncalled')
    );
  }

  /** By another theme or plugin, as a child theme does with its parent's script. */
  private isDequeued({ path, word }: Use): boolean {
    const call = placesAround(word).find(({ node }) => REGISTERS.test(calledBy(node)) || ENQUEUES.test(calledBy(node)));
    const dequeues = this.content.dequeues.get(textOf(call?.node.arguments?.[0]) ?? '') ?? [];
    return dequeues.some((each) => packageOf(each.path) !== packageOf(path) && this.of(each, false) === 'visitors');
  }
}
