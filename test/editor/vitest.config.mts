import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/editor/browser/**/*.test.ts'],
    setupFiles: 'test/support/own-index-folder.ts',
    // Each file starts a VS Code, and one at a time is all that two cores can carry.
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    reporters: 'verbose',
  },
});
