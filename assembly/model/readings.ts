// Readings on their way into the rows, and what the Gaussian then says of them.
import { addReal, float, int, pair, real, setFloat, setInt, setReal } from '../basics/access';
import { second } from '../basics/arithmetic';
import { log } from '../basics/elementary';
import { Gaussian, multiplierOf, precisionOf } from './gaussian';
import { formOf, isOff, Rows, varianceOf } from './rows';

/** The readings of one dimension, in the signal's units. A cell may have any number of them. */
@unmanaged
export class Readings {
  count: i32;
  /** One i32 and one f64 a reading. */
  cell: usize;
  value: usize;
  /** 0, or one f64 a reading: its noise level. */
  level: usize;
  /** 0, or one f64 a reading: how many times it holds the model's constant term. */
  covariate: usize;
}

/** Lists the values of `count` cells but for those where `gaps` (f64, or 0) is set, and returns their number. */
export function listReadings(r: Readings, values: usize, gaps: usize, levels: usize, count: i32): i32 {
  let listed = 0;
  for (let cell = 0; cell < count; cell++) {
    if (gaps && real(gaps, cell) > 0) continue;
    setInt(r.cell, listed, cell);
    if (r.level) setReal(r.level, listed, real(levels, cell));
    setReal(r.value, listed++, real(values, cell));
  }
  return listed;
}

/** With u = (value − center)/reach, cut off at ±1: Σu and Σu². out: 2 f64. */
export function sumClipped(r: Readings, center: f64, reach: f64, out: usize): void {
  for (let i = 0; i < r.count; i++) {
    const u = max<f64>(-1, min<f64>(1, (real(r.value, i) - center) / reach));
    addReal(out, 0, u);
    addReal(out, 1, u * u);
  }
}

/** Makes the readings the rows from `first` on, less `center` and over `unit`. */
export function writeReadings(m: Rows, first: i32, r: Readings, center: f64, unit: f64): void {
  for (let i = 0; i < r.count; i++) {
    const level = r.level ? real(r.level, i) / unit : 1;
    setReal(m.target, first + i, (real(r.value, i) - center) / unit);
    if (!isOff(m, first + i)) setFloat(m.relative, first + i, level > 0 ? max(1e-30, min(1e30, level * level)) : 0);
  }
}

/** After an inversion: makes the `magnitude` of the rows [begin, end) the expected square of aᵀx + offset. */
export function writeMagnitudes(g: Gaussian, begin: i32, end: i32, offset: f64): void {
  const m = g.rows;
  for (let row = begin; row < end; row++) {
    const s = varianceOf(m, row);
    const value = formOf(m, row, g.solution) + offset;
    const variance = row < m.singles ? second(pair(g.diagonal, int(m.own, row))) : s - s * s * second(precisionOf(g, row));
    setFloat(m.magnitude, row, min(1e30, value * value + max<f64>(0, variance)));
  }
}

/**
 * After an inversion: sums over the rows of [begin, end) whose `chance` (f32) of being an exception is at most a half. With s the
 * ordinary variance and r the residual, they are: 1, s, r², the freedom 1 − ∂fit/∂target, r²/s, the square of what is
 * missed with the row left out, and the target and its square. out: 8 f64.
 */
export function sumResiduals(g: Gaussian, begin: i32, end: i32, chance: usize, out: usize): void {
  const m = g.rows;
  for (let row = begin; row < end; row++) {
    if (isOff(m, row) || float(chance, row) > 0.5) continue;
    const s = varianceOf(m, row) - float(m.extra, row);
    const residual = multiplierOf(g, row) * varianceOf(m, row);
    const freedom = max(1e-14, second(precisionOf(g, row)) * varianceOf(m, row));
    addReal(out, 0, 1);
    addReal(out, 1, s);
    addReal(out, 2, residual * residual);
    addReal(out, 3, freedom);
    addReal(out, 4, (residual * residual) / s);
    addReal(out, 5, (residual * residual) / (freedom * freedom));
    addReal(out, 6, real(m.target, row));
    addReal(out, 7, real(m.target, row) * real(m.target, row));
  }
}

