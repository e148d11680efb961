import { installOnPage } from '../addon-kit/page.js';
import { toolbox } from '../toolbox/index.js';

installOnPage(toolbox);
