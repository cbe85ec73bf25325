// A seeded part of the accuracy benchmark, with no option given. docs/accuracy.md explains the measures.
import { expect, test } from 'vitest';
import { FAULTS, METER_FAULTS, measuredFlows, meteredFlows } from '../../bench/accuracy/flow-cases.ts';
import { mean } from '../../bench/accuracy/scores.ts';
import { paperCases } from '../../bench/accuracy/spectral-cases.ts';
import { tryFlow, tryMeters, tryVaried } from '../../bench/accuracy/trials.ts';
import { TWO_WAY_FAULTS, tryTwoWay, twoWayFlows } from '../../bench/accuracy/two-way-cases.ts';
import { variedCase } from '../../bench/accuracy/varied-cases.ts';
import { median } from '../../bench/measure.ts';
import { addSignals, generateNoise, signalError } from '../../src/analysis/index.ts';
import { createEngine } from '../../src/index.ts';
import { hasData } from '../support/data.ts';

/** The least and the most that each figure may be. Tighten them when a figure improves. */
const LIMITS = {
  flows: {
    'noise: mean error': [0, 0.595],
    'noise: worst error': [0, 0.9],
    'uneven noise: mean error': [0, 0.24],
    'gaps: mean error': [0, 0.28],
    'gross errors: mean error': [0, 0.14],
    'gross errors: share found': [0.97, 1],
    'good values set aside: worst share': [0, 0.002],
    'intervals: mean coverage': [0.94, 0.97],
    'intervals: worst coverage': [0.9, 1],
  },
  meters: {
    'share mended': [0.75, 1],
    'good values set aside': [0, 0.002],
  },
  harm: {
    'mean error': [0, 1.48],
    'median error': [0, 1.005],
    'worst error': [0, 28],
    'share of errors over 1.1': [0, 0.1],
    'gaps: mean error': [0, 0.71],
    'gaps: worst error': [0, 1.48],
    'clean signals: mean change': [0, 0.007],
    'clean signals: worst change': [0, 0.095],
    'intervals: mean coverage': [0.9, 0.97],
  },
  paper: {
    "error over the loop's: geometric mean": [0, 0.405],
    "error over the loop's: worst": [0, 1.05],
  },
};
/**
 * The figures that the model does not yet bring within their limits, each with a range just round today's, so that it gets no
 * worse. An entry must go once its figure is within its limit. docs/accuracy.md has the causes.
 */
const MISSED = {
  flows: {
    'noise: worst error': [0, 1],
    'good values set aside: worst share': [0, 0.004],
    'intervals: worst coverage': [0.8, 1],
  },
  harm: {
    'clean signals: mean change': [0, 0.04],
    'clean signals: worst change': [0, 0.5],
  },
};
const DRAWS = [0, 1];
const VARIED_CASES = 150;
const LONG = { timeout: 600_000 };

/** The figures are printed, so that a log shows how far they are from their limits. */
function hold(part, figures) {
  console.table(figures);
  expect(Object.keys(figures)).toEqual(Object.keys(LIMITS[part]));
  for (const [name, limit] of Object.entries(LIMITS[part])) {
    const missed = MISSED[part]?.[name];
    const [least, most] = missed ?? limit;
    if (missed) expect.soft(figures[name] < limit[0] || figures[name] > limit[1], `${name} is still missed`).toBe(true);
    expect.soft(figures[name], name).toBeGreaterThanOrEqual(least);
    expect.soft(figures[name], name).toBeLessThanOrEqual(most);
  }
}

