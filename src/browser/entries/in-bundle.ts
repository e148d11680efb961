// Ends the module that a bundler puts ahead of the site's code. The engine sets the variable ahead of this text.
import type { Bundle } from '../../shared/bundle.js';
import { startBundle } from '../bundle/index.js';

declare const sitehooksBundle: Bundle;

startBundle(sitehooksBundle);
