// What its history says of each sensor in a stretch: its faults, its noise, and its value at every time.
import type { Steps } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { PRIORS, SERIES } from '../priors.ts';
import { type FaultSpan, findSpans } from './episodes.ts';
import { History } from './history.ts';
import type { RowProducts } from './panel.ts';
import { bandsOf, type LaggedRows } from './rows.ts';
import type { Stretch } from './stretch.ts';
import { Trace } from './trace.ts';

export interface SensorFault extends FaultSpan {
  sensor: number;
}

/** In the readings' units and layout. */
export interface Smoothed {
  /** NaN in the gaps of a sensor that has no history. */
  mean: Float64Array;
  variance: Float64Array;
  /** For each sensor: the noise that was given or filtered out, the number of readings, and their spread. */
  noise: Float64Array;
  counts: Float64Array;
  scales: Float64Array;
  converged: boolean;
}

/** The first rounds know no cycle, in which a fault would echo. A spike or a shift beside a larger fault is its echo. */
export function findFaults(arena: Arena, stretch: Stretch): Steps<SensorFault[]> {
  const { length, neighbours } = stretch;
  return borrowing(arena, function* (scope) {
    const history = new History({ ...stretch, period: 0 }, false, scope);
    const { panel, mean, valid } = history;
    const [center, scale] = [history.list('center'), history.list('scale')];
    for (let round = 1; round < SERIES.firstRounds; round++) yield* history.round(undefined, SERIES.wary);
    const found: SensorFault[] = [];
    yield* history.round(function* (rows, products, work) {
      const gradient = panel.gradientOf(products, valid, mean, valid, work);
      const arrays = { gradient, bands: bandsOf(rows, SERIES.lags, work) };
      for (let sensor = 0; sensor < panel.count; sensor++, yield) {
        if (scale[sensor] === 0 || stretch.noise[sensor] === 0) continue;
        const zero = -center[sensor] / scale[sensor];
        const spans = borrow(arena, (own) => findSpans(new Trace(history, sensor, arrays, own), zero));
        for (const span of spans) found.push({ ...span, sensor });
      }
    });
    const gains = new Map<number, number>();
    for (const { sensor, begin, end, gain } of found)
      for (const t of [begin, end - 1]) gains.set(sensor * length + t, gain);
    const isLargest = ({ sensor, begin, gain }: SensorFault): boolean =>
      arena
        .ints(neighbours.candidates.near, panel.count * SERIES.candidates)
        .subarray(sensor * SERIES.candidates, (sensor + 1) * SERIES.candidates)
        .every((other) =>
          [-1, 0, 1].every((lag) => !(SERIES.echo * (gains.get(other * length + begin + lag) ?? 0) > gain)),
        );
    return found.filter((fault) => fault.kind === 'reversed' || isLargest(fault));
  });
}

/** The readings with these faults as gaps. */
export function withoutFaults({ readings, length }: Stretch, faults: SensorFault[]): Float64Array {
  const trusted = faults.length > 0 ? readings.slice() : readings;
  for (const { sensor, begin, end } of faults) trusted.fill(Number.NaN, sensor * length + begin, sensor * length + end);
  return trusted;
}

/**
 * Each sensor's noise variance in the model's units. White noise that no neighbour shares can be no larger than one over the rows'
 * precision at high frequencies. A sensor that would be mostly noise is taken for signal.
 */
export function noiseOf(history: History, rows: LaggedRows, work: Scope): Float32Array {
  const [scale, width] = [history.list('scale'), SERIES.lags + 1];
  const bands = work.arena.reals(bandsOf(rows, SERIES.lags, work), rows.count * width);
  return Float32Array.from(history.stretch.noise, (level, sensor) => {
    if (!Number.isNaN(level)) return Math.min(1e6, (level / scale[sensor]) ** 2 || 0);
    const [own, next, , third = 0] = bands.subarray(sensor * width);
    // The mean over the frequencies from π/2 to π.
    const most = 1 / Math.max(own, own - (4 / Math.PI) * (next - third / 3));
    return SERIES.noiseShare * most * Math.max(0, 1 - (most / PRIORS.mostNoise) ** 2);
  });
}

/** Sums the last rounds, each with an order of its own. */
function* sumRounds(history: History, scope: Scope): Steps<{ sums: Struct<'Round'>; noises: Float64Array }> {
  const { panel, mean, draw, gaps, precision, valid } = history;
  const [sums, squares, variances] = [0, 1, 2].map(() => panel.zeros(scope));
  const noises = new Float64Array(panel.count);
  const gather = (rows: LaggedRows, products: RowProducts, work: Scope): undefined => {
    const [error, diagonal, own] = [panel.zeros(work, 2), panel.zeros(work), noiseOf(history, rows, work)];
    panel.mix(error, 1, draw, -1, mean);
    panel.apply(products.squared, precision, valid, diagonal);
    const errorImage = panel.gradientOf(products, precision, error, gaps, work);
    const gradient = panel.gradientOf(products, precision, mean, valid, work);
    const noise = work.intsFrom(new Int32Array(own.buffer));
    const arrays = { mean, gaps, error, errorImage, gradient, diagonal, noise, sums, squares, variances };
    panel.kernels.addRound(panel.shape.at, newStruct(work, 'Round', arrays).at);
    for (const [sensor, variance] of own.entries()) noises[sensor] += variance / SERIES.averaged;
  };
  yield* history.learn(SERIES.averaged, gather);
  return { sums: newStruct(scope, 'Round', { mean, sums, squares, variances }), noises };
}

export function smooth(arena: Arena, stretch: Stretch): Steps<Smoothed> {
  const { readings, roots } = stretch;
  return borrowing(arena, function* (scope) {
    const history = new History(stretch, false, scope);
    const { panel, runs, units } = history;
    const { sums, noises } = yield* sumRounds(history, scope);
    const found = [scope.reals(readings.length), scope.reals(readings.length)] as const;
    arena.reals(units.white, panel.count).set(noises);
    panel.kernels.restoreRuns(panel.shape.at, runs.at, units.at, sums.at, SERIES.averaged, SERIES.lags, ...found);
    const [mean, variance] = found.map((all) => arena.reals(all, readings.length).slice());
    const [center, scales, counts] = [history.list('center'), history.list('scale'), history.list('counts')];
    const noise = stretch.noise.map((given, k) =>
      Number.isNaN(given)
        ? scales[k] * Math.sqrt(noises[k]) * (roots[k] ? 2 * Math.hypot(center[k], scales[k]) : 1)
        : given,
    );
    return { mean, variance, noise, counts, scales, converged: history.residual < SERIES.rough.residual };
  });
}
