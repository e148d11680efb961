import type { Channel, Hook } from '../../../core/seam.js';
import type { Diagnosis, HookReason, HookRow } from '../../toolbox/types.js';
import { badge, button, type Child, element, note } from './dom.js';
import { matches, timeText, withoutOrigin } from './format.js';
import type { Tab, Workbench } from './view.js';
import { exportButton, searchBox } from './widgets.js';

const MAX_TARGETS = 100;
const MAX_ROWS = 50;

/** A hook's row already shows these. */
const UNREMARKABLE: HookReason[] = ['ran', 'not-run'];
/** The hook ran, and what it sent has not arrived. */
const NOT_SENT: HookReason[] = ['consent', 'disabled', 'cap', 'vendor-absent', 'vendor-too-old', 'no-config'];

type Row = HookRow & { timeSpent: number };

interface Group {
  readonly name: string;
  readonly channel: Channel;
  readonly rows: Row[];
}

function healthOf(rows: HookRow[], diagnosis: Diagnosis): [text: string, tone: string] {
  if (rows.some((row) => row.errors)) return ['failing', 'bad'];
  const status = rows.map((row) => row.status).find((each) => each !== 'attached');
  if (status) return [status, status === 'unreachable' ? 'bad' : 'warn'];
  if (diagnosis.hooks.some(({ reason }) => NOT_SENT.includes(reason))) return ['not sent', 'warn'];
  if (rows.every((row) => row.runs)) return ['working', 'good'];
  return rows.some((row) => row.skipped && !row.runs) ? ['skipped', 'warn'] : ['not run yet', 'plain'];
}

const sentencesOf = (parts: { message: string }[]): string =>
  withoutOrigin(parts.map(({ message }) => message).join('\n'));

export function hooksTab(workbench: Workbench): Tab {
  const { core, toolbox, timeSpent, redraw } = workbench;
  const search = searchBox('Search hooks', workbench);

  function rowOf(hook: Hook): Row {
    const row = toolbox.rowOf(hook);
    return { ...row, source: withoutOrigin(row.source), timeSpent: timeSpent.get(hook) ?? 0 };
  }

  function groupOf(channel: Channel): Group {
    const rows = toolbox.inRunOrder(channel).map(rowOf);
    return {
      name: channel.name || '(anonymous)',
      channel,
      rows: rows.filter((row) => matches(search.value, Object.values(row))),
    };
  }

  const groups = (): Group[] => [...core.state.watched].map(groupOf).filter(({ rows }) => rows.length);

  function forExport({ name, channel, rows }: Group): unknown {
    const diagnosis = toolbox.diagnose(channel);
    const { reason } = diagnosis;
    return { target: name, reason, verdict: sentencesOf([diagnosis, ...diagnosis.hooks]), hooks: rows };
  }

  function drawRow(row: Row, { name, channel }: Group): Child {
    const isPaused = row.status === 'paused';
    const callback = row.callback || '(anonymous)';
    const toggle = (): void => {
      const hook = channel.hooks.get(row.id);
      if (hook) hook.isPaused = !isPaused;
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
    const diagnosis = toolbox.diagnose(group.channel);
    const [health, tone] = healthOf(group.rows, diagnosis);
    const remarks = diagnosis.hooks.filter(({ reason }) => !UNREMARKABLE.includes(reason)).slice(0, MAX_ROWS);
    return element(
      'div',
      { class: 'card' },
      element('div', { class: 'card-head' }, element('h2', {}, group.name), badge(health, tone)),
      element('p', { class: 'verdict', 'data-tone': tone }, sentencesOf([diagnosis, ...remarks])),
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
    controls: [search, exportButton('sitehooks-hooks.json', () => groups().map(forExport))],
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
