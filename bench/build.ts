// npm run bench:build. Times `sitehooks build` on a generated site, on one ten times as large, and beside Jekyll. Then `dev`.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { CLI, folderWith, writeFiles } from '../e2e/support/scratch.js';
import { installPrograms } from '../scripts/programs.js';
import { timeDev } from './dev.js';
import { atMost, hardware, median, ratio } from './figures.js';

const PAGES = 1000;
const SCRIPTS = 50;
const SCRIPT_BYTES = 100_000;
/** One script in this many has a hooked function. */
const HOOKED_ONE_IN = 5;
const ROUNDS = 5;

const range = (length: number): number[] => [...Array(length).keys()];

function script(file: number): string {
  let code = '';
  for (let n = 0; code.length < SCRIPT_BYTES; n++) {
    code += `// Adds up the rows of table ${n}, and shows the total.
const total${file}_${n} = (rows, { currency = 'EUR', round } = {}) => {
  const prices = rows.filter((row) => row.price > ${n}).map((row) => row.price * row.count);
  function show(sum) {
    document.querySelector('#total-${n}').textContent = \`\${round ? Math.round(sum) : sum} \${currency}\`;
  }
  if (prices.length === 0) throw new Error('Table ${n} of file ${file} has no rows');
  show(prices.reduce((sum, price) => sum + price, 0));
};
`;
  }
  return code;
}

const SAMPLE = [
  '```js',
  'const total = prices.reduce((sum, price) => sum + price, 0);',
  'show(total, { round: true });',
  '```',
].join('\n');

/** A page of a manual: headings, prose, lists and two highlighted samples. */
const article = (page: number): string =>
  range(8)
    .map(
      (n) =>
        `## Part ${n}\n\nPage ${page} has *some* text, a [link](/p${n}.html) and \`code\`. ${'Ferns like shade and damp air. '.repeat(8)}\n\n- one\n- two\n\n${n % 4 ? '' : SAMPLE}\n`,
    )
    .join('\n');

const LAYOUT = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{{ page.title }}</title></head><body>
<nav>{% for each in site.pages limit: 20 %}<a href="{{ each.url | relative_url }}">{{ each.title | escape }}</a>{% endfor %}</nav>
<main>{{ content }}</main>
<script>const pageTitle = {{ page.title | jsonify }};</script><script src="/js/{{ page.script }}.js"></script>
</body></html>`;

function jekyllSource(scale: number): string {
  const site = folderWith({ '_config.yml': '', '_layouts/default.html': LAYOUT });
  const scripts = range(SCRIPTS * scale);
  for (const n of range(PAGES * scale)) {
    writeFiles(site, {
      [`p${n}.md`]: `---\nlayout: default\ntitle: Page ${n}\nscript: ${n % scripts.length}\n---\n${article(n)}`,
    });
  }
  for (const n of scripts) writeFiles(site, { [`js/${n}.js`]: script(n) });
  return writeFiles(site, {
    'hooks/post-hooks.js': scripts
      .filter((n) => n % HOOKED_ONE_IN === 0)
      .map((n) => `hooks.addAction('total${n}_0', () => {});`)
      .join('\n'),
  });
}

function timed(command: string, args: string[]): { seconds: number; stdout: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

function jekyll(source: string): { seconds: number; site: string } {
  const site = folderWith();
  return {
    site,
    ...timed('jekyll', [
      'build',
      '--safe',
      '--quiet',
      '--disable-disk-cache',
      '--source',
      source,
      '--destination',
      site,
    ]),
  };
}

const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

function build(site: string, scale: number): { seconds: number; megabytes: number } {
  const out = folderWith();
  const { seconds, stdout } = timed(process.execPath, ['--import', REPORT_MEMORY, CLI, 'build', site, '--out', out]);
  const didItAll =
    stdout.includes(`${PAGES * scale} given`) &&
    stdout.includes(`${(SCRIPTS * scale) / HOOKED_ONE_IN} functions made reachable`);
  if (!didItAll) throw new Error(`The build did less than it should:\n${stdout}`);
  rmSync(out, { recursive: true });
  return { seconds, megabytes: Number(stdout.trim().split('\n').at(-1)) / 1024 };
}

/** The least that any such tool must do, as a yardstick for how heavy the generated site is on each side. */
const PARSE_ONCE = `import { readdirSync, readFileSync } from 'node:fs'; import * as acorn from 'acorn'; import * as parse5 from 'parse5';
  for (const name of readdirSync(process.argv[1], { recursive: true })) {
    const read = () => readFileSync(process.argv[1] + '/' + name, 'utf8');
    if (name.endsWith('.html')) parse5.parse(read(), { sourceCodeLocationInfo: true });
    if (name.endsWith('.js')) acorn.parse(read(), { ecmaVersion: 'latest' });
  }`;

if (installPrograms(['Jekyll']).length) throw new Error('This benchmark needs Jekyll on PATH.');
await import('../scripts/build.js');
const source = jekyllSource(1);
const largeSite = jekyll(jekyllSource(10)).site;
const rounds = range(ROUNDS).map(() => {
  const { site, seconds } = jekyll(source);
  const parsing = timed(process.execPath, ['--input-type=module', '--eval', PARSE_ONCE, site]).seconds;
  return { parsing, jekyll: seconds, small: build(site, 1), large: build(largeSite, 10), site };
});
const devRounds = [];
for (const { site } of rounds) devRounds.push(await timeDev(site));

const [jekyllTime, small, large] = [
  median(rounds.map((round) => round.jekyll)),
  median(rounds.map((round) => round.small.seconds)),
  median(rounds.map((round) => round.large.seconds)),
];
console.log(`${hardware()}, Node ${process.version}`);
console.log(
  `Jekyll, 1,000 pages: ${jekyllTime.toFixed(1)} s. sitehooks: ${small.toFixed(1)} s, and ${large.toFixed(1)} s for ten times as much.`,
);
console.log(`Only parsing everything once: ${median(rounds.map((round) => round.parsing)).toFixed(1)} s.`);
atMost("share of Jekyll's time", small / jekyllTime, 0.25);
atMost('growth in time, for ten times the site', large / small, 12);
atMost('peak memory in MB, small', Math.max(...rounds.map((round) => round.small.megabytes)), 500);
atMost('peak memory in MB, large', Math.max(...rounds.map((round) => round.large.megabytes)), 500);
const [startUps, afterEdits] = [devRounds.map((round) => round.startUp), devRounds.map((round) => round.afterEdit)];
console.log(
  `dev starts in ${median(startUps).toFixed(0)} ms, and serves a page ${median(afterEdits).toFixed(0)} ms after an edit.`,
);
atMost('dev after an edit, against start-up', ratio(afterEdits, startUps), 0.15);
