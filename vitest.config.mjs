import { defineConfig } from 'vitest/config';
import { bundledSource } from './test/support/bundled-source.mjs';

/** Most tests are too short to repay optimising their JavaScript. Later versions of Node lack the flag. */
const OPTIMISE_LATE = process.version.startsWith('v20.') ? ['--interrupt-budget=3000000'] : [];

export default defineConfig({
  plugins: [bundledSource()],
  test: {
    include: ['test/**/*.test.ts'],
    // These install the package, and have a script of their own.
    exclude: ['test/package/**', '**/node_modules/**'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 180_000,
    isolate: false,
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64', ...OPTIMISE_LATE],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
  },
});
