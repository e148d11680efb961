import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{src,scripts}/**/*.test.ts'], reporters: 'dot', restoreMocks: true, testTimeout: 60_000 },
});
