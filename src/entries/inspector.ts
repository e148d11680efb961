import { installOnPage } from '../addon-kit/page.js';
import { inspector } from '../inspector/index.js';
import { toolbox } from '../toolbox/index.js';

// The panel shows what the toolbox's `list` and `explain` say, and must work on a page that has no add-ons.
installOnPage(toolbox, inspector);
