import type { Channel } from '../../kit/types.js';
import type { HookRow } from '../../toolbox/types.js';
import { badge, button, type Child, element, note } from './dom.js';
import { matches, timeText, withoutOrigin } from './format.js';
import type { Tab, Workbench } from './view.js';
import { exportButton, searchBox } from './widgets.js';

const MAX_TARGETS = 100;
const MAX_ROWS = 50;

interface Group {
  readonly name: string;
  /** As the toolbox takes it. */
  readonly target: unknown;
  readonly rows: (HookRow & { timeSpent: number })[];
}

function healthOf(rows: HookRow[]): [text: string, tone: string] {
  if (rows.some((row) => row.errors)) return ['failing', 'bad'];
  const status = rows.map((row) => row.status).find((each) => each !== 'attached');
  if (status) return [status, status === 'unreachable' ? 'bad' : 'warn'];
  return rows.every((row) => row.runs)
    ? ['working', 'good']
    : rows.some((row) => row.skipped && !row.runs)
      ? ['skipped', 'warn']
      : ['not run yet', 'plain'];
}

export function hooksTab(workbench: Workbench): Tab {
  const { hooks, timeSpent, redraw } = workbench;
  const search = searchBox('Search hooks', workbench);

  function groupOf(channel: Channel): Group {
    const isNamed = hooks.core.named.get(channel.name) === channel;
    const target = isNamed ? channel.name : channel.root ? [channel.root, channel.route[0]] : channel.fn;
    const rows = (hooks.list(target) as HookRow[]).map((row) => {
      const hook = channel.byId.get(row.id);
      return { ...row, source: withoutOrigin(row.source), timeSpent: (hook && timeSpent.get(hook)) ?? 0 };
    });
    return {
      name: channel.name || '(anonymous)',
      target,
      rows: rows.filter((row) => matches(search.value, Object.values(row))),
    };
  }

  const groups = (): Group[] => [...hooks.core.hooked].map(groupOf).filter(({ rows }) => rows.length);
  const verdictOf = ({ target }: Group): string =>
    withoutOrigin(hooks.explain(target)).replace(/(\d+) time\(s\)/g, (_, times) =>
      times === '1' ? 'once' : `${times} times`,
    );

  function drawRow(row: Group['rows'][0], { name, target }: Group): Child {
    const isPaused = row.status === 'paused';
    const callback = row.callback || '(anonymous)';
    const toggle = (): void => {
      hooks[isPaused ? 'resume' : 'pause'](target, row.id);
      redraw();
    };
    const counts = [
      `${row.runs} ran`,
      row.skipped && `${row.skipped} skipped`,
      row.errors && `${row.errors} failed`,
    ].filter(Boolean);
    return element(
      'li',
      { class: 'hook' },
      button({
        role: 'switch',
        'aria-checked': isPaused,
        'aria-label': `Pause ${callback} on ${name}`,
        title: isPaused ? 'Resume' : 'Pause',
        'data-key': `pause ${name} ${row.id}`,
        onclick: toggle,
      }),
      badge(row.type),
      element(
        'code',
        { class: 'name' },
        callback,
        row.kind !== 'action' && [' ', badge(row.kind, 'plain')],
        row.plugin && [' ', badge(row.plugin, 'plain')],
      ),
      element('span', { class: 'dim source' }, row.source),
      element(
        'span',
        { class: 'dim figures' },
        `priority ${row.priority} · ${counts.join(', ')} · ${timeText(row.timeSpent)}`,
      ),
    );
  }

  function drawGroup(group: Group): Child {
    const [health, tone] = healthOf(group.rows);
    const [state, ...perHook] = verdictOf(group).split('\n');
    // The rows already say which hooks ran.
    const reasons = perHook.filter((line) => !/ (ran (once|\d+ times)|has not run)\.$/.test(line)).slice(0, MAX_ROWS);
    return element(
      'div',
      { class: 'card' },
      element('div', { class: 'card-head' }, element('h2', {}, group.name), badge(health, tone)),
      element('p', { class: 'verdict', 'data-tone': tone }, [state, ...reasons].join('\n')),
      element(
        'ol',
        {},
        group.rows.slice(0, MAX_ROWS).map((row) => drawRow(row, group)),
      ),
      group.rows.length > MAX_ROWS &&
        element('p', { class: 'more' }, `${group.rows.length - MAX_ROWS} more. Search, or export them.`),
    );
  }

  return {
    title: 'Hooks',
    controls: [
      search,
      exportButton('sitehooks-hooks.json', () =>
        groups().map((group) => ({ target: group.name, verdict: verdictOf(group), hooks: group.rows })),
      ),
    ],
    draw() {
      const all = groups();
      if (!all.length)
        return search.value
          ? note('No hook matches', 'Search looks at names, files, phases and states.')
          : note('No hooks yet', 'Open Find, press Record and use the page, to get one ready to paste.');
      return [
        all.slice(0, MAX_TARGETS).map(drawGroup),
        all.length > MAX_TARGETS &&
          element('p', { class: 'more' }, `${all.length - MAX_TARGETS} more targets. Search, or export them.`),
      ];
    },
  };
}
