import { defineConfig } from 'vitest/config';

// These limits only end a hung test. Speed is measured in the benchmark.
const limits = { testTimeout: 900_000, hookTimeout: 900_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    reporters: ['default', './tests/support/count-reporter.ts'],
    projects: [
      { test: { ...limits, name: 'product', include: ['tests/**/*.test.ts'], exclude: ['tests/interop/**'] } },
      { test: { ...limits, name: 'interop', include: ['tests/interop/**/*.test.ts'] } },
    ],
  },
});
