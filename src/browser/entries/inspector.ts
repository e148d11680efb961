import { inspector } from '../addons/inspector/index.js';
import { installOnPage } from '../addons/kit/page.js';
import { toolbox } from '../addons/toolbox/index.js';

// The panel shows what the toolbox's `list` and `explain` say, and must work on a page that has no add-ons.
installOnPage(toolbox, inspector);
