// Shows, after the reload, whether the hook that was just saved fires.
import { PLAIN_HOOK } from '../../../../shared/dev-protocol.js';
import type { SavedHook } from '../dev-link.js';
import type { CallRecord } from '../history.js';
import { badge, type Child, element } from './dom.js';
import { argsText, endingText, valueText, withoutOrigin } from './format.js';
import type { Workbench } from './view.js';

function drawMessage({ args, fate, why }: CallRecord, { kind }: SavedHook): Child {
  return [
    element('p', {}, fate === 'sent' ? `Sent to ${kind}:` : `For ${kind}, and ${fate}:`),
    element('pre', {}, valueText(args, 1000)),
    why && element('p', { class: 'dim' }, `It has not arrived, since ${why}`),
  ];
}

function drawJourney({ journey, journeyFault }: SavedHook): Child {
  if (journeyFault) return element('p', { class: 'fault' }, `No journey was saved. ${journeyFault}`);
  const command = element('code', {}, 'sitehooks test --update');
  return journey && element('p', { class: 'dim' }, `Your steps are in ${journey}. To guard the hook, run `, command);
}

export function drawSavedHook(saved: SavedHook, { core, toolbox, history, dev }: Workbench): Child {
  const channel = core.state.named.get(saved.name);
  // It was added to the end of its file.
  const hook = [...(channel?.hooks.values() ?? [])].filter(({ type }) => type === saved.type).pop();
  const calls = history.calls().reverse();
  const call = calls.find(({ name }) => name === saved.name);
  const message = calls.find(({ vendor, args }) => vendor && valueText(args, Infinity).includes(saved.event));
  const diagnosis = channel && toolbox.diagnose(channel).hooks.find(({ id }) => id === hook?.id);
  const isTroubled = diagnosis && ['failing', 'other-phase', 'too-late'].includes(diagnosis.reason);
  const runs = hook?.runCount ?? 0;
  const doubt = dev.doubts.get(saved.name);
  const fired = runs === 1 ? 'fired once' : `fired ${runs} times`;
  return element(
    'div',
    { class: 'card saved' },
    element(
      'div',
      { class: 'card-head' },
      element('h2', {}, `Saved a hook on ${saved.name}`),
      runs ? badge(fired, doubt ? 'warn' : 'good') : badge('waiting', 'plain'),
      element('span', { class: 'dim source' }, saved.file),
    ),
    doubt && element('p', { class: 'notice' }, `It may not run in production: ${doubt}`),
    element(
      'div',
      { class: 'details' },
      !runs && element('p', {}, 'Do the same thing in the page again, to see it fire.'),
      isTroubled && element('p', { class: 'fault' }, withoutOrigin(diagnosis.message)),
      runs > 0 && call && element('code', { class: 'call' }, `${saved.name}${argsText(call.args)} ${endingText(call)}`),
      runs > 0 && message && saved.kind !== PLAIN_HOOK && drawMessage(message, saved),
      drawJourney(saved),
    ),
  );
}