test.skipIf(!hasData)('measured flows', LONG, async () => {
  const flows = await measuredFlows();
  expect(flows.length).toBe(6);
  const trials = [];
  for (const { complex, truth } of flows) {
    const engine = await createEngine(complex);
    for (const fault of FAULTS) trials.push({ fault, ...tryFlow(engine, truth, fault, DRAWS) });
    engine.dispose();
  }
  const of = (kind, key) => trials.filter(({ fault }) => fault.startsWith(kind)).map((trial) => trial[key]);
  hold('flows', {
    'noise: mean error': mean(of('noise', 'error')),
    'noise: worst error': Math.max(...of('noise', 'error')),
    'uneven noise: mean error': mean(of('uneven', 'error')),
    'gaps: mean error': mean(of('hidden', 'error')),
    'gross errors: mean error': mean(of('outliers', 'error')),
    'gross errors: share found': mean(of('outliers', 'found')),
    'good values set aside: worst share': Math.max(...of('', 'flagged')),
    'intervals: mean coverage': mean(of('', 'coverage')),
    'intervals: worst coverage': Math.min(...of('', 'coverage')),
  });
});

test.skipIf(!hasData)('faulty meters', LONG, async () => {
  const trials = [];
  for (const { complex, truth } of await meteredFlows()) {
    const engine = await createEngine(complex);
    for (const fault of METER_FAULTS) trials.push(tryMeters(engine, truth, fault, DRAWS));
    engine.dispose();
  }
  const of = (key) => mean(trials.map((trial) => trial[key]));
  hold('meters', { 'share mended': of('mended'), 'good values set aside': of('wrong') / of('good') });
});

test('varied cases that the estimator was not developed on', LONG, async () => {
  const tallies = [];
  for (let index = 0; index < VARIED_CASES; index++) {
    const { dimensions } = await tryVaried(await variedCase('held-out', index), [0]);
    tallies.push(...dimensions.map(({ tally }) => tally));
  }
  const [errors, gaps, changes, coverage] = ['error', 'gapError', 'change', 'coverage'].map((key) =>
    tallies.map((tally) => tally[key]).filter((value) => !Number.isNaN(value)),
  );
  // A measure that does not apply is NaN. The seeds fix how many do, so an output of NaN cannot hide among them.
  expect.soft([errors.length, gaps.length, changes.length]).toEqual([155, 85, 55]);
  hold('harm', {
    'mean error': mean(errors),
    'median error': median(errors),
    'worst error': Math.max(...errors),
    'share of errors over 1.1': mean(errors.map((error) => Number(error > 1.1))),
    'gaps: mean error': mean(gaps),
    'gaps: worst error': Math.max(...gaps),
    'clean signals: mean change': mean(changes),
    'clean signals: worst change': Math.max(...changes),
    'intervals: mean coverage': mean(coverage),
  });
});

test("the paper's signals, beside its loop", LONG, async () => {
  const ratios = [];
  // The drifters are left out, so that the figures are the same with and without the public data.
  for (const { name, complex, sector, truth, alpha, rivals } of await paperCases()) {
    if (name.startsWith('drifters')) continue;
    const engine = await createEngine(complex);
    const noises = await Promise.all(DRAWS.map((seed) => generateNoise(complex, { sector, alpha, seed })));
    const errorWith = (options) =>
      mean(noises.map((noise) => signalError(engine.denoise(addSignals(truth, noise), options).signal, truth)));
    ratios.push(errorWith({}) / Math.min(...rivals.map(errorWith)));
    engine.dispose();
  }
  hold('paper', {
    "error over the loop's: geometric mean": Math.exp(mean(ratios.map(Math.log))),
    "error over the loop's: worst": Math.max(...ratios),
  });
});

test.skipIf(!hasData)("Anaheim's two-way roads, beside non-negative least squares", LONG, async () => {
  const [anaheim] = await twoWayFlows();
  for (const fault of TWO_WAY_FAULTS) {
    const trials = [];
    for (const draw of [0, 1, 2]) trials.push(await tryTwoWay(anaheim, fault, draw));
    expect(mean(trials.map(({ model }) => model)), fault).toBeLessThan(mean(trials.map(({ peer }) => peer)));
    expect(Math.min(...trials.map(({ least }) => least)), fault).toBeGreaterThanOrEqual(0);
  }
});
