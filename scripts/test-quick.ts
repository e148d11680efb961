// npm run test:quick
import './lint.js';
import { runVitest } from './vitest.js';

// The command's tests start a process for each case, and take longer than all the others together.
runVitest('--exclude=src/node/cli/**');
