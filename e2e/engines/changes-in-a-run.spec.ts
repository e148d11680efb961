// Every change, made by the hook in every position to the hook in every position, in every kind of run.
import { runCases } from '../support/cases.js';

const IDS = ['a', 'b', 'c'];
const CHANGES = {
  remove: {
    code: `hooks['remove' + noun](name, subject)`,
    next: (subject) => IDS.filter((id) => id !== subject),
    stopsNow: true,
  },
  pause: { code: 'hooks.pause(name, subject)', next: (subject) => IDS.filter((id) => id !== subject), stopsNow: true },
  'move first': {
    code: 'hooks.setPriority(name, subject, -1)',
    next: (subject) => [subject, ...IDS.filter((id) => id !== subject)],
  },
  'move last': {
    code: 'hooks.setPriority(name, subject, 9)',
    next: (subject) => [...IDS.filter((id) => id !== subject), subject],
  },
  'add after': {
    code: `add('+', ids.indexOf(subject))`,
    next: (subject) => IDS.flatMap((id) => (id === subject ? [id, '+'] : id)),
  },
};
const RUNS = {
  call: ['Action', 'target()'],
  event: ['Action', 'hooks.doAction(name)'],
  filter: ['Filter', 'hooks.applyFilters(name, 1)'],
  'async event': ['Action', 'hooks.doActionAsync(name)'],
  'async filter': ['Filter', 'hooks.applyFiltersAsync(name, 1)'],
  'nested event': [
    'Action',
    `(hooks.addAction('out:er', () => hooks.doAction(name), { once: true }), hooks.doAction('out:er'))`,
  ],
};

for (const [run, [noun, fire]] of Object.entries(RUNS)) {
  for (const [change, { code, next, stopsNow }] of Object.entries(CHANGES)) {
    runCases(['bootstrap', 'addons'], {
      [`${change}, during ${run}`]: {
        js: `(async () => { const ids = ${JSON.stringify(IDS)}, noun = '${noun}';
          for (const actor of ids) for (const subject of ids) {
            const name = 'run:' + actor + subject, target = hooks.expose(name, () => {}); let ran = '', isChanged = false;
            const add = (id, priority) => hooks['add' + noun](name, () => { ran += id; if (id === actor && !isChanged) { isChanged = true; ${code}; } return 1; }, { id, priority });
            ids.forEach(add); await ${fire}; ran += ' then '; await ${fire}; log(ran);
          } })();`,
        logs: IDS.flatMap((actor) =>
          IDS.map(
            (subject) =>
              `${IDS.filter((id) => !(stopsNow && id === subject && subject > actor)).join('')} then ${next(subject).join('')}`,
          ),
        ),
      },
    });
  }
}
