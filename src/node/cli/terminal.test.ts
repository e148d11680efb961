import { expect, test, vi } from 'vitest';
import { showProgress } from './terminal.js';

test.each([
  [true, ['\r\x1b[2KReading 2 of 3', '\r\x1b[2K']],
  [false, []],
])('progress shows once the work has proved long, where isTTY is %s', (isTTY, expected) => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const written = [];
  const onProgress = showProgress('Reading', { isTTY, write: (text) => written.push(text) });
  onProgress(1, 3);
  now.mockReturnValue(1000);
  onProgress(2, 3);
  onProgress(3, 3);
  expect(written).toEqual(expected);
});
