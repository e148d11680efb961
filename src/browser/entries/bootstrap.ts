import { install } from '../core/install.js';

install();
