// What every host must do alike. Each case is one small site: a page, `app.js`, and its hook files.
import iconv from 'iconv-lite';

export interface Case {
  readonly name: string;
  readonly config?: object;
  /** By name. The default is one hook on `addTodo`. */
  readonly hooks?: Record<string, string | Buffer>;
  /** Added to `app.js`. */
  readonly code?: string;
  /** Files beside `app.js`. */
  readonly beside?: Record<string, string | Buffer>;
  /** Added to the page's head. */
  readonly head?: string;
  /** Another page, which is published as it is written. */
  readonly other?: { bytes: Buffer; encoding?: string; text?: string };

  /** A build writes nothing, and `check` fails. A dev server warns, and goes on. */
  readonly isRefused?: boolean;
  /** Not even a dev server starts. */
  readonly isBadInput?: boolean;
  readonly says?: RegExp[];
  readonly neverSays?: RegExp;
  readonly exposes?: string[];
  readonly leaves?: string[];
  readonly inPage?: RegExp[];
  readonly notInPage?: RegExp;
  /** The add-ons in the files that the page loads. */
  readonly addons?: string[];
}

const hookOn = (name: string, body = '') => `hooks.addAction('${name}', () => { ${body} });\n`;
const post = (code: string) => ({ 'post-hooks.js': code });
const TRACK = `hooks.gtm.track('addTodo', 'added');\n`;
const ALL = ['gtm', 'newrelic', 'plugins', 'toolbox'];
const SNIPPET = `<script data-sitehooks data-cfasync="false" data-post-hooks="/hooks/post-hooks.js"></script>`;

const otherPage = (encoding: string, text: string, options = {}) => ({
  encoding,
  text,
  bytes: iconv.encode(`<!doctype html><meta charset="${encoding}"><title>${text}</title>`, encoding, options),
});

export const CASES: Case[] = [
  {
    name: 'a plain site gets every add-on, and no warning',
    neverSays: /warn|wrong/i,
    exposes: ['addTodo'],
    inPage: [/addons\.js\?v=\w+">/],
    addons: ALL,
  },
  {
    name: 'expose, ignore, addons and defer take effect',
    config: { expose: ['clearAll'], ignore: 'old.js', addons: ['newrelic'], defer: true },
    code: `import './old.js';`,
    beside: {
      'old.js': 'const addTodo = () => {}; const oldHelper = () => {}; globalThis.old = [addTodo, oldHelper];',
    },
    neverSays: /more than one function/,
    exposes: ['addTodo', 'clearAll'],
    leaves: ['oldHelper'],
    inPage: [/newrelic\.js\?v=\w+" defer/],
    addons: ['newrelic'],
  },
  {
    name: "auto ships what the site's code uses",
    config: { addons: 'auto' },
    hooks: post(`// hooks.addFilter('addTodo', String);\n${TRACK}`),
    code: 'function animate(hooks) { return Object.keys(hooks); } globalThis.animate = animate;',
    exposes: ['addTodo'],
    addons: ['gtm'],
  },
  {
    name: 'auto ships all where it cannot tell',
    config: { addons: 'auto' },
    code: `globalThis.use = (name) => window.hooks[name];`,
    addons: ALL,
  },
  {
    name: 'a hook whose add-on is left out is wrong',
    config: { addons: ['newrelic'], strict: true },
    hooks: post(
      `${TRACK}${hookOn('clearAll', `fireGTMTag({ event: 'a' });`)}hooks.addFilter('addTodo', String);\nhooks.doAction('a:b');`,
    ),
    isRefused: true,
    says: [
      /post-hooks\.js:1\b.*needs the gtm add-on/,
      /post-hooks\.js:2\b.*needs the gtm add-on/,
      /post-hooks\.js:3\b.*needs the toolbox add-on/,
      /post-hooks\.js:4: hooks\.doAction needs the toolbox add-on/,
    ],
  },
  {
    name: 'an unknown add-on is an error',
    config: { addons: ['gmt'] },
    isBadInput: true,
    says: [/"addons" in .* has "gmt"\. Choose from/],
  },
  {
    name: 'a name that fits two functions stops even a lenient build',
    code: `import './twin.js';`,
    beside: { 'twin.js': 'export const addTodo = () => 2; globalThis.twin = addTodo;' },
    isRefused: true,
    says: [/names more than one function.*app\.js#addTodo/],
  },
  {
    name: 'a hook file that does not parse stops a strict build',
    config: { strict: true },
    hooks: { ...post(hookOn('addTodo')), 'pre-hooks.js': 'hooks.addAction(' },
    isRefused: true,
    says: [/pre-hooks\.js does not parse/, /pre-hooks\.js could not be read, so none of its hooks will run/],
  },
  {
    name: 'a hook file may be in any encoding',
    hooks: {
      'Post-Hooks.js': iconv.encode(`// café\r\n${hookOn('addTodo')}`, 'cp1252'),
      'pre-hooks.js': iconv.encode(hookOn('clearAll'), 'utf16le', { addBOM: true }),
    },
    neverSays: /warn|wrong/i,
    exposes: ['addTodo', 'clearAll'],
    inPage: [/pre-hooks\.js\?v=\w+" charset="UTF-16LE"/],
  },
  {
    name: 'a damaged source map is named, and the script is still hooked',
    code: '\n//# sourceMappingURL=app.js.map',
    beside: { 'app.js.map': '{"version":3,"sources":["a.ts"],"mappings":"!?"}' },
    says: [/source map of \S*app\.js is damaged/],
    exposes: ['addTodo'],
  },
  {
    name: 'a string that looks like a source map is left alone',
    code: `globalThis.footer = '//# sourceMappingURL=data:application/json;base64,e30=';`,
    neverSays: /source map/,
    exposes: ['addTodo'],
  },
  {
    name: 'the snippet keeps its own tags, and what cannot reach it is said',
    config: { defer: true, strict: true },
    hooks: { ...post(TRACK), 'pre-hooks.js': hookOn('clearAll') },
    head: `${SNIPPET}<script src="/hooks/sitehooks/newrelic.js"></script>`,
    isRefused: true,
    says: [
      /has the snippet, which "defer" does not reach/,
      /needs the gtm add-on, which the include or the snippet in \S*index\.html does not load/,
      /is in pre-hooks\.js, which the include or the snippet .* does not load/,
    ],
    inPage: [/data-built=/],
    notInPage: /addons\.js/,
  },
  {
    name: "the snippet and the hooks by name go ahead of the site's scripts",
    hooks: post(`${hookOn('addTodo')}document.title += '!';`),
    head: `<script>window.first = 1;</script>${SNIPPET}`,
    inPage: [/data-sitehooks .*early-hooks\.js.*window\.first.*late-hooks\.js\?v=\w+" defer/s],
    notInPage: / data-post-hooks=/,
  },
  { name: 'a windows-1252 page keeps its encoding', other: otherPage('windows-1252', 'café €') },
  { name: 'a Shift_JIS page keeps its encoding', other: otherPage('shift_jis', '表示') },
  { name: 'a UTF-16 page keeps its encoding', other: otherPage('utf-16le', '葉 café', { addBOM: true }) },
  {
    name: 'a UTF-16 page with no byte-order mark is left alone, and named',
    other: { bytes: otherPage('utf-16be', '葉').bytes },
  },
];
