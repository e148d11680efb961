import { gtm } from './addons/gtm/index.js';
import type { FireGTMTag, GtmApi } from './addons/gtm/types.js';
import { launcher } from './addons/inspector/launcher.js';
import type { InspectorApi, InspectorSettings } from './addons/inspector/types.js';
import { withAddon } from './addons/install.js';
import { newrelic } from './addons/newrelic/index.js';
import type { NewRelicApi, NrLog } from './addons/newrelic/types.js';
import { plugins } from './addons/plugins/index.js';
import type { PluginsApi } from './addons/plugins/types.js';
import { toolbox } from './addons/toolbox/index.js';
import type { ToolboxApi } from './addons/toolbox/types.js';
import type { AdapterSettings } from './addons/vendor-kit/types.js';
import { install } from './core/install.js';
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

export interface Settings extends CoreSettings, AdapterSettings, InspectorSettings {}
export interface Hooks extends CoreApi<Settings>, GtmApi, NewRelicApi, ToolboxApi, PluginsApi, InspectorApi {}

const withTools = withAddon(withAddon(install(), plugins), toolbox);
const withAdapters = withAddon(withAddon(withTools, gtm), newrelic);

/** The page's `hooks`, with every add-on. It adopts an inline bootstrap, and on a server it sets no global. */
const instance: Hooks = withAddon(
  withAdapters,
  launcher(() => import('./entries/inspector.js')),
);
const fire: FireGTMTag = instance.gtm?.fire;
const send: NrLog = instance.newrelic?.send;

export { fire as fireGTMTag, instance as hooks, send as nrLog };

declare global {
  var hooks: Hooks;
  var globUtils: Pick<Hooks, 'bindArgsAtEnd'>;
  var fireGTMTag: FireGTMTag;
  var nrLog: NrLog;
}
