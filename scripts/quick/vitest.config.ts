import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

/** Tests stand beside their source, from where Node would not find this folder's packages. */
const alias = Object.fromEntries(
  ['fast-check', 'jsdom', 'marked', 'semver'].map((name) => [name, resolve('scripts/quick/node_modules', name)]),
);

export default defineConfig({
  test: {
    include: ['{src,scripts}/**/*.test.ts'],
    globalSetup: 'scripts/quick/set-up.ts',
    alias: { ...alias, 'csv-parse/sync': resolve('scripts/quick/node_modules/csv-parse/lib/sync.js') },
    maxWorkers: '100%',
    reporters: 'dot',
    restoreMocks: true,
    testTimeout: 60_000,
  },
});
