import { isNoisy, type Ran, type VisitorAction } from '../finder.js';
import { badge, button, type Child, element, note, styled } from './dom.js';
import { argsText, endingText } from './format.js';
import type { Tab, Workbench } from './view.js';
import { copyButtons, foldable } from './widgets.js';

const MAX_INDENT = 6;

export function findTab(workbench: Workbench): Tab {
  const { finder, places, redraw } = workbench;
  const hint = element('span', { class: 'dim' });
  const record = button({
    class: 'record',
    onclick() {
      finder.setRecording(!finder.isRecording);
      redraw();
    },
  });

  function drawFunction(ran: Ran, { serial }: VisitorAction): Child {
    const call = element(
      'code',
      { class: 'call' },
      element('strong', {}, ran.name),
      element('span', { class: 'dim' }, `${argsText(ran.args)} ${endingText(ran)}`),
    );
    return element(
      'li',
      { class: 'ran' },
      styled(element('span', { class: 'indented' }, call, ran.times > 1 && badge(`×${ran.times}`, 'plain')), {
        '--depth': String(Math.min(ran.depth, MAX_INDENT)),
      }),
      element('span', { class: 'dim source' }, places.get(ran.name)),
      copyButtons(`${serial} ${ran.name}`, ran.name, ran.type, workbench),
    );
  }

  function drawAction(action: VisitorAction): Child {
    const all = [...action.ran.values()];
    const noisy = all.filter(isNoisy);
    const list = (functions: Ran[]): Child =>
      element(
        'ol',
        {},
        functions.map((ran) => drawFunction(ran, action)),
      );
    const helpers = `${noisy.length} busy ${noisy.length === 1 ? 'helper' : 'helpers'}`;
    return element(
      'div',
      { class: 'card' },
      element('div', { class: 'card-head' }, element('h2', {}, action.label)),
      list(all.filter((ran) => !isNoisy(ran))),
      noisy.length > 0 &&
        foldable(`helpers ${action.serial}`, workbench, element('span', { class: 'dim' }, helpers), () => list(noisy)),
    );
  }

  return {
    title: 'Find',
    controls: [record, hint],
    draw() {
      record.textContent = finder.isRecording ? 'Stop' : 'Record';
      record.classList.toggle('on', finder.isRecording);
      hint.textContent = finder.isRecording ? 'Recording. Use the page.' : '';
      const found = finder.found();
      if (found.length) return found.reverse().map(drawAction);
      return note(
        finder.isRecording ? 'Nothing has run yet' : 'Which function runs when I click this?',
        finder.isRecording
          ? 'Click or type in the page.'
          : 'Press Record, then use the page. What ran is listed here, ready to hook.',
        !places.size && ' Only hooked and exposed functions show on this page; under sitehooks dev they all do.',
      );
    },
  };
}
