import { expect, test } from 'vitest';
import { handlersInTemplate, scriptsInTemplate } from './template-scripts.js';

const LINES = ['<!-- a', 'note -->', '<script>', 'save();', '</script>', '<a onclick="save()">'];

test.each(['\n', '\r\n', '\r'])('lines are counted alike when they end in %j', (end) => {
  const text = LINES.join(end);
  expect([...scriptsInTemplate(text), ...handlersInTemplate(text)].map(({ line }) => line)).toEqual([3, 6]);
});
