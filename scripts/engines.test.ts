import { readFileSync } from 'node:fs';
import semver from 'semver';
import { expect, test } from 'vitest';

test('every dependency runs on each Node that `engines` allows', () => {
  const { engines } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const needMore = Object.entries(packages).filter(
    ([, each]) => !each.dev && !each.optional && !semver.subset(engines.node, each.engines?.node ?? '*'),
  );
  expect(needMore.map(([path]) => path)).toEqual([]);
});
