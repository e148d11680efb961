// What `sitehooks/next` loads. `require()` gives the function itself, as it does for most of Next.js's plugins.
// Older TypeScript cannot read such an export, so the published types are those of index.ts.
import { withSitehooks } from './index.js';

const forRequire = Object.assign(withSitehooks, { default: withSitehooks, withSitehooks });

export { forRequire as 'module.exports', withSitehooks, withSitehooks as default };
