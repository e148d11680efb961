export type { PageOptions as PluginOptions } from '../bundler/options.js';
export { sitehooks, sitehooks as default } from './plugin.js';
