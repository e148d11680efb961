// npm run test:quick
import './lint.js';
import './test-unit.js';
