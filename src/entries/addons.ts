import { gtm } from '../adapters/gtm.js';
import { newrelic } from '../adapters/newrelic.js';
import { installOnPage, page } from '../addon-kit/page.js';
import { launcher } from '../inspector/launcher.js';
import { plugins } from '../plugins/index.js';
import { toolbox } from '../toolbox/index.js';

const ownUrl = page.document?.currentScript?.src;

// `import()` takes this script's nonce, and Trusted Types does not govern it.
installOnPage(
  plugins,
  toolbox,
  gtm,
  newrelic,
  launcher(async () => import(new URL('inspector.js', ownUrl).href)),
);
