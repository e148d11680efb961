// Says when the handler of an action is in a file that is not exposed, and offers to expose it.
import type { SkippedFile } from '../../../../shared/dev-protocol.js';
import type { VisitorAction } from '../finder.js';
import { button, type Child, element } from './dom.js';
import type { Workbench } from './view.js';

function drawFile({ file, remedy }: SkippedFile, serial: number, { dev, announce }: Workbench): Child {
  const expose = (): Promise<void> =>
    dev.expose(file).then(
      () => location.reload(),
      (error) => announce(`It was not exposed. ${error.message}`),
    );
  const why = remedy ? `, which is skipped. ${remedy}` : ', which is skipped as vendor or minified code.';
  return element(
    'p',
    { class: 'notice' },
    element('span', {}, 'A handler ran in ', element('code', {}, file), why),
    !remedy && button({ class: 'save', 'data-key': `expose ${serial} ${file}`, onclick: expose }, `Expose ${file}`),
  );
}

/** A framework's file is left out where it passed the event on, since the real handler then has a row. */
export function drawSkippedHandlers({ handlers, serial }: VisitorAction, workbench: Workbench): Child[] {
  const files = workbench.dev.skippedFilesOf(handlers);
  const relaying = files.flatMap((each, index) => (each && handlers[index]?.isRelay ? each.file : []));
  const shown = new Map(files.flatMap((each) => (each && !relaying.includes(each.file) ? [[each.file, each]] : [])));
  return [...shown.values()].map((each) => drawFile(each, serial, workbench));
}

export const drawExposed = (file: string): Child =>
  element(
    'p',
    { class: 'notice' },
    element(
      'span',
      {},
      element('code', {}, file),
      ' is exposed until the server stops. Do the same thing in the page again.',
    ),
  );
