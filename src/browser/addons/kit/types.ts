import type { VendorName } from '../../../shared/addons.js';
import type { BareHooks, Core, Hook } from '../../core/seam.js';
import type { InspectorService, LauncherService } from '../inspector/types.js';
import type { PluginsService } from '../plugins/types.js';
import type { ToolboxService } from '../toolbox/types.js';
import type { OutboxService } from '../vendor-kit/types.js';

export interface NotesService {
  /** How many calls a hook's target had had when it was added. */
  readonly missedCalls: WeakMap<Hook, number>;
  /** The hooks that took the place of one with the same id, as when a script is run again. */
  readonly replacements: WeakSet<Hook>;
  readonly lastErrors: WeakMap<Hook, unknown>;
}

/** What each add-on tells the others, by its name. They may come from separate files, so this is where they meet. */
export interface Services extends Record<VendorName, OutboxService> {
  settings: undefined;
  notes: NotesService;
  errorActions: undefined;
  toolbox: ToolboxService;
  plugins: PluginsService;
  launcher: LauncherService;
  inspector: InspectorService;
}

export interface Addon<Api, Name extends keyof Services = keyof Services> {
  readonly name: Name;
  /** Runs once on a page. `api` becomes members of `hooks`. */
  create(core: Core, hooks: BareHooks): { api: Api; service: Services[Name] };
}
