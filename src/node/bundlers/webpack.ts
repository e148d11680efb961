export type { PluginOptions } from './options.js';
export { sitehooks, sitehooks as default } from './webpack-plugin.js';
