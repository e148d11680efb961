import { gtm } from '../addons/gtm/index.js';
import { launcher } from '../addons/inspector/launcher.js';
import { installOnPage, page } from '../addons/kit/page.js';
import { newrelic } from '../addons/newrelic/index.js';
import { plugins } from '../addons/plugins/index.js';
import { toolbox } from '../addons/toolbox/index.js';

const ownUrl = page.document?.currentScript?.src;

// `import()` takes this script's nonce, and Trusted Types does not govern it.
installOnPage(
  plugins,
  toolbox,
  gtm,
  newrelic,
  launcher(async () => import(new URL('inspector.js', ownUrl).href)),
);
