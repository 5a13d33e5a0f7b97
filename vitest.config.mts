import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    // The sources under test find the kernel and the worker in dist/, where the bundles do.
    alias: [{ find: /^(\.\.?\/)+assets$/, replacement: path.join(import.meta.dirname, 'test/support/assets.ts') }],
  },
  test: {
    include: ['test/{unit,lsp,posix,large}/**/*.test.ts'],
    globalSetup: 'test/support/build-checked-kernel.ts',
    setupFiles: 'test/support/own-index-folder.ts',
    testTimeout: 120_000 * Number(process.env.FUZZ_RUNS ?? 1),
    hookTimeout: 120_000,
    // By default one core is left idle, which on two cores is half.
    maxWorkers: 2,
    // Extra certificates add 0.1 s to each start of Node, and these tests use no network.
    env: { NODE_EXTRA_CA_CERTS: '' },
    expect: { poll: { timeout: 30_000 } },
  },
});
