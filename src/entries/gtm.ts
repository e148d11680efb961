import { gtm } from '../adapters/gtm.js';
import { installOnPage } from '../addon-kit/page.js';

installOnPage(gtm);
