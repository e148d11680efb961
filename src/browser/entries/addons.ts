import { ALL_ADDONS } from '../addons/all.js';
import { inspectorBesideThisScript, launcher } from '../addons/inspector/launcher.js';
import { installOnPage } from '../addons/install.js';

installOnPage(...ALL_ADDONS, launcher(inspectorBesideThisScript()));
