// What the panel knows from a dev server, and remembers from the page before.

import {
  DEV_PATHS,
  type Handler,
  type HandlerQuestion,
  type HookRequest,
  type SavedFiles,
  type SkippedFile,
} from '../../../shared/dev-protocol.js';
import type { Known, Recording } from './finder.js';
import type { DevSetup } from './types.js';

/** The files are missing if the page reloaded before the server's answer came. */
export type SavedHook = HookRequest & Partial<SavedFiles>;

/** How the owner has set the panel up. */
export interface Layout {
  readonly isRight?: boolean;
  readonly size?: number;
  readonly theme?: string;
}

interface Memory {
  /** The tab that was open. */
  tab?: string | undefined;
  recording?: Recording | undefined;
  saved?: SavedHook | undefined;
  layout?: Layout | undefined;
  /** The vendor's file that the page was reloaded for. */
  exposed?: string | undefined;
}

const keyOf = ({ code, addedBy }: Handler): string => `${addedBy} ${code}`;

function loadedPaths(): string[] {
  const resources = performance.getEntriesByType('resource').map(({ name }) => name);
  const urls = [location.href, ...Array.from(document.scripts, ({ src }) => src), ...resources];
  const own = urls.filter((url) => url.startsWith(`${location.origin}/`));
  return [...new Set(own.map((url) => new URL(url).pathname))];
}

export class DevLink {
  /** By name. Empty without a dev server. */
  readonly functions = new Map<string, Known>();
  /** Sentences on what is not exposed. */
  skipped: string[] = [];
  /** Sentences on the site's own code that Find cannot see. */
  unseen: string[] = [];
  /** By target, why its hooks may not run in production. */
  doubts = new Map<string, string>();
  /** What the page before this one left. */
  earlier: Memory = {};
  private readonly filesOfHandlers = new Map<string, SkippedFile | null>();
  private readonly askedFor = new Set<string>();
  private next: Memory = {};
  private server: DevSetup | undefined;

  /** `unnoticed` keeps our own use of built-ins from the site's hooks. */
  constructor(
    private readonly unnoticed: <Result>(work: () => Result) => Result,
    private readonly onChange: () => void,
  ) {}

  get isConnected(): boolean {
    return !!this.server;
  }

  connect(server: DevSetup): void {
    this.server = server;
    this.earlier = this.unnoticed(server.recall) ?? {};
    // A generator that follows the hook files may reload the page a second time.
    const { tab, saved, layout } = this.earlier;
    this.remember({ tab, saved, layout });
  }

  /** Forgets why the page was reloaded. */
  forgetSaved(): void {
    this.earlier.saved = this.earlier.exposed = undefined;
    this.remember({ saved: undefined });
  }

  get layout(): Layout {
    return this.next.layout ?? {};
  }

  rememberLayout(more: Layout): void {
    this.remember({ layout: { ...this.layout, ...more } });
  }

  remember(more: Memory): void {
    this.next = { ...this.next, ...more };
    this.unnoticed(() => this.server?.remember(this.next));
  }

  /** The server learns of more functions as the page asks for more scripts. */
  async learn(): Promise<void> {
    const known = await this.unnoticed(() => this.server?.functions());
    const loaded = loadedPaths();
    const isLoaded = (place: string): boolean => loaded.some((path) => path.endsWith(`/${place.replace(/:\d+$/, '')}`));
    const learnt = new Set<string>();
    for (const [name, place, isVendor, parameters] of known?.functions ?? []) {
      // Several bundles may have a copy of one function.
      if (!learnt.has(name) || isLoaded(place)) this.functions.set(name, { place, isVendor, parameters });
      learnt.add(name);
    }
    this.skipped = known?.skipped ?? [];
    this.unseen = known?.unseen ?? [];
    this.doubts = new Map(known?.doubts);
    this.onChange();
  }

  /** For functions that have run. One may be of a script that came after the server was last asked. */
  learnOf(names: string[]): void {
    const unknown = names.filter((name) => !this.functions.has(name) && !this.askedFor.has(name));
    for (const name of unknown) this.askedFor.add(name);
    if (this.server && unknown.length) this.learn();
  }

  /** For each handler, its file if that is not exposed. The server is asked of new ones, and `onChange` tells of its answer. */
  skippedFilesOf(handlers: Handler[]): (SkippedFile | null | undefined)[] {
    const unknown = handlers.filter((each) => !this.filesOfHandlers.has(keyOf(each)));
    for (const each of unknown) this.filesOfHandlers.set(keyOf(each), null);
    // Find says by itself when the server does not answer.
    if (this.server && unknown.length) this.locate(unknown).catch(() => {});
    return handlers.map((each) => this.filesOfHandlers.get(keyOf(each)));
  }

  /** The page must then be loaded again. */
  async expose(file: string): Promise<void> {
    // The server may reload the page before its answer comes.
    this.remember({ exposed: file });
    try {
      await this.send(DEV_PATHS.expose, { file });
    } catch (error) {
      this.remember({ exposed: undefined });
      throw error;
    }
  }

  private send<Answer>(path: string, body: object): Promise<Answer> {
    return this.unnoticed(() => (this.server as DevSetup).send<Answer>(path, body));
  }

  private async locate(handlers: Handler[]): Promise<void> {
    const question: HandlerQuestion = { handlers, loaded: loadedPaths() };
    const files = await this.send<(SkippedFile | null)[]>(DEV_PATHS.handlers, question);
    for (const [index, each] of handlers.entries()) this.filesOfHandlers.set(keyOf(each), files[index] ?? null);
    this.onChange();
  }

  /** Gives the file's name. The server then reloads the page. */
  async save(request: HookRequest): Promise<string> {
    this.remember({ saved: request });
    try {
      const files = await this.unnoticed(() => (this.server as DevSetup).save(request));
      this.remember({ saved: { ...request, ...files } });
      return files.file;
    } catch (error) {
      this.remember({ saved: undefined });
      throw error;
    }
  }
}
