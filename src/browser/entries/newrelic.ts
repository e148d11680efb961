import { installOnPage } from '../addons/kit/page.js';
import { newrelic } from '../addons/newrelic/index.js';

installOnPage(newrelic);
