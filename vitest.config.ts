import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/**
 * Suites that install the package, drive browsers, start processes, take large inputs or try many random ones. The longest
 * come first, so that no worker is left with one of them at the end.
 */
const SLOW = [
  'package/package',
  'filters/accuracy',
  'filters/adaptive',
  'model/estimate',
  'playground/playground',
  'playground/devices',
  'parallel/parallel',
  'package/released',
  'filters/large',
  'analysis/paper',
  'package/manual',
  'cli/command',
  'package/embedding',
  'cli/shards',
  'cli/series',
  'filters/series',
  'filters/series-accuracy',
  'filters/reference',
  'filters/cells',
  'cli/cells',
  'package/runtimes',
  'filters/weights',
  'analysis/analysis',
  'cli/files',
  'package/release-2-files',
  'io/round-trip',
  'cli/pipes',
  'cli/signals',
  'package/build',
  'view/layout',
  'complex/cliques',
  'cli/draw',
  'cli/statements',
  'cli/models',
  'cli/rank',
  'cli/advice',
  'package/release-1-files',
].map((name) => `test/${name}.test.ts`);

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rankOf = ({ moduleId }: TestSpecification): number => SLOW.findIndex((name) => moduleId.endsWith(name));
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    sequence: { sequencer: LongestFirst },
    execArgv: ['--expose-gc'],
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
  },
});
