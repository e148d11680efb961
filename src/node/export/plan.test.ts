import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { isOurPlan, planText } from './plan.js';

const piece = fc.constantFrom(
  ...'=+-@＝\t\r\n ;,"\'|\\`*_~#<>&[]()!$aé1',
  ...['<b>', '&amp;', '[a](b)', '**a**', 'http://a.example', 'www.a.example', 'a@b.example'],
);
const hostile = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
const RUNS = { seed: 25, numRuns: 400 };

const everywhere = (text) => [
  { vendor: 'newrelic', kind: 'log', name: text, fields: [{ path: [text] }], causes: [text], journeys: [text] },
];

test("in Markdown, users' text is shown as it was written", () => {
  const { body } = new JSDOM().window.document;
  fc.assert(
    fc.property(hostile, (text) => {
      const plan = planText(everywhere(text), 'markdown');
      body.innerHTML = marked.parse(plan);
      const cells = Array.from(body.querySelectorAll('td'), (cell) => cell.textContent);
      expect(cells).toEqual([text, 'New Relic', 'log', text, text, text]);
      expect([body.querySelectorAll('td *').length, isOurPlan(plan)]).toEqual([0, true]);
    }),
    RUNS,
  );
});

test('in CSV no cell is a formula, whichever separator a spreadsheet expects', () => {
  fc.assert(
    fc.property(hostile, (text) => {
      const plan = planText(everywhere(text), 'csv');
      const [, row] = parse(plan, { bom: true });
      expect(row.map((cell) => cell.replaceAll("'", ''))).toEqual(
        [text, 'New Relic', 'log', text, text, text].map((cell) => cell.replaceAll("'", '')),
      );
      for (const cell of [...row, ...plan.split(/[;\t\r\n]/)]) expect(cell).not.toMatch(/^[\s"]*[=+\-@＝]/);
    }),
    RUNS,
  );
});

test('ordinary names are left as they are', () => {
  expect(planText(everywhere('cart:add_note'), 'markdown')).toContain('| cart:add_note | New Relic |');
  expect(planText(everywhere('add-note'), 'csv')).toBe(
    '\ufeffEvent,Vendor,Kind,Function,Fields,Journey\r\nadd-note,New Relic,log,add-note,add-note,add-note\r\n',
  );
});