/** Lists the i < count at which x[i] (f32) is above `limit`, and returns their number. list (out): i32. */
export function listAbove(x: usize, limit: f64, count: i32, list: usize): i32 {
  let listed = 0;
  for (let i = 0; i < count; i++) if (float(x, i) > limit) setInt(list, listed++, i);
  return listed;
}

/** Σ log x */
export function sumLogarithms(x: usize, begin: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let i = begin; i < end; i++) sum += log(real(x, i));
  return sum;
}

/**
 * For each cell: the mean of its readings by their precisions, and the sum of those, which is huge if one is pinned. Both start at 0.
 * `share` is the relative noise. Returns the number of cells that have a reading.
 */
export function poolReadings(r: Readings, share: f64, mean: usize, precision: usize): i32 {
  let read = 0;
  for (let i = 0; i < r.count; i++) {
    const cell = int(r.cell, i);
    const value = real(r.value, i);
    const weight = r.level ? min(1e200, 1 / (real(r.level, i) * real(r.level, i) + share * share * value * value)) : 1;
    read += <i32>(real(precision, cell) === 0);
    addReal(precision, cell, weight);
    addReal(mean, cell, (value - real(mean, cell)) * (weight / real(precision, cell)));
  }
  return read;
}

/**
 * Where the rows from `first` on are readings with a variance of at most `exact`: gives each cell the mean of those, to the bit if they
 * agree, and their variance about it. counts: one f64 a cell, zero at first.
 */
export function restoreExact(m: Rows, first: i32, r: Readings, exact: f64, mean: usize, variance: usize, counts: usize): void {
  for (let i = 0; i < r.count; i++) {
    if (varianceOf(m, first + i) > exact) continue;
    const cell = int(r.cell, i);
    const count = real(counts, cell) + 1;
    const change = real(r.value, i) - real(mean, cell);
    setReal(counts, cell, count);
    setReal(mean, cell, count > 1 ? real(mean, cell) + change / count : real(r.value, i));
    setReal(variance, cell, count > 1 ? ((count - 1) / count) * (real(variance, cell) + (change * change) / count) : 0);
  }
}

/**
 * Switches each of the rows [begin, end) on where its variable lies under its target, and off elsewhere. Returns how many
 * changed. Rows that are on hold their variables just under the target for as long as they push them up.
 */
export function reviseBounds(g: Gaussian, begin: i32, end: i32, floor: f64): i32 {
  const m = g.rows;
  let changed = 0;
  for (let row = begin; row < end; row++) {
    const under = formOf(m, row, g.solution) < floor;
    changed += <i32>(under === isOff(m, row));
    setFloat(m.relative, row, under ? 1 : Infinity);
    setReal(m.target, row, floor);
  }
  return changed;
}

/**
 * One step of the method of multipliers on the rows [begin, end) whose variance is at most `exact`: moves each target against
 * what the row misses of its `goal`, so that the next solve meets it. Returns the largest miss. goal, miss (out): one f64 a row.
 */
export function tightenRows(g: Gaussian, begin: i32, end: i32, exact: f64, goal: usize, miss: usize): f64 {
  const m = g.rows;
  let largest: f64 = 0;
  for (let row = begin; row < end; row++) {
    const off = varianceOf(m, row) > exact ? 0 : formOf(m, row, g.solution) - real(goal, row);
    addReal(m.target, row, -off);
    setReal(miss, row, off);
    largest = max(largest, abs(off));
  }
  return largest;
}

/**
 * Lists the cells with no reading (`gaps`, f64, is 1) whose variance is above `wide`; or is above `narrow`, and `growth` times
 * as large in `loosened`. Returns their number. list (out): i32.
 */
export function listUndetermined(
  gaps: usize, variance: usize, loosened: usize, count: i32, wide: f64, narrow: f64, growth: f64, list: usize,
): i32 {
  let listed = 0;
  for (let i = 0; i < count; i++) {
    const own = real(variance, i);
    if (real(gaps, i) > 0 && (own > wide || (own > narrow && real(loosened, i) > growth * own))) setInt(list, listed++, i);
  }
  return listed;
}
