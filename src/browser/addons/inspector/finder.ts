// Which functions ran for which of the visitor's actions.

import type { Handler, ParameterName } from '../../../shared/dev-protocol.js';
import type { Channel, Core } from '../../core/seam.js';
import type { HookType } from '../../core/types.js';
import { type Copier, spellingsOf } from './copier.js';
import { Gestures } from './gestures.js';
import { Handlers, type SeenHandler } from './handlers.js';
import { typeFor } from './history.js';
import { type EventFacts, eventIn, readSteps, type SeenValue, valuesIn } from './values.js';

const MAX_ACTIONS = 30;
/** Of each owner, so that a framework cannot crowd out the site's own. */
const MAX_FUNCTIONS = 200;
const MAX_HANDLERS = 50;
/** One letter is in almost any value. */
const MIN_TYPED = 2;

/** These show what an action was for. Each has the names of its parameters. */
const TELLING_BUILT_INS = new Map([
  ['fetch', ['url', 'options']],
  ['XMLHttpRequest.prototype.open', ['method', 'url', 'async', 'user', 'password']],
  ['navigator.sendBeacon', ['url', 'data']],
  ['navigator.clipboard.writeText', ['text']],
  ['navigator.clipboard.write', ['items']],
  ['document.execCommand', ['command', 'show_ui', 'value']],
  ['localStorage.setItem', ['key', 'value']],
  ['localStorage.removeItem', ['key']],
  ['sessionStorage.setItem', ['key', 'value']],
  ['sessionStorage.removeItem', ['key']],
  ['history.pushState', ['state', 'title', 'url']],
  ['history.replaceState', ['state', 'title', 'url']],
]);

/** What a dev server knows of a function. */
export interface Known {
  readonly place: string;
  readonly isVendor: boolean;
  readonly parameters: ParameterName[] | undefined;
}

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
  readonly event: EventFacts | undefined;
  values: SeenValue[];
  /** Set if it returned a promise. Its result is then that promise's value. */
  promise?: 'pending' | 'settled';
  result?: unknown;
  error?: unknown;
  times: number;
}

export interface VisitorAction {
  readonly serial: number;
  readonly label: string;
  /** In the order of their first calls, which puts a caller before what it calls. */
  readonly ran: Record<string, Ran>;
  /** What the browser called, exposed or not. */
  readonly handlers: SeenHandler[];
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
  readonly handlers: Handlers;

  constructor(
    private readonly core: Core,
    private readonly copier: Copier,
    ownUi: Element,
    private readonly knownOf: (name: string) => Known | undefined,
    private readonly onChange: () => void,
  ) {
    this.gestures = new Gestures({
      ignores: ({ target }) => target === ownUi || this.running.length > 0,
      // As a copy, it is cut just as the arguments are.
      onTyped: (field, text) => copier.isSecretField(field) || this.typed.set(field, String(copier.copy(text))),
      onAction: (label) => {
        this.open(label);
        onChange();
      },
    });
    this.handlers = new Handlers({
      onEvent: (event) => {
        const path = this.isRecording && event.isTrusted ? event.composedPath() : [];
        const isOnPage = path.includes(window) && !path.includes(ownUi);
        if (isOnPage) this.gestures.onEvent(event);
        return isOnPage;
      },
      onHandler: (handler) => this.noteHandler(handler),
    });
  }

  start(earlier?: Recording): void {
    this.actions = earlier?.actions ?? [];
    this.count = Math.max(this.count, ...this.actions.map(({ serial }) => serial + 1));
    this.typed.clear();
    for (const text of earlier?.typed ?? []) this.typed.set(text, text);
    if (earlier) this.open(`Loading ${location.pathname}`);
    for (const name of TELLING_BUILT_INS.keys()) this.core.keep(this.core.channelOf(name) as Channel);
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
    const { ran, counts } = this.current();
    const owner = this.ownerOf(channel);
    const event = eventIn(given);
    if (event && owner !== 'browser') this.handlers.noteRelay(given[event.index]);
    // A built-in is listed under each of its callers.
    const key = `${owner === 'browser' ? this.caller() : ''} ${channel.name}`;
    const known = ran[key];
    if (known) known.times++;
    if (known || ++counts[owner] > MAX_FUNCTIONS) return;
    const type = this.gestures.last ? 'post' : typeFor(this.core.state.openPhases);
    const { name } = channel;
    const args = this.copier.copyArguments(given, this.parametersOf(name));
    const carriesTyped = this.holdsTyped(args);
    const values = valuesIn('args', given, args, this.copier);
    ran[key] = { name, owner, caller: this.caller(), type, args, carriesTyped, event, values, times: 1 };
    return ran[key];
  }

  /** Notes the result of a first call, and which of its arguments' values it has changed. */
  finish(ran: Ran, given: unknown[], result: unknown): void {
    const isChanged = ({ path: [, ...steps], seen, isReadFirst }: SeenValue): boolean =>
      !isReadFirst && steps.length > 1 && this.copier.copy(readSteps(given, steps)) !== seen;
    ran.result = this.copier.copy(result);
    ran.values = [
      ...ran.values.map((value) => (isChanged(value) ? { ...value, isReadFirst: true } : value)),
      ...valuesIn('result', result, ran.result, this.copier),
    ];
  }

  parametersOf(name: string): ParameterName[] | undefined {
    const ofBuiltIn = TELLING_BUILT_INS.get(name)?.map((each, index): ParameterName => [each, [index], false]);
    return this.knownOf(name)?.parameters ?? ofBuiltIn;
  }

  holdsTyped(copy: unknown): boolean {
    const json = JSON.stringify(copy);
    return [...this.typed.values()].some(
      (text) =>
        json === JSON.stringify(text) ||
        (text.length >= MIN_TYPED && spellingsOf(text).some((each) => json.includes(each))),
    );
  }

  private current(): VisitorAction {
    return this.actions[this.actions.length - 1] ?? this.open('Before any action');
  }

  private noteHandler(handler: Handler): SeenHandler {
    const { handlers } = this.current();
    const known = handlers.find(({ code, addedBy }) => code === handler.code && addedBy === handler.addedBy);
    if (known || !(handler.code || handler.addedBy) || handlers.length >= MAX_HANDLERS) return known ?? handler;
    handlers.push(handler);
    this.onChange();
    return handler;
  }

  private ownerOf({ name, isBuiltIn }: Channel): Owner {
    if (isBuiltIn || TELLING_BUILT_INS.has(name)) return 'browser';
    return this.knownOf(name)?.isVendor ? 'vendor' : 'site';
  }

  private caller(): string | undefined {
    const own = this.running.filter((channel) => this.ownerOf(channel) === 'site');
    return (own.pop() ?? this.running[this.running.length - 1])?.name;
  }

  private open(label: string): VisitorAction {
    const action = { serial: this.count++, label, ran: {}, handlers: [], counts: { site: 0, vendor: 0, browser: 0 } };
    this.actions = [...this.actions.filter((each) => !isEmpty(each)).slice(1 - MAX_ACTIONS), action];
    return action;
  }
}
