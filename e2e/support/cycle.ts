// Modules of which one takes and calls the other's functions before that has run.
const LIBRARY = `export function plain(a, { b } = { b: 2 }) { return a + b }
  export function Point(x) { this.x = x; this.isNew = new.target === Point }
  export async function load(a, [b] = [2]) { await 0; return a + b }
  export function* count(a, b = log('> default')) { log('> started'); yield a }
  export async function* stream({ a }) { yield a }
  export default async function () { throw new Error('no') }`;

const EARLY = `export const taken = [plain, Point, load, count, stream, unnamed];
  log('>', taken.map((fn) => [fn.length, fn.constructor.name].join(' ')));
  log('>', plain(1));
  const point = new Point(1); log('>', point.x, point.isNew, point.constructor === Point);
  const steps = count(1); log('> lazy'); log('>', ...steps);
  let turn = 0; const inTurn = (label) => (value) => log('>', label, value.value ?? value.message ?? value, turn);
  (async () => { for (; turn < 9; turn++) await 0 })();
  load(1).then(inTurn('load')); stream({ a: 4 }).next().then(inTurn('stream')); unnamed().catch(inTurn('unnamed'));`;

const NAMES = 'unnamed, { plain, Point, load, count, stream }';

/** `app.js` is the entry. It passes on the functions of `library.js`, and `early.js` imports it as `specifier`. */
export const cycleThrough = (specifier: string) => ({
  'app.js': `import { taken } from './early.js'; import ${NAMES} from './library.js';
    export * from './library.js'; export { default } from './library.js';
    setTimeout(() => log('>', [plain, Point, load, count, stream, unnamed].every((fn, index) => fn === taken[index])));`,
  'early.js': `import ${NAMES} from '${specifier}'; ${EARLY}`,
  'library.js': LIBRARY,
});

export const cycleHooks = (folder = '') =>
  `for (const name of ['plain', 'load', 'count', 'stream']) hooks.addAction(name, () => log(name));
  hooks.addAction('Point', function (name, point) { log(name, point === this, point.x) });
  hooks.addAction('${folder}library.js#default', () => log('default'));`;

export const CYCLE_LOGS = [
  '> 1 Function,1 Function,1 AsyncFunction,1 GeneratorFunction,1 AsyncGeneratorFunction,0 AsyncFunction',
  ...['plain', '> 3', 'Point true 1', '> 1 true true', '> default', 'count', '> lazy', '> started', '> 1'],
  ...['load', 'stream', 'default', '> unnamed no 1', '> load 3 2', '> stream 4 2', '> true'],
];
