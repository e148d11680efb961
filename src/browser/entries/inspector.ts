import { inspector } from '../addons/inspector/index.js';
import { launcher } from '../addons/inspector/launcher.js';
import { installOnPage } from '../addons/install.js';
import { toolbox } from '../addons/toolbox/index.js';

// It must work on a page that has no other add-on. The launcher then has nothing left to load.
installOnPage(
  toolbox,
  inspector,
  launcher(async () => {}),
);
