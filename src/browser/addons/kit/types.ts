import type { BareHooks, Core } from '../../core/seam.js';
import type { InspectorService, LauncherService } from '../inspector/types.js';
import type { PluginsService } from '../plugins/types.js';
import type { ToolboxService } from '../toolbox/types.js';
import type { OutboxService } from '../vendor-kit/types.js';

/** What each add-on tells the others, by its name. They may come from separate files, so this is where they meet. */
export interface Services {
  settings: undefined;
  errorActions: undefined;
  toolbox: ToolboxService;
  plugins: PluginsService;
  gtm: OutboxService;
  newrelic: OutboxService;
  launcher: LauncherService;
  inspector: InspectorService;
}

export interface Addon<Api, Name extends keyof Services = keyof Services> {
  readonly name: Name;
  /** Runs once on a page. `api` becomes members of `hooks`. */
  create(core: Core, hooks: BareHooks): { api: Api; service: Services[Name] };
}
