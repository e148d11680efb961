// A visitor's steps, in the format that Chrome DevTools' Recorder exports. Only `valueFromEnv` is ours.

/** Alternatives. Each is one selector, or a chain of them that leads into shadow roots. */
export type Selectors = (string | string[])[];

interface Anywhere {
  /** `main`, or the address of another tab or of a frame. */
  readonly target?: string;
  /** The way down to a frame, by each one's place among its parent's. */
  readonly frame?: number[];
  readonly timeout?: number;
  readonly assertedEvents?: { type: string }[];
}

export interface ClickStep extends Anywhere {
  readonly type: 'click' | 'doubleClick' | 'hover';
  readonly selectors: Selectors;
  readonly offsetX?: number;
  readonly offsetY?: number;
  readonly button?: 'primary' | 'auxiliary' | 'secondary';
  readonly duration?: number;
  readonly deviceType?: string;
}

export interface ChangeStep extends Anywhere {
  readonly type: 'change';
  readonly selectors: Selectors;
  readonly value: string;
  /** The environment variable that holds the value, so that the file need not. */
  readonly valueFromEnv?: string;
}

export interface WaitForElementStep extends Anywhere {
  readonly type: 'waitForElement';
  readonly selectors: Selectors;
  readonly operator?: '>=' | '==' | '<=';
  readonly count?: number;
  /** `false` waits until the rest does not hold. */
  readonly visible?: boolean;
  readonly properties?: object;
  readonly attributes?: Record<string, string>;
}

export interface ViewportStep extends Anywhere {
  readonly type: 'setViewport';
  readonly width: number;
  readonly height: number;
  readonly deviceScaleFactor?: number;
  readonly isMobile?: boolean;
  readonly hasTouch?: boolean;
  readonly isLandscape?: boolean;
}

export type Step =
  | ClickStep
  | ChangeStep
  | WaitForElementStep
  | ViewportStep
  | (Anywhere &
      (
        | { readonly type: 'navigate'; readonly url: string }
        | { readonly type: 'keyDown' | 'keyUp'; readonly key: string }
        | { readonly type: 'scroll'; readonly selectors?: Selectors; readonly x?: number; readonly y?: number }
        | { readonly type: 'waitForExpression'; readonly expression: string }
        | { readonly type: 'emulateNetworkConditions'; download: number; upload: number; latency: number }
        | { readonly type: 'close' }
      ));
