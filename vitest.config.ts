import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{src,scripts}/**/*.test.ts'], restoreMocks: true, testTimeout: 60_000 },
});
