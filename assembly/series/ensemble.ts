// One time of a series that is followed step by step. In its panels a sensor's run is an ensemble: the first lane holds the mean, and
// each of the others a draw.
import { float, real, setFloat, setInt, setReal } from '../basics/access';
import { classOf } from './gaps';
import { floatAt } from './panel';
import { restored, rootIf, SensorUnits } from './units';

export const LANES = 16;

/** Each array has one f64 a sensor. */
@unmanaged
export class Moment {
  count: i32;
  /** The readings, with NaN in the gaps; and the same in the model's units. */
  readings: usize;
  values: usize;
  /** The last reading, how often in a row it came, and the steps since one counted. */
  last: usize;
  repeats: usize;
  age: usize;
  /** The ensemble's mean and variance, Qx, and Q's diagonal. */
  mean: usize;
  variance: usize;
  gradient: usize;
  diagonal: usize;
  /** The factor by which the sensor's misses exceed a Gaussian's. */
  tails: usize;
}

function fillRun(array: usize, sensor: i32, value: f64): void {
  for (let lane = 0; lane < LANES; lane += 4) v128.store(floatAt(array, LANES * sensor + lane), f32x4.splat(<f32>value));
}

/** The mean square of the draws about the first lane. */
function spreadOf(array: usize, sensor: i32): f64 {
  let sum: f64 = 0;
  for (let lane = 1; lane < LANES; lane++) {
    const miss = float(array, LANES * sensor + lane) - float(array, LANES * sensor);
    sum += (miss * miss) / <f64>(LANES - 1);
  }
  return sum;
}

/** Gives every lane of each sensor its value, which is an f64. */
export function fillEnsemble(array: usize, values: usize, count: i32): void {
  for (let sensor = 0; sensor < count; sensor++) fillRun(array, sensor, real(values, sensor));
}

/** Writes each sensor's first lane as an f64, and unless `variance` is 0, the spread of the others. */
export function readEnsemble(array: usize, count: i32, mean: usize, variance: usize): void {
  for (let sensor = 0; sensor < count; sensor++) {
    setReal(mean, sensor, float(array, LANES * sensor));
    if (variance) setReal(variance, sensor, spreadOf(array, sensor));
  }
}

/** Takes in the readings. Lists the sensors whose reading came more often in a row than their f64 in `limits`, and returns their number. */
export function beginMoment(m: Moment, u: SensorUnits, limits: usize, out: usize): i32 {
  let stuck = 0;
  for (let sensor = 0; sensor < m.count; sensor++) {
    const reading = real(m.readings, sensor);
    const scale = real(u.scale, sensor);
    setReal(m.values, sensor, scale === 0 ? 0 * reading : (rootIf(u, sensor, reading) - real(u.center, sensor)) / scale);
    if (isNaN(reading)) continue;
    setReal(m.repeats, sensor, reading === real(m.last, sensor) ? real(m.repeats, sensor) + 1 : 1);
    setReal(m.last, sensor, reading);
    if (real(m.repeats, sensor) > real(limits, sensor)) setInt(out, stuck++, sensor);
  }
  return stuck;
}

/** Writes the panels `present` and `gaps` from the `trusted` values. A gap starts at the mean of the panel `before`. */
export function loadPresent(m: Moment, u: SensorUnits, trusted: usize, before: usize, present: usize, gaps: usize): void {
  for (let sensor = 0; sensor < m.count; sensor++) {
    const isGap = isNaN(real(trusted, sensor));
    fillRun(present, sensor, isGap ? float(before, LANES * sensor) : real(trusted, sensor));
    fillRun(gaps, sensor, isGap && real(u.scale, sensor) > 0 ? 1 : 0);
  }
}

/** A row is the looser, the less is known of the past that it reads: writes its precision from its `misses`. The mean gets no `noise`. */
export function loosenRows(count: i32, misses: usize, precision: usize, noise: usize): void {
  for (let sensor = 0; sensor < count; sensor++) {
    fillRun(precision, sensor, 1 / (1 + spreadOf(misses, sensor)));
    setFloat(noise, LANES * sensor, 0);
  }
}

/** What each `trusted` value gains by a change of its own, if that is over `least` times its tail; and otherwise 0. */
export function writeExcesses(m: Moment, u: SensorUnits, trusted: usize, least: f64, out: usize): void {
  for (let sensor = 0; sensor < m.count; sensor++) {
    const gain = (real(m.gradient, sensor) * real(m.gradient, sensor)) / (2 * real(m.diagonal, sensor));
    const counts = !isNaN(real(trusted, sensor)) && real(u.scale, sensor) !== 0;
    setReal(out, sensor, counts && gain > least * real(m.tails, sensor) ? gain : 0);
  }
}

/** Filters the readings, and takes the mean and the variance to their units. A gap's variance grows by the factor of its class. */
export function endMoment(m: Moment, u: SensorUnits, limits: usize, factors: usize): void {
  for (let sensor = 0; sensor < m.count; sensor++) {
    const reading = real(m.readings, sensor);
    const diagonal = real(m.diagonal, sensor);
    const step = isNaN(reading) ? 0 : min(real(u.white, sensor), 1 / diagonal);
    setReal(m.age, sensor, isNaN(reading) ? real(m.age, sensor) + 1 : 0);
    const factor = max(real(m.tails, sensor), real(factors, classOf(real(m.age, sensor), limits)));
    const variance = isNaN(reading) ? factor * max(real(m.variance, sensor), 1 / diagonal) : real(u.white, sensor) * (1 - step * diagonal);
    const both = restored(u, sensor, reading, real(m.mean, sensor) - step * real(m.gradient, sensor), variance);
    setReal(m.mean, sensor, f64x2.extract_lane(both, 0));
    setReal(m.variance, sensor, f64x2.extract_lane(both, 1));
  }
}
