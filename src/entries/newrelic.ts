import { newrelic } from '../adapters/newrelic.js';
import { installOnPage } from '../addon-kit/page.js';

installOnPage(newrelic);
