import type { PhaseSet } from '../../core/phase-set.js';
import type { Hook } from '../../core/seam.js';

export interface InspectorApi {
  /** Opens the inspector. Its file is fetched now, from beside the add-ons. */
  inspect(): Promise<void>;
}

export interface InspectorSettings {
  /** Record calls from now on, so that the inspector's timeline has those made before it was opened. */
  debug?: boolean;
}

/** A call that was made while the inspector's file was on its way. Its values are copies. */
export interface EarlyCall {
  readonly name: string;
  readonly time: number;
  readonly phases: PhaseSet;
  readonly hooks: readonly Hook[];
  readonly args: unknown[];
  readonly result: unknown;
}

export interface LauncherService {
  /** Gives the calls kept so far, and keeps no more. */
  takeBacklog(): EarlyCall[];
}

/** What `sitehooks dev` gives the inspector. */
export interface DevSetup {
  /** Each function's name, with its `file:line`. */
  readonly places: [string, string][];
  /** The tab that was open before the page reloaded. */
  readonly tab: string | null;
  onTab(tab: string | null): void;
}

export interface InspectorService {
  open(): void;
  startForDev(setup: DevSetup): void;
}
