import { isEmpty, type VisitorAction } from '../finder.js';
import { type Row, rank } from '../ranking.js';
import { badge, button, type Child, element, note, styled } from './dom.js';
import { argsText, endingText, matches } from './format.js';
import { SaveForms } from './save-form.js';
import { drawSavedHook } from './saved-hook.js';
import { drawExposed, drawSkippedHandlers } from './skipped-handlers.js';
import type { Tab, Workbench } from './view.js';
import { copyButtons, foldable, searchBox } from './widgets.js';

const MAX_INDENT = 6;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function findTab(workbench: Workbench): Tab {
  const { finder, dev, redraw } = workbench;
  const search = searchBox('Search what ran', workbench);
  const forms = new SaveForms(workbench);
  const hint = element('span', { class: 'dim' });
  const record = button({ class: 'record', onclick: () => (finder.isRecording ? stop() : start()) });

  function start(): void {
    // Or Space and Enter would press this button, and not reach the page.
    record.blur();
    finder.start();
    dev.forgetSaved();
    dev.learn();
    redraw();
  }

  function stop(): void {
    finder.stop();
    redraw();
  }

  function drawRow({ ran, indent, isOnlyHere }: Row, { serial }: VisitorAction): Child {
    const key = `${serial} ${ran.caller} ${ran.name}`;
    const call = element(
      'code',
      { class: 'call' },
      element('strong', {}, ran.name),
      element('span', { class: 'dim' }, `${argsText(ran.args)} ${endingText(ran)}`),
    );
    const marks = [
      ran.times > 1 && badge(`×${ran.times}`, 'plain'),
      ran.carriesTyped && badge('what you typed', 'good'),
      isOnlyHere && badge('only here', 'init'),
    ];
    const place = ran.owner === 'browser' ? 'built-in' : dev.functions.get(ran.name)?.place;
    return element(
      'li',
      { class: 'ran' },
      styled(element('span', { class: 'indented' }, call, marks), { '--depth': String(Math.min(indent, MAX_INDENT)) }),
      element('span', { class: 'dim source' }, place),
      dev.isConnected && forms.button(key, ran),
      copyButtons(key, ran.name, ran.type, workbench),
      forms.openAt(key),
    );
  }

  function whyNothingRan(): Child {
    if (!dev.isConnected)
      return 'Only hooked and exposed functions show on this page. Under sitehooks dev they all do.';
    const reasons = dev.skipped.length
      ? dev.skipped
      : ['No file was skipped. The browser may do this by itself, or a script from another site may.'];
    return reasons.map((reason) => element('span', { class: 'reason' }, reason));
  }

  function drawAction(action: VisitorAction): Child {
    const { first, busy, vendor } = rank(action, finder.actions);
    const list = (rows: Row[]): Child =>
      element(
        'ol',
        {},
        rows.map((row) => drawRow(row, action)),
      );
    const folded = (noun: string, rows: Row[]): Child =>
      rows.length > 0 &&
      foldable(
        `${noun} ${action.serial}`,
        workbench,
        element('span', { class: 'dim' }, counted(rows.length, noun)),
        () => list(rows),
      );
    const found = [...first, ...busy, ...vendor].filter(({ ran }) =>
      matches(search.value, [ran.name, ran.args, ran.result, dev.functions.get(ran.name)?.place]),
    );
    const { site, vendor: ofVendors, browser } = action.counts;
    const isCut = site + ofVendors + browser > Object.keys(action.ran).length;
    if (!found.length) return;
    return element(
      'div',
      { class: 'card' },
      element('div', { class: 'card-head' }, element('h2', {}, action.label)),
      drawSkippedHandlers(action, workbench),
      search.value ? list(found) : [list(first), folded('busy helper', busy), folded('vendor function', vendor)],
      isCut && element('p', { class: 'more' }, 'More functions ran than can be listed. Record a smaller action.'),
      !site && !ofVendors && element('p', { class: 'more' }, whyNothingRan()),
    );
  }

  function drawEmptyAction(action: VisitorAction): Child {
    const skipped = drawSkippedHandlers(action, workbench);
    return [
      skipped.length > 0 && element('div', { class: 'card' }, skipped),
      note(`Nothing ran for: ${action.label}`, whyNothingRan()),
    ];
  }

  function drawResults(): Child {
    const actions = [...finder.actions].reverse();
    const ran = actions.flatMap((action) => Object.values(action.ran));
    dev.learnOf(ran.flatMap(({ name, owner }) => (owner === 'browser' ? [] : name)));
    const cards = actions.map(drawAction).filter(Boolean);
    const [latest] = actions;
    if (search.value) return cards.length ? cards : note('Nothing matches', 'Search looks at names, files and values.');
    if (latest) return [isEmpty(latest) && drawEmptyAction(latest), cards];
    if (finder.isRecording) return note('Nothing has run yet', 'Click or type in the page.');
    return (
      !dev.earlier.saved &&
      note(
        'Which function runs when I click this?',
        'Press Record, then use the page. What ran is listed here, ready to hook. ',
        !dev.isConnected && whyNothingRan(),
      )
    );
  }

  return {
    title: 'Find',
    controls: [record, hint, search],
    draw() {
      record.textContent = finder.isRecording ? 'Stop' : 'Record';
      record.classList.toggle('on', finder.isRecording);
      hint.textContent = finder.isRecording ? 'Recording. Use the page.' : '';
      const { saved, exposed } = dev.earlier;
      return [
        saved && drawSavedHook(saved, workbench),
        exposed && drawExposed(exposed),
        dev.unseen.map((sentence) => element('p', { class: 'notice' }, sentence)),
        drawResults(),
      ];
    },
  };
}
