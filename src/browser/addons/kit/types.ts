// What add-ons keep on the core's objects. They may come from separate files, so this is where they meet.
import type * as Seam from '../../core/seam.js';
import type { AnyFunction, Untyped } from '../../core/types.js';

export interface Hook extends Seam.Hook {
  /** The plugin that added it. */
  ownedBy?: string | undefined;
  /** How many calls its target had had when it was added. */
  missed?: number;
  lastError?: unknown;
}

export interface Channel extends Seam.Channel {
  /** Every hook that a call runs, of every kind, in order. */
  sorted?: Hook[];
}

/** Stands between a caller and the target, with the hooks of its kind. `next` leads on to the target. */
export type Layer = (
  next: (args: unknown[]) => unknown,
  channel: Channel,
  hooks: Hook[],
  self: unknown,
  args: unknown[],
) => unknown;

export interface Core extends Seam.Core {
  /** Innermost first. */
  layers?: [hookKind: string | undefined, layer: Layer][];
  channelOf(target: unknown): Channel | undefined;
}

export interface Host extends Seam.Host {
  readonly core: Core;
  addAction: AnyFunction;
}

export type Addon = (hooks: Host) => void;

export type { AnyFunction, Untyped };
