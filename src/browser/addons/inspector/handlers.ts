// Sees which functions the browser calls for the visitor's actions, also those of files that are not exposed.
// No listener is wrapped. Each gets one of ours just before it and one just after, added and removed with it.
import type { Handler } from '../../../shared/dev-protocol.js';
import { type Callable, type Dictionary, isFunction, isObject, page, remember } from '../../core/values.js';
import { readSteps } from './values.js';

const EVENTS = [
  ...['click', 'dblclick', 'pointerdown', 'pointerup', 'mousedown', 'mouseup'],
  ...['keydown', 'keypress', 'keyup', 'input', 'change', 'submit'],
];
const MAX_CODE = 400;
const NATIVE = /\{\s*\[native code\]\s*\}\s*$/;
/** React gives an element one of these, so that Safari lets it be clicked. */
const DOES_NOTHING = /^[^{]*\{\s*\}$/;
const FRAME_URL = /https?:\/\/[^\s)]+?(?=:\d+:\d+)/g;
/** The first call in an attribute such as `onclick="cart.add(this)"`. */
const CALLED_GLOBAL = /[\w$.]+(?=\s*\()/;

export interface SeenHandler extends Handler {
  /** It passed its event on to an exposed function, as a framework's own listener does. */
  isRelay?: boolean;
}

interface JqueryHandler {
  readonly handler: Callable;
  readonly selector?: string;
}

/** The first frame is ours. */
function callerIn({ stack = '' }: Error): string | undefined {
  const [ours, ...others] = stack.match(FRAME_URL) ?? [];
  const caller = others.find((url) => url !== ours);
  return caller?.startsWith(`${location.origin}/`) ? new URL(caller).pathname : undefined;
}

function describe(fn: unknown, origin?: Error): Handler {
  const source = isFunction(fn) ? Function.prototype.toString.call(fn) : '';
  if (DOES_NOTHING.test(source)) return { code: '' };
  return NATIVE.test(source) ? { code: '', addedBy: origin && callerIn(origin) } : { code: source.slice(0, MAX_CODE) };
}

/** jQuery adds one listener to an element, and keeps the handlers in its own data. */
function behindJquery(listener: unknown, node: EventTarget, { type, target }: Event): Callable[] | undefined {
  const kept = Object.keys(node).flatMap((key) => (key.startsWith('jQuery') ? readSteps(node, [key]) : []));
  const jquery = page.jQuery as { _data?(node: EventTarget): unknown } | undefined;
  const data = [...kept, jquery?._data?.(node)].find((each) => isObject(each) && each.handle === listener);
  const isDue = ({ selector }: JqueryHandler): boolean => {
    try {
      return !selector || !!(target as Element).closest(selector);
    } catch {
      return true; // The selector is one of jQuery's own.
    }
  };
  const handlers = data ? (readSteps(data, ['events', type]) as JqueryHandler[] | undefined) : undefined;
  return handlers?.filter(isDue).map(({ handler }) => handler);
}

function inProperty(node: EventTarget, type: string): unknown {
  const attribute = node instanceof Element && Element.prototype.getAttribute.call(node, `on${type}`);
  const [called] = (attribute && CALLED_GLOBAL.exec(attribute)) || [];
  return called ? readSteps(page, called.split('.')) : (node as unknown as Dictionary)[`on${type}`];
}

export interface HandlerListener {
  /** Says whether this event's handlers are to be noted. */
  onEvent(event: Event): boolean;
  /** Gives the entry that it keeps, which may be one that it had. */
  onHandler(handler: Handler): SeenHandler;
}

export class Handlers {
  /** By function, for the listener that is running. */
  private running = new Map<unknown, SeenHandler>();
  private readonly companions = new WeakMap<object, [before: EventListener, after: EventListener]>();

  constructor(private readonly listener: HandlerListener) {}

  /** Call this ahead of the site's scripts and hooks. */
  watch(): void {
    for (const type of EVENTS) addEventListener(type, this.noteProperties, true);
    for (const method of ['addEventListener', 'removeEventListener'] as const) {
      const traps: ProxyHandler<Callable> = {
        apply: (original, node, given) => {
          const [type, listener, options] = given;
          if (!EVENTS.includes(type) || !isObject(listener)) return original.apply(node, given);
          const [before, after] = remember(this.companions, listener, () => this.companionsOf(listener, new Error()));
          original.call(node, type, before, options);
          original.apply(node, given);
          original.call(node, type, after, options);
        },
        // So that it still passes for the browser's own.
        get: (original, key) => (key === 'toString' ? () => original.toString() : Reflect.get(original, key)),
      };
      EventTarget.prototype[method] = new Proxy(EventTarget.prototype[method] as Callable, traps);
    }
  }

  /** An exposed function has been given this event. */
  noteRelay(event: unknown): void {
    const handler = this.running.get(readSteps(event, ['handleObj', 'handler']));
    for (const each of handler ? [handler] : this.running.values()) each.isRelay = true;
  }

  private companionsOf(listener: Dictionary, origin: Error): [EventListener, EventListener] {
    const before = (event: Event): void => {
      if (!this.listener.onEvent(event)) return;
      const own = isFunction(listener) ? listener : listener.handleEvent;
      const inner = behindJquery(listener, event.currentTarget as EventTarget, event);
      const seen = (fn: unknown): SeenHandler => this.listener.onHandler(describe(fn, inner ? undefined : origin));
      this.running = new Map((inner ?? [own]).map((fn) => [fn, seen(fn)]));
    };
    return [before, () => this.running.clear()];
  }

  private noteProperties = (event: Event): void => {
    this.running.clear();
    for (const node of this.listener.onEvent(event) ? event.composedPath() : []) {
      const fn = inProperty(node, event.type);
      if (fn) this.listener.onHandler(describe(fn));
    }
  };
}
