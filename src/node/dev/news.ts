// A dev server makes many editions, and says of each only what is new.
import { refreshTargets } from '../engine/editor-targets.js';
import type { Edition } from '../engine/seam.js';
import type { Warn } from './server.js';

export class News {
  private said = new Set<string>();
  private latest: string[] = [];

  constructor(private readonly warn: Warn) {}

  tell(edition: Edition): void {
    refreshTargets(edition);
    const { buildErrors, buildWarnings } = edition.findings();
    this.latest = [...buildErrors, ...buildWarnings];
    this.warn(this.latest.filter((warning) => !this.said.has(warning)));
    for (const warning of this.latest) this.said.add(warning);
  }

  /** After an edit, a fault that was mended and has come back is news again. */
  forgetMended(): void {
    this.said = new Set(this.latest);
  }
}
