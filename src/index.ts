import { install } from './core/install.js';
import type { CoreApi, CoreSettings } from './core/types.js';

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

export type Settings = CoreSettings;
export type Hooks = CoreApi<Settings>;

/** The page's `hooks`: the inline bootstrap's, if there is one. On a server it sets no global. */
const instance: Hooks = install();

export { instance as hooks };

declare global {
  var hooks: Hooks;
  var globUtils: Pick<Hooks, 'bindArgsAtEnd'>;
}
