import { installOnPage } from '../addons/kit/page.js';
import { plugins } from '../addons/plugins/index.js';

installOnPage(plugins);
