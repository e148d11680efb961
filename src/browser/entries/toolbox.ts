import { installOnPage } from '../addons/install.js';
import { toolbox } from '../addons/toolbox/index.js';

installOnPage(toolbox);
