import { defineConfig } from 'vitest/config';

/** Suites that install the package, drive browsers, start many processes or take large inputs. */
const SLOW = [
  'analysis/paper',
  'cli/command',
  'cli/pipes',
  'cli/shards',
  'cli/signals',
  'filters/accuracy',
  'filters/adaptive',
  'filters/large',
  'package/build',
  'package/embedding',
  'package/manual',
  'package/package',
  'package/release-1-files',
  'package/release-2-files',
  'package/released',
  'package/runtimes',
  'parallel/parallel',
  'playground/playground',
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
