// Every add-on, with its types, for the two files that have them all: addons.js and the module.
import { gtm } from './gtm/index.js';
import type { GtmApi, GtmSettings } from './gtm/types.js';
import type { Addon } from './kit/types.js';
import { newrelic } from './newrelic/index.js';
import type { NewRelicApi, NewRelicSettings } from './newrelic/types.js';
import { plugins } from './plugins/index.js';
import type { PluginsApi } from './plugins/types.js';
import { toolbox } from './toolbox/index.js';
import type { ToolboxApi } from './toolbox/types.js';

export const ALL_ADDONS: Addon<unknown>[] = [plugins, toolbox, gtm, newrelic];

export interface AllApis extends PluginsApi, ToolboxApi, GtmApi, NewRelicApi {}
export interface VendorSettings extends GtmSettings, NewRelicSettings {}
