// A seeded part of the benchmark of series, on measured data. docs/accuracy.md explains the measures.
import { expect, test } from 'vitest';
import { danube, grid, hangzhou, withGaps, withPublishedGaps } from '../../bench/series/cases.ts';
import { tryBothEnds, tryFaults, tryGaps, tryLiveFaults, tryLiveGaps, tryNoise } from '../../bench/series/trials.ts';
import { hasData } from '../support/data.ts';

const measured = test.skipIf(!hasData);

measured.each([
  ['single hours of the grid', () => withGaps('', grid(), 1, 1), 'absolute', 14],
  ['whole days of the grid', () => withGaps('', grid(), 24, 1), 'absolute', 60],
  ['floods of the Danube', () => withGaps('', danube(), 1, 1), 'absolute', 18],
  ["readings of Hangzhou's metro", () => withPublishedGaps('', hangzhou(), false), 'rootMeanSquare', 24.9],
  ["days of Hangzhou's metro", () => withPublishedGaps('', hangzhou(), true), 'rootMeanSquare', 59],
])('hidden %s', async (_, hidden, measure, limit) => {
  const errors = await tryGaps(hidden());
  expect(errors[measure]).toBeLessThan(limit);
  expect(errors.coverage).toBeCloseTo(0.93, 1);
});

measured("the grid's noise, faults and balance", async () => {
  const own = grid();
  expect(await tryNoise(own, 0.3, true, 1, 'keep')).toBeLessThan(0.63);
  expect(await tryNoise(own, 0.3, false, 1, 'keep')).toBeLessThan(0.75);
  for (const { named, others } of [await tryFaults(own, 1), await tryLiveFaults(own, 1)]) {
    expect(named).toBeGreaterThanOrEqual(0.8);
    expect(others).toBeLessThan(0.012);
  }
  const hidden = withGaps('', own, 1, 1);
  expect((await tryBothEnds(hidden, own, 1, 1)).imbalance).toBeLessThan(1e-6);
  const live = await tryLiveGaps(hidden);
  expect(live.absolute).toBeLessThan(live.carried / 2);
});
