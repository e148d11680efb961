import type { HookRequest, KnownFunctions, SavedFiles } from '../../../shared/dev-protocol.js';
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

/** A call that was made while the inspector's file was on its way. Its values may have yet to be redacted. */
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

/** What a dev server gives the inspector. */
export interface DevSetup {
  functions(): Promise<KnownFunctions>;
  /** Saves the journey that led to the hook too. */
  save(request: HookRequest): Promise<SavedFiles>;
  /** Posts to one of `DEV_PATHS`. It rejects with the server's reason. */
  send<Answer>(path: string, body: object): Promise<Answer>;
  /** For the next page in this tab. */
  remember(memory: object): void;
  recall(): object | undefined;
}

export interface InspectorService {
  open(): void;
  startForDev(setup: DevSetup): void;
}
