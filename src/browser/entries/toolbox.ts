import { installOnPage } from '../addons/kit/page.js';
import { toolbox } from '../addons/toolbox/index.js';

installOnPage(toolbox);
