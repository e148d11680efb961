import { gtm } from '../addons/gtm/index.js';
import { installOnPage } from '../addons/kit/page.js';

installOnPage(gtm);
