// npm run test:unit [-- Vitest's files and flags]
import { runVitest } from './vitest.js';

runVitest(...process.argv.slice(2));
