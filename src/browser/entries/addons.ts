import { gtm } from '../addons/gtm/index.js';
import { launcher } from '../addons/inspector/launcher.js';
import { installOnPage } from '../addons/install.js';
import { newrelic } from '../addons/newrelic/index.js';
import { plugins } from '../addons/plugins/index.js';
import { toolbox } from '../addons/toolbox/index.js';
import { page } from '../core/values.js';

const ownUrl = (page.document?.currentScript as HTMLScriptElement | null | undefined)?.src ?? '';

// `import()` takes this script's nonce, and Trusted Types does not govern it. The query is our version.
const loadInspector = async (): Promise<unknown> =>
  import(new URL(`inspector.js${new URL(ownUrl).search}`, ownUrl).href);

installOnPage(plugins, toolbox, gtm, newrelic, launcher(loadInspector));
