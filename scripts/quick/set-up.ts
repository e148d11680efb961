// Some unit tests run the command, which reads the browser's scripts from dist/. They must never meet a stale one.
export { writeDistScripts as setup } from '../dist-scripts.js';
