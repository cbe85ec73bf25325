// What its history says of each sensor in a stretch: its faults, its noise, and its value at every time.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { PRIORS, SERIES } from '../priors.ts';
import { findSpans, type Span } from './episodes.ts';
import type { Frame } from './frames.ts';
import { History, type Stretch } from './history.ts';
import { bandsOf, type Operator, type Rows } from './panel.ts';

export interface Fault extends Span {
  sensor: number;
}

/** In the readings' units and layout. */
export interface Recalled {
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
export function findFaults(arena: Arena, stretch: Stretch): Steps<Fault[]> {
  const { readings, length, neighbours } = stretch;
  return borrowing(arena, function* (scope) {
    const history = new History({ ...stretch, period: 0 }, false, scope);
    const { panel, units, mean, valid } = history;
    for (let round = 1; round < SERIES.firstRounds; round++) yield* history.round(undefined, SERIES.wary);
    const found: Fault[] = [];
    yield* history.round(function* (rows, operator, work) {
      const [gradient, bands] = [panel.gradientOf(operator, valid, mean, valid, work), bandsOf(rows, SERIES.lags)];
      for (let sensor = 0; sensor < panel.count; sensor++, yield) {
        if (units.scale[sensor] === 0 || stretch.noise[sensor] === 0) continue;
        const spans = findSpans({
          readings: readings.subarray(sensor * length, (sensor + 1) * length),
          values: panel.run(mean, sensor).subarray(0, length),
          zero: -units.center[sensor] / units.scale[sensor],
          gradient: panel.run(gradient, sensor),
          band: bands.subarray(sensor * (SERIES.lags + 1), (sensor + 1) * (SERIES.lags + 1)),
        });
        for (const span of spans) found.push({ ...span, sensor });
      }
    });
    const gains = new Map<number, number>();
    for (const { sensor, begin, end, gain } of found)
      for (const t of [begin, end - 1]) gains.set(sensor * length + t, gain);
    const isLargest = ({ sensor, begin, gain }: Fault): boolean =>
      neighbours.near
        .subarray(sensor * SERIES.candidates, (sensor + 1) * SERIES.candidates)
        .every((other) =>
          [-1, 0, 1].every((lag) => !(SERIES.echo * (gains.get(other * length + begin + lag) ?? 0) > gain)),
        );
    return found.filter((fault) => fault.kind === 'reversed' || isLargest(fault));
  });
}

/** The readings with these faults as gaps. */
export function withoutFaults({ readings, length }: Stretch, faults: Fault[]): Float64Array {
  const trusted = faults.length > 0 ? readings.slice() : readings;
  for (const { sensor, begin, end } of faults) trusted.fill(Number.NaN, sensor * length + begin, sensor * length + end);
  return trusted;
}

/**
 * Each sensor's noise variance in the model's units. White noise that no neighbour shares can be no larger than one over the rows'
 * precision at high frequencies. A sensor that would be mostly noise is taken for signal.
 */
export function noiseOf({ stretch, units }: History, rows: Rows): Float32Array {
  const bands = bandsOf(rows, SERIES.lags);
  return Float32Array.from(stretch.noise, (level, sensor) => {
    if (!Number.isNaN(level)) return Math.min(1e6, (level / units.scale[sensor]) ** 2 || 0);
    const [own, next, , third = 0] = bands.subarray(sensor * (SERIES.lags + 1));
    // The mean over the frequencies from π/2 to π.
    const most = 1 / Math.max(own, own - (4 / Math.PI) * (next - third / 3));
    return SERIES.noiseShare * most * Math.max(0, 1 - (most / PRIORS.mostNoise) ** 2);
  });
}

/** Averages the last rounds, each with an order of its own. Their spread widens the variance. */
function* averageRounds(history: History, scope: Scope): Steps<{ sums: Address[]; noises: Float64Array }> {
  const { panel, mean, draw, gaps, precision, valid } = history;
  const [sums, squares, variances] = [0, 1, 2].map(() => panel.zeros(scope));
  const noises = new Float64Array(panel.count);
  const gather = (rows: Rows, operator: Operator, work: Scope): undefined => {
    const [error, diagonal, own] = [panel.zeros(work, 2), panel.zeros(work), noiseOf(history, rows)];
    panel.mix(error, 1, draw, -1, mean);
    panel.apply(operator.squared, precision, valid, diagonal);
    const errorImage = panel.gradientOf(operator, precision, error, gaps, work);
    const gradient = panel.gradientOf(operator, precision, mean, valid, work);
    const noise = work.intsFrom(new Int32Array(own.buffer));
    const arrays = { mean, gaps, error, errorImage, gradient, diagonal, noise, sums, squares, variances };
    panel.kernels.addRound(panel.shape.at, newStruct(work, 'Round', arrays).at);
    for (const [sensor, variance] of own.entries()) noises[sensor] += variance / SERIES.averaged;
  };
  yield* history.learn(SERIES.averaged, gather);
  return { sums: [sums, squares, variances], noises };
}

/** What is needed to take one sensor back to its readings' units. */
interface Scaled {
  center: number;
  scale: number;
  count: number;
  roots: number;
  /** Its noise level as it was given, or NaN; and the variance that was filtered out, in the model's units. */
  given: number;
  white: number;
}

/** Writes one value and its variance, which are in the model's units, to the index `at` of `out`. */
export function restore(
  sensor: Scaled,
  reading: number,
  value: number,
  variance: number,
  out: Frame,
  at: number,
): void {
  const { center, scale, count, roots, given, white } = sensor;
  const isGap = Number.isNaN(reading);
  if (count < SERIES.leastReadings || scale === 0) {
    const steady = count < SERIES.leastReadings ? Number.NaN : roots ? center ** 2 : center;
    out.mean[at] = isGap ? steady : reading;
    // A sensor that never varied may yet: by its own size, once in so many readings.
    out.variance[at] = isGap ? (steady / count) ** 2 : given ** 2 || 0;
    return;
  }
  // A gap's variance is that of a reading, which holds the noise. Noise that was not given is as likely to be signal.
  const known = isGap ? Math.max(variance / 4, variance - white) : Math.max(variance, white / count);
  const left = (Number.isNaN(given) ? variance + (isGap ? 0 : white) : known) * scale ** 2;
  const own = center + scale * value;
  const isKept = !isGap && white === 0;
  out.mean[at] = isKept ? reading : roots ? Math.max(0, own) ** 2 + left : own;
  out.variance[at] = isKept ? 0 : roots ? (4 * own ** 2 + 2 * left) * left : left;
}

export function recall(arena: Arena, stretch: Stretch): Steps<Recalled> {
  const { readings, length, roots } = stretch;
  return borrowing(arena, function* (scope) {
    const history = new History(stretch, false, scope);
    const { panel, units, counts } = history;
    const { sums, noises } = yield* averageRounds(history, scope);
    const found = { mean: new Float64Array(readings.length), variance: new Float64Array(readings.length) };
    const noise = stretch.noise.slice();
    for (let k = 0; k < panel.count; k++, yield) {
      const [center, scale, given, white] = [units.center[k], units.scale[k], noise[k], noises[k]];
      const sensor = { center, scale, count: counts[k], roots: roots[k], given, white };
      const [total, squares, variances] = sums.map((array) => panel.run(array, k));
      for (let t = 0, at = k * length; t < length; t++, at++) {
        const value = total[t] / SERIES.averaged;
        const spread = Math.max(0, squares[t] / SERIES.averaged - value ** 2);
        // The first rows read a past that was made up, so their misses are no sign of noise.
        if (t < SERIES.lags && !Number.isNaN(readings[at]))
          restore(sensor, readings[at], panel.run(history.mean, k)[t], white, found, at);
        else restore(sensor, readings[at], value, variances[t] / SERIES.averaged + spread, found, at);
      }
      if (Number.isNaN(given)) noise[k] = scale * Math.sqrt(white) * (roots[k] ? 2 * Math.hypot(center, scale) : 1);
    }
    return { ...found, noise, counts, scales: units.scale, converged: history.residual < SERIES.rough.residual };
  });
}
