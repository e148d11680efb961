// npm test
import './lint.js';
import './test-unit.js';
import { runOrExit } from './shell.js';

// The benchmarks' types need Playwright, which the quick tests do without.
runOrExit('tsc', '--project', 'bench');
await import('./test-e2e.js');
