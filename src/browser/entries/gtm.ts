import { gtm } from '../addons/gtm/index.js';
import { installOnPage } from '../addons/install.js';

installOnPage(gtm);
