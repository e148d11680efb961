import type { CallRecord, Outcome } from '../history.js';
import { drawChart, titleOf, toneOf } from './chart.js';
import { badge, button, type Child, element, note } from './dom.js';
import { argsText, endingText, matches, timeText, valueText } from './format.js';
import type { Tab, Workbench } from './view.js';
import { copyButtons, exportButton, foldable, searchBox } from './widgets.js';

const MAX_ROWS = 150;
const TONES: Record<Outcome, string> = {
  ran: 'good',
  failed: 'bad',
  paused: 'warn',
  'other phase': 'warn',
  skipped: 'warn',
};

export function timelineTab(workbench: Workbench): Tab {
  const { history, unfolded, dev, redraw } = workbench;
  const search = searchBox('Search calls', workbench);
  const showsAll = element('input', { type: 'checkbox', onchange: redraw });
  let picked: CallRecord | undefined;

  function shownCalls(): CallRecord[] {
    const all = history.calls();
    const hooked = all.filter(({ hooks, vendor }) => hooks.length || vendor);
    const calls = showsAll.checked || search.value || !hooked.length ? all : hooked;
    return calls.filter((call) =>
      matches(search.value, [titleOf(call), call.phase, call.args, call.result, call.error, call.fate, call.cause]),
    );
  }

  function drawDetails(call: CallRecord): Child {
    const { name, vendor, args, result, error, hooks, type, why } = call;
    const values = vendor ? { message: args } : { arguments: args, result, threw: error };
    return element(
      'div',
      { class: 'details' },
      why && element('p', {}, `It has not arrived, since ${why}`),
      dev.functions.has(name) && element('p', { class: 'dim' }, dev.functions.get(name)?.place),
      Object.entries(values).map(
        ([label, value]) =>
          value !== undefined && [
            element('span', { class: 'dim' }, label),
            element('pre', {}, JSON.stringify(value, null, 2)),
          ],
      ),
      hooks.map((hook) =>
        element(
          'p',
          {},
          badge(hook.outcome, TONES[hook.outcome]),
          ' ',
          element('code', {}, hook.callback || '(anonymous)'),
          ' ',
          badge(hook.type),
        ),
      ),
      !vendor && element('div', { class: 'ran' }, copyButtons(`call ${call.serial}`, name, type, workbench)),
    );
  }

  function drawRow(call: CallRecord): Child {
    const ran = call.hooks.filter(({ outcome }) => outcome === 'ran').length;
    const summary = [
      element('span', { class: 'dim time' }, timeText(call.time)),
      badge(call.phase),
      element(
        'code',
        { class: 'call' },
        element('strong', {}, titleOf(call)),
        element(
          'span',
          { class: 'dim' },
          call.vendor ? ` ${valueText(call.args)}` : `${argsText(call.args)} ${endingText(call)}`,
        ),
      ),
      call.vendor
        ? badge([call.fate, call.cause?.replaceAll('-', ' ')].filter(Boolean).join(': '), toneOf(call))
        : call.hooks.length > 0 && badge(`${ran} of ${call.hooks.length} ran`, toneOf(call)),
    ];
    return element(
      'li',
      { 'data-reveal': call === picked ? '' : undefined },
      foldable(`call ${call.serial}`, workbench, summary, () => drawDetails(call)),
    );
  }

  function pick(call: CallRecord): void {
    picked = call;
    unfolded.add(`call ${call.serial}`);
    redraw();
    picked = undefined;
  }

  function clear(): void {
    history.clear();
    redraw();
  }

  return {
    title: 'Timeline',
    controls: [
      search,
      element('label', {}, showsAll, 'Unhooked too'),
      button({ onclick: clear }, 'Clear'),
      exportButton('sitehooks-timeline.json', () => ({ calls: shownCalls(), notKept: history.dropped })),
    ],
    draw() {
      const calls = shownCalls();
      if (!calls.length) {
        return search.value
          ? note('No call matches', 'Search looks at names, arguments, results and reasons.')
          : note(
              'No calls yet',
              'Use the page. To see calls from the start of the page, use sitehooks dev, or hooks.configure({ debug: true }).',
            );
      }
      const listed = calls.filter(
        (call, index) => index >= calls.length - MAX_ROWS || unfolded.has(`call ${call.serial}`),
      );
      const unlisted = calls.length - listed.length + history.dropped;
      return [
        drawChart(calls, pick),
        element('ol', { class: 'card calls', 'aria-label': 'Calls, newest first' }, listed.reverse().map(drawRow)),
        unlisted > 0 && element('p', { class: 'more' }, `${unlisted.toLocaleString('en')} more calls are not listed.`),
      ];
    },
  };
}
