// npm run format
import { runOrExit } from './shell.js';

runOrExit('biome', 'check', '--write');
