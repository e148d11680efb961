// npm run bench:journeys [-- speed | steadiness [runs]]
import { cpSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import pLimit from 'p-limit';
import { change, click, inWholeBrowser, journey, navigate, press, sitehooksTest } from '../e2e/support/journeys.js';
import { replayPlainly } from '../e2e/support/plain-replay.js';
import { buildSite, folderWith, writeFiles } from '../e2e/support/scratch.js';
import { EXAMPLES } from '../e2e/support/todomvc-apps.js';
import { installPrograms } from '../scripts/programs.js';
import { atMost, hardware, inTurns, median, ratio } from './figures.js';

/** Each app's function that adds a todo. */
const APPS = {
  vanillajs: 'Controller.prototype.addItem',
  react: 'app.TodoModel.prototype.addTodo',
  backbone: 'app.AppView.createOnEnter',
  knockoutjs: 'Todo',
  vue: 'methods.addTodo',
};

async function mustPass(project: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await sitehooksTest(project, args, inWholeBrowser());
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout;
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The demo's two journeys, five times each. */
async function speed(): Promise<void> {
  const names = Array.from({ length: 10 }, (_, index) => (index % 2 ? 'notes' : 'labels'));
  const read = (name: string, ending: string): string => readFileSync(`demo-site/journeys/${name}${ending}`, 'utf8');
  const files = ['.json', '.accepted.json'].flatMap((ending) =>
    names.map((name, index) => [`${index}${ending}`, read(name, ending)]),
  );
  const journeys = folderWith(Object.fromEntries(files));
  const { out } = buildSite(resolve('demo-site'), '--defer');
  const recordings = names.map((name) => read(name, '.json'));
  const { plain, ours } = await inTurns(3, 0, {
    plain: () => secondsOf(() => replayPlainly(out, recordings)),
    ours: () => secondsOf(() => mustPass('demo-site', '--journeys', journeys)),
  });
  console.log(`Ten journeys: ${median(plain).toFixed(1)} s replayed plainly, ${median(ours).toFixed(1)} s tested`);
  atMost('sitehooks test against one plain replay', ratio(ours, plain), 4);
}

async function todoProject(app: string, target: string): Promise<string> {
  const add = (text: string): object[] => [click('#new-todo'), change('#new-todo', text), ...press('Enter')];
  const steps = [navigate(), add('water the fern'), add('repot the moss'), click('#todo-list .toggle')];
  const project = writeFiles(folderWith(), {
    'sitehooks.config.json': '{ "site": "public" }',
    'journeys/todos.json': journey(app, ...steps, click('#todo-list .destroy'), navigate()),
    'hooks/pre-hooks.js': `hooks.gtm.track('${target}', 'Add_Todo', { fields: () => ({ at: Date.now() }) });
      hooks.newrelic.log('localStorage.setItem');`,
  });
  cpSync(join(EXAMPLES, app), join(project, 'public'), { recursive: true });
  await mustPass(project, '--update');
  if (!readFileSync(join(project, 'journeys/todos.accepted.json'), 'utf8').includes('Add_Todo'))
    throw new Error(`The hook on ${target} does not fire in ${app}.`);
  return project;
}

async function steadiness(runs: number): Promise<void> {
  const projects = new Map([['the demo', 'demo-site']]);
  const inPairs = pLimit(2);
  await Promise.all(
    Object.entries(APPS).map(async ([app, target]) => projects.set(app, await inPairs(todoProject, app, target))),
  );
  let failures = 0;
  for (let run = 1; run <= runs; run++) {
    // Two at a time, so that the machine is busy.
    await Promise.all(
      Array.from(projects, ([name, project]) =>
        inPairs(async () => {
          const { status, stdout, stderr } = await sitehooksTest(project, [], inWholeBrowser());
          if (status !== 0) failures++;
          if (status !== 0 || stdout.includes('note:')) console.log(`${name}, run ${run}:\n${stdout}${stderr}`);
        }),
      ),
    );
    console.log(`Run ${run} of ${runs}, on ${projects.size} sites: ${failures} failed so far`);
  }
  atMost('false alarms', failures, 0);
}

installPrograms(['Chromium']);
await import('../scripts/build.js');
console.log(hardware());
const [only, runs = 20] = process.argv.slice(2);
if (only !== 'steadiness') await speed();
if (only !== 'speed') await steadiness(Number(runs));
