import { VENDORS } from '../../../../shared/addons.js';
import type { Phase } from '../../../core/types.js';
import type { CallRecord } from '../history.js';
import { element, styled } from './dom.js';
import { timeText } from './format.js';

const PHASES: Phase[] = ['init', 'pre', 'post'];
const MAX_LANES = 6;
const OTHERS = 'others';

export const titleOf = ({ name, vendor }: CallRecord): string =>
  vendor ? `to ${VENDORS.find((each) => each.name === vendor)?.label}` : name;

export function toneOf({ error, hooks, vendor, fate, cause }: CallRecord): string {
  if (fate === 'dropped') return 'bad';
  if (vendor) return cause ? 'warn' : 'vendor';
  if (error !== undefined || hooks.some(({ outcome }) => outcome === 'failed')) return 'bad';
  if (!hooks.length) return 'plain';
  return hooks.some(({ outcome }) => outcome === 'ran') ? 'good' : 'warn';
}

/** A lane for each function, across a band for each phase. Each band has its own scale: loading is brief, and a visit is long. */
export function drawChart(calls: CallRecord[], onPick: (call: CallRecord) => void): HTMLElement {
  const titles = [...new Set(calls.map(titleOf))];
  const lanes = titles.length > MAX_LANES + 1 ? [...titles.slice(-MAX_LANES), OTHERS] : titles;
  const laneOf = (call: CallRecord): number =>
    lanes.includes(titleOf(call)) ? lanes.indexOf(titleOf(call)) : lanes.length - 1;

  const bands = PHASES.map((phase) => {
    const own = calls.filter((call) => call.phase === phase);
    const from = own[0]?.time ?? 0;
    const span = (own[own.length - 1]?.time ?? 0) - from;
    const marks = own.map((call) =>
      styled(
        element('span', {
          class: 'mark',
          'data-tone': toneOf(call),
          title: `${titleOf(call)} at ${timeText(call.time)}`,
          onclick: () => onPick(call),
        }),
        {
          '--at': String(span ? (call.time - from) / span : 0.5),
          '--lane': String(laneOf(call)),
        },
      ),
    );
    const range = own.length ? [timeText(from), timeText(from + span)] : ['no calls'];
    return element(
      'div',
      { class: 'band', 'data-tone': phase },
      element(
        'div',
        { class: 'band-head' },
        element('strong', {}, phase),
        element('span', {}, [...new Set(range)].join(' – ')),
      ),
      element('div', { class: 'lanes' }, marks),
    );
  });

  const summary = PHASES.map((phase) => `${calls.filter((call) => call.phase === phase).length} in ${phase}`).join(
    ', ',
  );
  const labels = element(
    'div',
    { class: 'lane-names' },
    lanes.map((lane) => element('code', { title: lane }, lane)),
  );
  return styled(element('div', { class: 'chart', role: 'img', 'aria-label': `Calls: ${summary}` }, labels, bands), {
    '--lanes': String(lanes.length),
  });
}
