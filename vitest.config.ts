import { defineConfig } from 'vitest/config';

/** Suites that install the package, drive browsers, start many processes or take large inputs. */
const SLOW = [
  'adaptive',
  'command',
  'embedding',
  'large',
  'manual',
  'package',
  'paper',
  'parallel',
  'playground',
  'released',
  'runtimes',
  'shards',
].map((name) => `test/${name}.test.ts`);

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    execArgv: ['--expose-gc'],
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
  },
});
