// What the panel knows from a dev server, and remembers from the page before.

import type { HookRequest, SavedFiles } from '../../../shared/dev-protocol.js';
import type { Recording } from './finder.js';
import type { DevSetup } from './types.js';

/** The files are missing if the page reloaded before the server's answer came. */
export type SavedHook = HookRequest & Partial<SavedFiles>;

interface Memory {
  /** The tab that was open. */
  tab?: string | undefined;
  recording?: Recording | undefined;
  saved?: SavedHook | undefined;
}

export class DevLink {
  /** By name. Empty without a dev server. */
  readonly functions = new Map<string, { place: string; isVendor: boolean }>();
  /** Sentences on what is not exposed. */
  skipped: string[] = [];
  /** What the page before this one left. */
  earlier: Memory = {};
  private next: Memory = {};
  private server: DevSetup | undefined;

  /** `unnoticed` keeps our own use of built-ins from the site's hooks. */
  constructor(private readonly unnoticed: <Result>(work: () => Result) => Result) {}

  get isConnected(): boolean {
    return !!this.server;
  }

  connect(server: DevSetup): void {
    this.server = server;
    this.earlier = this.unnoticed(server.recall) ?? {};
    // A generator that follows the hook files may reload the page a second time.
    this.remember({ tab: this.earlier.tab, saved: this.earlier.saved });
  }

  forgetSaved(): void {
    this.earlier.saved = undefined;
    this.remember({ saved: undefined });
  }

  remember(more: Memory): void {
    this.next = { ...this.next, ...more };
    this.unnoticed(() => this.server?.remember(this.next));
  }

  /** The server learns of more functions as the page asks for more scripts. */
  async learn(): Promise<void> {
    const known = await this.unnoticed(() => this.server?.functions());
    for (const [name, place, isVendor] of known?.functions ?? []) this.functions.set(name, { place, isVendor });
    this.skipped = known?.skipped ?? [];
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
