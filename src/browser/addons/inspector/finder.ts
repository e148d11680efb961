// Which functions ran for which of the visitor's actions.

import type { Channel, Core } from '../../core/seam.js';
import type { HookType } from '../../core/types.js';
import { Gestures } from './gestures.js';
import { copyForHistory, typeFor } from './history.js';

const MAX_ACTIONS = 30;
/** Of each owner, so that a framework cannot crowd out the site's own. */
const MAX_FUNCTIONS = 200;
/** One letter is in almost any value. */
const MIN_TYPED = 2;

/** These show what an action was for. */
const TELLING_BUILT_INS = [
  'fetch',
  'XMLHttpRequest.prototype.open',
  'navigator.sendBeacon',
  'navigator.clipboard.writeText',
  'navigator.clipboard.write',
  'document.execCommand',
  'localStorage.setItem',
  'localStorage.removeItem',
  'sessionStorage.setItem',
  'sessionStorage.removeItem',
  'history.pushState',
  'history.replaceState',
];

export type Owner = 'site' | 'vendor' | 'browser';

/** A function, with the values of its first call in that action. */
export interface Ran {
  readonly name: string;
  readonly owner: Owner;
  /** The nearest of the site's own functions that was running, or else any. */
  readonly caller: string | undefined;
  readonly type: HookType;
  readonly args: unknown;
  readonly carriesTyped: boolean;
  result?: unknown;
  error?: unknown;
  times: number;
}

export interface VisitorAction {
  readonly serial: number;
  readonly label: string;
  /** In the order of their first calls, which puts a caller before what it calls. */
  readonly ran: Record<string, Ran>;
  /** How many functions of each owner ran, listed or not. */
  readonly counts: Record<Owner, number>;
}

/** What goes on to the next page. It holds only copies. */
export interface Recording {
  readonly actions: VisitorAction[];
  readonly typed: string[];
}

export const isEmpty = ({ ran }: VisitorAction): boolean => !Object.keys(ran).length;

export class Finder {
  isRecording = false;
  /** The watched functions that are running, outermost first. */
  readonly running: Channel[] = [];
  /** Oldest first. Only the last may be empty. */
  actions: VisitorAction[] = [];
  private count = 0;
  private readonly typed = new Map<unknown, string>();
  private readonly gestures: Gestures;

  constructor(
    private readonly core: Core,
    ownUi: EventTarget,
    private readonly isVendor: (name: string) => boolean,
    onChange: () => void,
  ) {
    this.gestures = new Gestures({
      ignores: ({ target }) => target === ownUi || this.running.length > 0,
      // As a copy, it is redacted just as the arguments are.
      onTyped: (field, text) => this.typed.set(field, String(copyForHistory(core, text))),
      onAction: (label) => {
        this.open(label);
        onChange();
      },
    });
  }

  start(earlier?: Recording): void {
    this.actions = earlier?.actions ?? [];
    this.count = Math.max(this.count, ...this.actions.map(({ serial }) => serial + 1));
    this.typed.clear();
    for (const text of earlier?.typed ?? []) this.typed.set(text, text);
    if (earlier) this.open(`Loading ${location.pathname}`);
    for (const name of TELLING_BUILT_INS) this.core.keep(this.core.channelOf(name) as Channel);
    this.gestures.listen(true);
    this.isRecording = true;
  }

  stop(): void {
    this.isRecording = false;
    this.gestures.listen(false);
  }

  recording(): Recording {
    return { actions: this.actions, typed: [...this.typed.values()] };
  }

  /** Gives the entry if this is the function's first call in the current action, for its result to be added. */
  enter(channel: Channel, given: unknown[]): Ran | undefined {
    const { ran, counts } = this.actions[this.actions.length - 1] ?? this.open('Before any action');
    const owner = this.ownerOf(channel);
    // A built-in is listed under each of its callers.
    const key = `${owner === 'browser' ? this.caller() : ''} ${channel.name}`;
    const known = ran[key];
    if (known) known.times++;
    if (known || ++counts[owner] > MAX_FUNCTIONS) return;
    const type = this.gestures.last ? 'post' : typeFor(this.core.state.openPhases);
    const args = copyForHistory(this.core, given);
    const carriesTyped = this.holdsTyped(args);
    ran[key] = { name: channel.name, owner, caller: this.caller(), type, args, carriesTyped, times: 1 };
    return ran[key];
  }

  private ownerOf({ name, isBuiltIn }: Channel): Owner {
    if (isBuiltIn || TELLING_BUILT_INS.includes(name)) return 'browser';
    return this.isVendor(name) ? 'vendor' : 'site';
  }

  private caller(): string | undefined {
    const own = this.running.filter((channel) => this.ownerOf(channel) === 'site');
    return (own.pop() ?? this.running[this.running.length - 1])?.name;
  }

  private holdsTyped(args: unknown): boolean {
    const json = JSON.stringify(args);
    const spellings = (text: string): string[] => [
      JSON.stringify(text).slice(1, -1),
      String(new URLSearchParams({ '': text })).slice(1),
      text.replaceAll(' ', '%20'),
    ];
    return [...this.typed.values()].some(
      (text) => text.length >= MIN_TYPED && spellings(text).some((each) => json.includes(each)),
    );
  }

  private open(label: string): VisitorAction {
    const action = { serial: this.count++, label, ran: {}, counts: { site: 0, vendor: 0, browser: 0 } };
    this.actions = [...this.actions.filter((each) => !isEmpty(each)).slice(1 - MAX_ACTIONS), action];
    return action;
  }
}
