import { ALL_ADDONS, type AllApis, type VendorSettings } from './addons/all.js';
import type { FireGTMTag } from './addons/gtm/types.js';
import { launcher } from './addons/inspector/launcher.js';
import type { InspectorApi, InspectorSettings } from './addons/inspector/types.js';
import { installOn } from './addons/install.js';
import type { NrLog } from './addons/newrelic/types.js';
import type { AdapterSettings } from './addons/vendor-kit/types.js';
import { installFromModule } from './bundle/install.js';
import type { CoreApi, CoreSettings } from './core/types.js';

export type { Level, LogOptions } from './addons/newrelic/types.js';
export type { Plugin, PluginDefinition } from './addons/plugins/types.js';
export type { Diagnosis, HookReason, HookRow, TargetReason, Which } from './addons/toolbox/types.js';
export type { TrackOptions } from './addons/vendor-kit/types.js';
export type {
  Action,
  Handle,
  HookOptions,
  HookType,
  Phase,
  SiteEvents,
  SiteFilters,
  SiteFunctions,
  Target,
} from './core/types.js';

export interface Settings extends CoreSettings, AdapterSettings, VendorSettings, InspectorSettings {}
export interface Hooks extends CoreApi<Settings>, AllApis, InspectorApi {}

const bare = installFromModule();
installOn(bare, [...ALL_ADDONS, launcher(() => import('./entries/inspector.js'))]);

/** The page's `hooks`, with every add-on. It adopts an inline bootstrap, and on a server it sets no global. */
const instance = bare as unknown as Hooks;
const fire: FireGTMTag = instance.gtm?.fire;
const send: NrLog = instance.newrelic?.send;

export { fire as fireGTMTag, instance as hooks, send as nrLog };

declare global {
  var hooks: Hooks;
  var globUtils: Pick<Hooks, 'bindArgsAtEnd'>;
}
