// What we know of a running site: the scripts of the page that was last opened, and the local hook files.

import type { DevOptions } from '../../dev/server.js';
import { type HookFolder, readHookFolder } from '../../engine/hook-folder.js';
import { type Reading, readScript, scriptFrom } from '../../engine/reading.js';
import { rewriteCode } from '../../engine/rewrite-scripts.js';
import { warn } from '../../engine/terminal.js';
import { digest } from '../../rewrite/html/digest.js';
import { takeApart } from '../../rewrite/insertions.js';
import type { Script } from '../../rewrite/match/catalogue.js';
import { hiddenHooksFaults, planWarnings } from '../../rewrite/match/messages.js';
import { insertionsOf, type Plan, planExposure } from '../../rewrite/match/plan.js';
import { Unreadable } from '../../rewrite/scan/parse.js';
import { ignoredBy } from '../folder/site.js';

export interface LiveText {
  /** A script's path, or a page's path with the script's line. */
  readonly key: string;
  readonly label: string;
  readonly code: string;
  readonly isModule?: boolean | undefined;
  readonly inlineAt?: number;
  readonly mapJson?: string | undefined;
}

export class LiveSite {
  hooks: HookFolder;
  readonly unreadFiles = new Set<string>();
  private readonly scripts = new Map<string, Script>();
  private readonly readings = new Map<string, { digest: string; reading: Reading }>();
  private readonly said = new Set<string>();
  private readonly isIgnored: (path: string) => boolean;
  private latestPlan: Plan | undefined;

  constructor(
    readonly hooksFolder: string,
    private readonly options: DevOptions,
  ) {
    this.hooks = readHookFolder(hooksFolder);
    this.isIgnored = ignoredBy(options.ignore);
  }

  rereadHooks(): void {
    this.hooks = readHookFolder(this.hooksFolder);
    this.latestPlan = undefined;
  }

  /** Another page's functions, or those of a bundle that has since been renamed, would only make names ambiguous. */
  beginPage(): void {
    this.scripts.clear();
    this.unreadFiles.clear();
    this.latestPlan = undefined;
  }

  knows(key: string, code: string): boolean {
    return this.scripts.has(key) && this.readings.get(key)?.digest === digest(code);
  }

  add({ key, label, code, isModule, inlineAt, mapJson }: LiveText): void {
    if (this.knows(key, code)) return;
    const known = this.readings.get(key);
    const isSame = known?.digest === digest(code);
    const reading = this.isIgnored(label)
      ? undefined
      : isSame
        ? known.reading
        : readScript({ isModule, findMap: () => mapJson }, takeApart(code));
    this.scripts.delete(key);
    this.latestPlan = undefined;
    if (reading) this.readings.set(key, { digest: digest(code), reading });
    if (reading?.mapFault) this.warnOnce([`The source map of ${label} ${reading.mapFault}, so it is ignored.`]);
    if (reading?.scan instanceof Unreadable) this.warnOnce([`${label} ${reading.scan.message}. It is left as it is.`]);
    if (!reading || reading.scan instanceof Unreadable) this.unreadFiles.add(label);
    else this.scripts.set(key, { ...scriptFrom({ ...reading, scan: reading.scan }, label), files: [label], inlineAt });
  }

  plan(): Plan {
    if (this.latestPlan) return this.latestPlan;
    const { scripts, faults } = this.hooks;
    const { expose, vendor } = this.options;
    const exposesAll = (script: Script): boolean => !scripts.includes(script) && (!!vendor || !script.isVendor);
    const unread = { hasUnreadScripts: true, unreadTemplate: 'another page' };
    this.latestPlan = planExposure([...scripts, ...this.scripts.values()], { ...unread, expose, exposesAll });
    this.warnOnce([
      ...faults,
      ...hiddenHooksFaults(this.latestPlan),
      ...planWarnings({ ...this.latestPlan, leftAlone: [], idleGlobs: [] }),
    ]);
    return this.latestPlan;
  }

  /** For a script that has been added. */
  rewrite(key: string, code: string): string {
    const script = this.scripts.get(key);
    return (script && rewriteCode(code, insertionsOf(script, this.plan()))?.code) ?? code;
  }

  private warnOnce(warnings: string[]): void {
    warn(warnings.filter((warning) => !this.said.has(warning)));
    for (const warning of warnings) this.said.add(warning);
  }
}
