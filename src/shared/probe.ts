// What `sitehooks test` and its script in the page under test, the probe, say to each other.

/** The probe is at `window[Symbol.for(PROBE_KEY)]`. */
export const PROBE_KEY = 'sitehooks.probe';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Stand for the values that JSON cannot hold. None of them counts as a string. */
export const NON_JSON = ['<undefined>', '<NaN>', '<Infinity>', '<function>', '<element>', '<unreadable>'] as const;

export interface ProbeSetup {
  /** For `Math.random`. */
  readonly seed: number;
  /** Each random number is half a turn from what the seed gives, so every coin falls on its other side. */
  readonly isMirrored: boolean;
  /** Added to the date. With it, the clocks also run unevenly, so that no duration comes out as it did. */
  readonly clockShiftMs: number;
  /** No hook runs. */
  readonly isMuted: boolean;
}

/** Where a replay has got to, for a page that is about to load. */
export interface Position {
  readonly step: number;
  /** How far the earlier pages' timers have been run ahead of real time. */
  readonly skippedMs: number;
}

export interface HookFacts {
  readonly kind: string;
  readonly target: string;
  /** The address and line of the code that added it. */
  readonly place: string;
}

export type News =
  | { type: 'page'; address: string; bootstrap: 'present' | 'missing' | 'too-old' }
  | { type: 'added'; hook: HookFacts }
  | { type: 'ran'; hook: HookFacts; count: number; isUntimed: boolean }
  | { type: 'threw'; hook: HookFacts; error: string }
  /** A script did not load, or with `error`, it stopped. */
  | { type: 'script'; address: string; error?: string }
  | { type: 'message'; id: string; to: string; body: Json; status?: string; hook?: HookFacts; isUntimed: boolean }
  | { type: 'push'; entry: Json }
  | { type: 'request'; method: string; address: string; body: string };

export type Note = News & { readonly step: number };

export interface View {
  readonly lines: string[];
  /** By keys such as `localStorage theme`. */
  readonly storage: Record<string, Json>;
}

export interface Probe {
  resume(position: Position): void;
  /** Runs the timers of the next `ms`, and waits for the page to be still. Gives the time until its next timer. */
  pass(ms: number): Promise<{ nextTimerMs: number | null; isLoading: boolean }>;
  /** Gives what has happened since the last call. */
  takeNotes(): Note[];
  look(withDatabases: boolean): Promise<View>;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a click can reach an element, from its top left corner, or why it cannot. */
export type Aim = Point | 'hidden' | 'disabled' | 'covered';

export interface FieldState {
  /** `typed` takes keys. `set` does not, as with a date or a slider. */
  readonly kind: 'typed' | 'select' | 'file' | 'set';
  readonly value: string;
}

/** What the steps need done to an element. These are in every frame, at `window[Symbol.for(ELEMENTS_KEY)]`. */
export interface ElementTools<Element> {
  aim(element: Element, wanted: Point | null): Aim;
  readField(element: Element): FieldState;
  focusAtEnd(element: Element): void;
  setField(element: Element, value: string): void;
  scroll(element: Element, to: Point): void;
  has(element: Element, wanted: { properties?: object | undefined; attributes?: object | undefined }): boolean;
}

export const ELEMENTS_KEY = 'sitehooks.elements';
