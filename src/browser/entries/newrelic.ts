import { installOnPage } from '../addons/install.js';
import { newrelic } from '../addons/newrelic/index.js';

installOnPage(newrelic);
