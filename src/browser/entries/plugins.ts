import { installOnPage } from '../addons/install.js';
import { plugins } from '../addons/plugins/index.js';

installOnPage(plugins);
