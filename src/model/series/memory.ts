// What a history leaves for use on later readings: rows that read only the past, and how far they can be trusted.
import { type Steps, within } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';
import { SERIES } from '../priors.ts';
import { calibrate } from './bars.ts';
import { indicesWhere, rareLength, runsOf, usualLimit } from './episodes.ts';
import { History, type Stretch } from './history.ts';
import type { Rows } from './panel.ts';
import { noiseOf } from './recall.ts';

/** Plain data, which is stored with a model. Its lists run by sensor, and all but the units are in the model's units. */
export interface Memory {
  rows: Record<keyof Rows, number[]>;
  center: number[];
  scale: number[];
  counts: number[];
  roots: number[];
  /** The variance of the noise. */
  noise: number[];
  /** By how much the history's misses were larger than a Gaussian's, as a factor on their variance. */
  tails: number[];
  /** Not by sensor: the factor on the variance of each class of gaps. */
  factors: number[];
  /** The number of equal readings in a row that makes a fault. */
  stuck: number[];
  /** The last values, and the baseline over one cycle, each with the newest time first. */
  recent: number[][];
  profile: number[][];
}

/** The terms that read the present values. */
export function presentOf({ start, source, lag, weight }: Rows): Rows {
  return {
    start,
    source,
    lag: lag.map(() => 0),
    weight: weight.map((own, term) => (lag[term] || source[term] >= start.length - 1 ? 0 : own)),
  };
}

export function memorize(arena: Arena, stretch: Stretch): Steps<Memory> {
  const { readings, length, period } = stretch;
  return borrowing(arena, function* (scope) {
    const factors = yield* within(
      calibrate(arena, stretch, [1, 1, 4, Math.min(length >> 2, SERIES.enoughReadings)]),
      0,
      0.5,
    );
    const history = new History(stretch, true, scope);
    const { panel, mean, valid, units } = history;
    const sensors = [...history.counts.keys()];
    const timesOf = (sensor: number): number[] =>
      indicesWhere(length, (t) => !Number.isNaN(readings[sensor * length + t]));
    let found: Pick<Memory, 'rows' | 'noise' | 'tails'> | undefined;
    const learning = history.learn(SERIES.averaged, (rows, { forward }, work) => {
      const now = panel.operatorOf(presentOf(rows), work);
      const [gradient, diagonal] = [panel.gradientOf({ ...now, forward }, valid, mean, valid, work), panel.zeros(work)];
      panel.apply(now.squared, valid, valid, diagonal);
      const tailOf = (sensor: number): number => {
        const [misses, precisions] = [gradient, diagonal].map((array) => panel.run(array, sensor));
        return Math.max(
          1,
          usualLimit(Float64Array.from(timesOf(sensor), (t) => misses[t] ** 2 / precisions[t])) / 1.96 ** 2,
        );
      };
      const plain = { start: [...rows.start], source: [...rows.source], lag: [...rows.lag], weight: [...rows.weight] };
      found = { rows: plain, noise: [...noiseOf(history, rows)], tails: sensors.map(tailOf) };
    });
    yield* within(learning, 0.5, 1);
    const valuesAt = (t: number): number[] => sensors.map((sensor) => panel.run(mean, sensor)[t] ?? 0);
    const cycles = Math.min(SERIES.cycles, Math.floor(length / period));
    const profileAt = (t: number): number[] =>
      Array.from({ length: cycles }, (_, cycle) => valuesAt(t - cycle * period)).reduce(
        (sums, values) => sums.map((sum, sensor) => sum + values[sensor] / cycles),
        sensors.map(() => 0),
      );
    const stuckOf = (sensor: number): number => {
      const own = readings.subarray(sensor * length, (sensor + 1) * length);
      const times = timesOf(sensor);
      return Math.min(
        Number.MAX_SAFE_INTEGER,
        rareLength(
          runsOf(own, times).map(([, run]) => run),
          times.length,
        ),
      );
    };
    return {
      ...(found as NonNullable<typeof found>),
      factors,
      center: [...units.center],
      scale: [...units.scale],
      counts: [...history.counts],
      roots: [...stretch.roots],
      stuck: sensors.map(stuckOf),
      recent: Array.from({ length: Math.max(period, SERIES.lags) }, (_, back) => valuesAt(length - 1 - back)),
      profile: Array.from({ length: period }, (_, back) => profileAt(length - 1 - back)),
    };
  });
}
