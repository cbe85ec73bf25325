// The gaps of a series: how deep each lies, and the least variance that one has during an outage.
import { addInt, addReal, byte, fillInts, int, real, setByte, setInt, setReal } from '../basics/access';
import { orZero, Runs, runOf } from './units';

/** 0 for the distance 0, and otherwise 1 plus the number of `limits` under it. limits: rising f64, the last of them infinite. */
export function classOf(distance: f64, limits: usize): i32 {
  let passed = 0;
  while (distance > real(limits, passed)) passed++;
  return distance > 0 ? 1 + passed : 0;
}

function gapEnd(run: usize, begin: i32, length: i32): i32 {
  while (begin < length && isNaN(real(run, begin))) begin++;
  return begin;
}

/** Classes each gap by its distance from a reading. classes: one u8 a value, zero at first. */
export function classifyGaps(r: Runs, limits: usize, classes: usize): void {
  for (let sensor = 0; sensor < r.count; sensor++) {
    for (let begin = 0; begin < r.length; begin++) {
      const end = gapEnd(runOf(r, r.values, sensor), begin, r.length);
      for (let t = begin; t < end; t++)
        setByte(classes, sensor * r.length + t, classOf(<f64>min(begin > 0 ? t - begin + 1 : r.length, end < r.length ? end - t : r.length), limits));
      begin = end;
    }
  }
}

/** Lists the start and the length of each gap that is not a whole run, and returns their number. out: length + 1 i32 a sensor. */
export function listGaps(r: Runs, out: usize): i32 {
  let count = 0;
  for (let sensor = 0; sensor < r.count; sensor++) {
    for (let begin = 0; begin < r.length; begin++) {
      const end = gapEnd(runOf(r, r.values, sensor), begin, r.length);
      if (end > begin && end - begin < r.length) {
        setInt(out, 2 * count, begin);
        setInt(out, 2 * count++ + 1, end - begin);
      }
      begin = end;
    }
  }
  return count;
}

/**
 * Lists (reading − mean)²/(variance + noise²) for the readings that were hidden in gaps of the class `wanted`, or of any if that is 0.
 * Returns their number. noise: one f64 a sensor, or NaN; out: one f64 a value.
 */
export function listHiddenMisses(r: Runs, classes: usize, wanted: i32, means: usize, variances: usize, noise: usize, out: usize): i32 {
  let count = 0;
  for (let sensor = 0, at = 0; sensor < r.count; sensor++) {
    const added = orZero(real(noise, sensor) * real(noise, sensor));
    for (const end = at + r.length; at < end; at++) {
      if (wanted ? byte(classes, at) !== wanted : !byte(classes, at)) continue;
      const miss = real(r.values, at) - real(means, at);
      const size = (miss * miss) / (real(variances, at) + added);
      if (size < Infinity) setReal(out, count++, size);
    }
  }
  return count;
}

/** An outage is a time with at most `share` of the fullest one's readings. Writes each time's distance from one that is none. depths: i32. */
export function measureOutages(r: Runs, share: f64, depths: usize): void {
  const length = r.length;
  fillInts(depths, length, 0);
  for (let sensor = 0; sensor < r.count; sensor++) {
    const run = runOf(r, r.values, sensor);
    for (let t = 0; t < length; t++) addInt(depths, t, <i32>!isNaN(real(run, t)));
  }
  let most = 0;
  for (let t = 0; t < length; t++) most = max(most, int(depths, t));
  for (let t = 0; t < length; t++) setInt(depths, t, <f64>int(depths, t) > share * <f64>most ? 0 : length);
  for (let t = 1; t < length; t++) setInt(depths, t, min(int(depths, t), int(depths, t - 1) + 1));
  for (let t = length - 2; t >= 0; t--) setInt(depths, t, min(int(depths, t), int(depths, t + 1) + 1));
}

function power(base: f64, exponent: i32): f64 {
  let result: f64 = 1;
  for (; exponent > 0; exponent >>= 1, base *= base) if (exponent & 1) result *= base;
  return result;
}

/** The mean of (x[t] − center)², or with `back` of (x[t] − x[t − 1])², over the times at which that is finite; or 0. */
function meanSquare(x: usize, length: i32, center: f64, back: bool): f64 {
  let sum: f64 = 0;
  let count: f64 = 0;
  for (let t = <i32>back; t < length; t++) {
    const miss = real(x, t) - (back ? real(x, t - 1) : center);
    if (!(miss * miss < Infinity)) continue;
    sum += miss * miss;
    count++;
  }
  return orZero(sum / count);
}

/**
 * The least variance of each gap in an outage: that of its sensor's departures from the mean of the other cycles, as between two readings
 * of a first-order autoregression. At a phase that was never read, it grows to the sensor's whole variance in `lags` steps.
 * floors: laid out as the runs, zero at first. work: 2·period + length f64.
 */
export function writeFloors(r: Runs, depths: usize, period: i32, lags: f64, floors: usize, work: usize): void {
  const length = r.length;
  const counts = work + ((<usize>period) << 3);
  const departures = counts + ((<usize>period) << 3);
  for (let sensor = 0; sensor < r.count; sensor++) {
    const run = runOf(r, r.values, sensor);
    memory.fill(work, 0, departures - work);
    let total: f64 = 0;
    let count: f64 = 0;
    for (let t = 0; t < length; t++) {
      if (isNaN(real(run, t))) continue;
      addReal(work, t % period, real(run, t));
      addReal(counts, t % period, 1);
      total += real(run, t);
      count++;
    }
    for (let t = 0; t < length; t++) setReal(departures, t, real(run, t) - (real(work, t % period) - real(run, t)) / (real(counts, t % period) - 1));
    const own = meanSquare(departures, length, 0, false);
    const whole = meanSquare(run, length, total / count, false);
    const correlation = max<f64>(0, orZero(1 - meanSquare(departures, length, 0, true) / (2 * own)));
    for (let t = 0; t < length; t++) {
      if (int(depths, t) === 0 || !isNaN(real(run, t))) continue;
      const left = power(correlation, 2 * int(depths, t));
      const reached = min<f64>(1, <f64>int(depths, t) / lags);
      setReal(runOf(r, floors, sensor), t, real(counts, t % period) > 1 ? (own * (1 - left)) / (1 + left) : whole * (reached * reached));
    }
  }
}

/** Turns the variances of the time t, one f64 a sensor, into deviations: each times its class's factor, and at least its floor. */
export function widenBars(r: Runs, t: i32, classes: usize, factors: usize, floors: usize, x: usize): void {
  for (let sensor = 0, at = t; sensor < r.count; sensor++, at += r.length)
    setReal(x, sensor, sqrt(max(real(x, sensor) * real(factors, byte(classes, at)), real(floors, at))));
}
