// The bootstrap alone, for a page whose inline scripts have a hooked function. The bundle brings the rest.
import { installFromModule } from '../bundle/install.js';

installFromModule();
