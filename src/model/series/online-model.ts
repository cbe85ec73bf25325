// What a history leaves for use on later readings: rows that read only the past, and how far they can be trusted.
import { type Steps, within } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, borrowing } from '../../wasm/scope.ts';
import { SERIES } from '../priors.ts';
import { calibrate } from './bars.ts';
import { rareLength } from './episodes.ts';
import { History } from './history.ts';
import { presentOf, type StoredRows, storeRows } from './rows.ts';
import { noiseOf } from './smoothing.ts';
import type { Stretch } from './stretch.ts';
import { excessOf, Trace } from './trace.ts';

/** Plain data, which is stored with a model. Its lists run by sensor, and all but the units are in the model's units. */
export interface OnlineModel {
  rows: StoredRows;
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

export function fitOnline(arena: Arena, stretch: Stretch): Steps<OnlineModel> {
  const { length, period } = stretch;
  return borrowing(arena, function* (scope) {
    const factors = yield* within(
      calibrate(arena, stretch, [1, 1, 4, Math.min(length >> 2, SERIES.enoughReadings)]),
      0,
      0.5,
    );
    const history = new History(stretch, true, scope);
    const { panel, mean, valid } = history;
    const sensors = [...stretch.noise.keys()];
    let found: Pick<OnlineModel, 'rows' | 'noise' | 'tails'> | undefined;
    const learning = history.learn(SERIES.averaged, (rows, { forward }, work) => {
      const now = panel.productsOf(presentOf(rows, work), work);
      const [gradient, diagonal] = [panel.gradientOf({ ...now, forward }, valid, mean, valid, work), panel.zeros(work)];
      panel.apply(now.squared, valid, valid, diagonal);
      const tailOf = (sensor: number): number =>
        borrow(arena, (lists) => {
          const { own, sizes } = new Trace(history, sensor, { gradient }, lists);
          panel.kernels.listMissSizes(own.at, panel.runAt(diagonal, sensor), sizes);
          return Math.max(1, excessOf(arena, { at: sizes, count: own.count }));
        });
      found = { rows: storeRows(arena, rows), noise: [...noiseOf(history, rows, work)], tails: sensors.map(tailOf) };
    });
    yield* within(learning, 0.5, 1);
    const runs = sensors.map((sensor) => panel.run(mean, sensor).slice());
    const valuesAt = (t: number): number[] => runs.map((run) => run[t] ?? 0);
    const cycles = Math.min(SERIES.cycles, Math.floor(length / period));
    const profileAt = (t: number): number[] =>
      Array.from({ length: cycles }, (_, cycle) => valuesAt(t - cycle * period)).reduce(
        (sums, values) => sums.map((sum, sensor) => sum + values[sensor] / cycles),
        sensors.map(() => 0),
      );
    const stuckOf = (sensor: number): number =>
      borrow(arena, (lists) => {
        const trace = new Trace(history, sensor, {}, lists);
        const lengths = trace.runs().map(([, run]) => run);
        return Math.min(Number.MAX_SAFE_INTEGER, rareLength(lengths, trace.own.count));
      });
    return {
      ...(found as NonNullable<typeof found>),
      factors,
      center: [...history.list('center')],
      scale: [...history.list('scale')],
      counts: [...history.list('counts')],
      roots: [...stretch.roots],
      stuck: sensors.map(stuckOf),
      recent: Array.from({ length: Math.max(period, SERIES.lags) }, (_, back) => valuesAt(length - 1 - back)),
      profile: Array.from({ length: period }, (_, back) => profileAt(length - 1 - back)),
    };
  });
}
