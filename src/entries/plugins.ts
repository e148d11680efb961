import { installOnPage } from '../addon-kit/page.js';
import { plugins } from '../plugins/index.js';

installOnPage(plugins);
