import { filesIn, serve } from '../e2e/support/serve.js';
import { buildDemo } from './demo.js';

const OUT = 'demo-dist';
const USUAL_PORT = 4300;

await import('./build.js');
console.log(buildDemo());
const { url } = await serve(filesIn(OUT), Number(process.env.PORT ?? USUAL_PORT)).catch(() => serve(filesIn(OUT)));
console.log(`The demo is at ${url}/ (Ctrl+C stops it)`);
