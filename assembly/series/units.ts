// Takes readings to the model's units and back. A reading y is fitted as (y − center)/scale, or the same of its root.
import { float, real, setFloat, setReal } from '../basics/access';
import { lanes } from '../basics/arithmetic';
import { Round } from './moments';
import { floatAt, Panel } from './panel';

/** One run of `length` f64 a sensor, with NaN in the gaps. */
@unmanaged
export class Runs {
  count: i32;
  length: i32;
  values: usize;
}

export function runOf(r: Runs, array: usize, sensor: i32): usize {
  return array + ((<usize>(sensor * r.length)) << 3);
}

/** x, or 0 for NaN. */
export function orZero(x: f64): f64 {
  return isNaN(x) ? 0 : x;
}

/** All but `limits` have one f64 a sensor. */
@unmanaged
export class SensorUnits {
  center: usize;
  scale: usize;
  /** The number of readings, and 1 if they are fitted as roots. */
  counts: usize;
  roots: usize;
  /** The noise level as it was given, or NaN; and the variance that is filtered out, in the model's units. */
  given: usize;
  white: usize;
  /** Two f64: the fewest readings that make a history, and the least share of a gap's variance that is not noise. */
  limits: usize;
}

export function rootIf(u: SensorUnits, sensor: i32, reading: f64): f64 {
  return real(u.roots, sensor) ? copysign(sqrt(abs(reading)), reading) : reading;
}

/** Writes three f64 a sensor, over the times [begin, end): the number of its readings, the sum of their squares, and the least or 0. */
export function sumRuns(r: Runs, begin: i32, end: i32, counts: usize, squares: usize, least: usize): void {
  for (let sensor = 0; sensor < r.count; sensor++) {
    const run = runOf(r, r.values, sensor);
    let count = 0;
    let sum: f64 = 0;
    let lowest: f64 = 0;
    for (let t = begin; t < end; t++) {
      const value = real(run, t);
      if (isNaN(value)) continue;
      count++;
      sum += value * value;
      if (value < lowest) lowest = value;
    }
    setReal(counts, sensor, <f64>count);
    setReal(squares, sensor, sum);
    setReal(least, sensor, lowest);
  }
}

/** The scale is 0 if the readings are all alike. */
function measureUnits(u: SensorUnits, sensor: i32, run: usize, length: i32): void {
  let count: f64 = 0;
  let first: f64 = 0;
  let largest: f64 = 0;
  for (let t = 0; t < length; t++) {
    const value = rootIf(u, sensor, real(run, t));
    if (isNaN(value)) continue;
    if (count++ === 0) first = value;
    largest = max(largest, abs(value - first));
  }
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let t = 0; t < length && largest > 0; t++) {
    const own = orZero((rootIf(u, sensor, real(run, t)) - first) / largest);
    sum += own;
    squares += own * own;
  }
  const mean = orZero(sum / count);
  setReal(u.counts, sensor, count);
  setReal(u.center, sensor, first + largest * mean);
  setReal(u.scale, sensor, orZero(largest * sqrt(squares / count - mean * mean)));
}

/** Finds the units, and writes the first `span` times of three panels of zeros. A sensor that never varies stays at zero, with no gap. */
export function standardize(p: Panel, r: Runs, u: SensorUnits, span: i32, values: usize, gaps: usize, valid: usize): void {
  for (let sensor = 0; sensor < p.count; sensor++) {
    const run = runOf(r, r.values, sensor);
    measureUnits(u, sensor, run, r.length);
    const center = real(u.center, sensor);
    const scale = real(u.scale, sensor);
    for (let t = 0, at = sensor * p.stride + p.begin; t < span; t++, at++) {
      setFloat(valid, at, 1);
      if (scale === 0) continue;
      if (t < r.length && !isNaN(real(run, t))) setFloat(values, at, (rootIf(u, sensor, real(run, t)) - center) / scale);
      else setFloat(gaps, at, 1);
    }
  }
}

/** Repeats the first value of `count` runs in the steps before it. */
export function extendBack(p: Panel, array: usize, count: i32): void {
  for (let row = 0; row < count; row++) {
    const run = floatAt(array, row * p.stride);
    for (let t = 0; t < p.begin; t++) setFloat(run, t, float(run, p.begin));
  }
}

/** An estimate and its variance, from the model's units to those of the reading, which is NaN in a gap. */
export function restored(u: SensorUnits, sensor: i32, reading: f64, value: f64, variance: f64): v128 {
  const center = real(u.center, sensor);
  const scale = real(u.scale, sensor);
  const count = real(u.counts, sensor);
  const roots = real(u.roots, sensor) !== 0;
  const given = real(u.given, sensor);
  const white = real(u.white, sensor);
  const isGap = isNaN(reading);
  if (count < real(u.limits, 0) || scale === 0) {
    if (!isGap) return lanes(reading, orZero(given * given));
    // A sensor that never varied may yet: by its own size, once in so many readings.
    const steady = count < real(u.limits, 0) ? NaN : roots ? center * center : center;
    return lanes(steady, (steady / count) * (steady / count));
  }
  if (!isGap && white === 0) return lanes(reading, 0);
  // A gap's variance is that of a reading, which holds the noise. Noise that was not given is as likely to be signal.
  const known = isGap ? max(variance * real(u.limits, 1), variance - white) : max(variance, white / count);
  const left = (isNaN(given) ? variance + (isGap ? 0 : white) : known) * (scale * scale);
  const own = center + scale * value;
  if (!roots) return lanes(own, left);
  return lanes(max<f64>(0, own) * max<f64>(0, own) + left, (4 * (own * own) + 2 * left) * left);
}

/**
 * The mean of the `rounds` in the readings' units. Their spread widens the variance. The first `lags` rows read a past that was made
 * up, so their misses are no sign of noise. means, variances (out): laid out as the runs.
 */
export function restoreRuns(p: Panel, r: Runs, u: SensorUnits, sums: Round, rounds: f64, lags: i32, means: usize, variances: usize): void {
  for (let sensor = 0, to = 0; sensor < p.count; sensor++) {
    for (let t = 0, at = sensor * p.stride + p.begin; t < r.length; t++, at++, to++) {
      const reading = real(r.values, to);
      const value = float(sums.sums, at) / rounds;
      const variance = float(sums.variances, at) / rounds + max<f64>(0, float(sums.squares, at) / rounds - value * value);
      const early = t < lags && !isNaN(reading);
      const both = restored(u, sensor, reading, early ? float(sums.mean, at) : value, early ? real(u.white, sensor) : variance);
      v128.store64_lane(means + ((<usize>to) << 3), both, 0);
      v128.store64_lane(variances + ((<usize>to) << 3), both, 1);
    }
  }
}
