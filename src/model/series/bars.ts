// The rows are taken as exact and their residuals as light-tailed, so the variances of gaps are too small, most of all deep in a long
// one. This hides readings in runs like the real gaps, estimates them, and finds the factor at which 95% lie in their intervals.
import { seededRandom } from '../../random.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import type { Struct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import { outageFloors } from './outages.ts';
import { smooth } from './smoothing.ts';
import { runsOf, type Stretch } from './stretch.ts';
import { excessOf } from './trace.ts';

/** Gaps are classed by their distance from a reading: 1, up to 4, and more. */
export const CLASSES = [1, 4, Number.POSITIVE_INFINITY];
/** A 95% quantile needs this many values. */
const LEAST_PROBES = 40;

/** One byte a value: 0 for a reading, and otherwise 1 plus the gap's class. */
function classesOf({ at, count, length }: Struct<'Runs'>, scope: Scope): Address {
  const classes = scope.zeros((count * length + 7) >> 3);
  seriesKernels(scope.arena).classifyGaps(at, scope.realsFrom(CLASSES), classes);
  return classes;
}

/** The start and the length of each gap. */
function gapsIn(arena: Arena, stretch: Stretch): Int32Array {
  return borrow(arena, (work) => {
    const { at, count, length } = runsOf(stretch, work);
    const list = work.ints(count * (length + 1));
    return arena.ints(list, 2 * seriesKernels(arena).listGaps(at, list)).slice();
  });
}

/**
 * Gaps of these `sizes`, or else the real ones, are copied to other sensors and cycles, until the share `SERIES.probes` is hidden.
 * Undefined if that hides no reading.
 */
function withProbes(arena: Arena, stretch: Stretch, sizes: number[]): Stretch | undefined {
  const { readings, length, period } = stretch;
  const gaps = sizes.length > 0 ? sizes.flatMap((size) => [0, size]) : gapsIn(arena, stretch);
  const [probed, random] = [readings.slice(), seededRandom(0)];
  const below = (count: number): number => Math.floor(count * random());
  let hidesReading = false;
  for (let hidden = 0; gaps.length > 0 && hidden < SERIES.probes * readings.length; ) {
    const [gap, cycle] = [2 * below(gaps.length / 2), period || 1];
    const size = Math.max(1, Math.min(gaps[gap + 1], length >> 1));
    const begin = Math.min(length - size, (gaps[gap] % cycle) + cycle * below(length / cycle));
    const at = length * below(readings.length / length) + begin;
    hidesReading ||= probed.subarray(at, at + size).some((value) => !Number.isNaN(value));
    probed.fill(Number.NaN, at, at + size);
    hidden += size;
  }
  return hidesReading ? { ...stretch, readings: probed } : undefined;
}

/** The factor on the variance of a reading, and of a gap of each class. The probes have the `sizes` given, or those of the real gaps. */
export function* calibrate(arena: Arena, stretch: Stretch, sizes: number[] = []): Steps<number[]> {
  const probed = withProbes(arena, stretch, sizes);
  if (!probed) return [1, ...CLASSES.map(() => 1)];
  const smoothed = yield* smooth(arena, probed);
  return borrow(arena, (work) => {
    const [runs, classes] = [runsOf(stretch, work), classesOf(runsOf(probed, work), work)];
    const [mean, variance, noise] = [smoothed.mean, smoothed.variance, stretch.noise].map((all) => work.realsFrom(all));
    const at = work.reals(stretch.readings.length);
    const factorOf = (wanted: number): number | undefined => {
      const count = seriesKernels(arena).listHiddenMisses(runs.at, classes, wanted, mean, variance, noise, at);
      return count < LEAST_PROBES ? undefined : excessOf(arena, { at, count });
    };
    const pooled = factorOf(0) ?? 1;
    return [1, ...CLASSES.map((_, k) => factorOf(k + 1) ?? pooled)];
  });
}

/** Turns the variances at a time of the stretch into the deviations that are reported. */
export type ErrorBars = (t: number, variance: Float64Array) => Float64Array;

export function* openErrorBars(stretch: Stretch, scope: Scope): Steps<ErrorBars> {
  const { arena } = scope;
  const factors = scope.realsFrom(yield* calibrate(arena, stretch));
  const runs = runsOf(stretch, scope);
  const [classes, floors, x] = [
    classesOf(runs, scope),
    outageFloors(runs, stretch.period, scope),
    scope.reals(runs.count),
  ];
  return (t, variance) => {
    arena.reals(x, runs.count).set(variance);
    seriesKernels(arena).widenBars(runs.at, t, classes, factors, floors, x);
    return arena.reals(x, runs.count).slice();
  };
}
