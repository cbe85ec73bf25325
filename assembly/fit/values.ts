// The way into the model of laws.ts and out of it, and sums over its values.
import { addReal, byte, real, setInt, setReal, signed } from '../basics/access';
import { log } from '../basics/elementary';
import { beginOf, isTrusted, Laws, Place, variableOf } from './laws';

/**
 * Fills the variables [begin, end) from a signal, less `center` and over `unit`. gaps: 0, or one f64 a simplex, 1 where
 * it is unobserved. levels: 0, or each value's noise level.
 */
export function writeValues(
  laws: Laws, signal: usize, gaps: usize, levels: usize, center: f64, unit: f64, begin: i32, end: i32,
): void {
  for (let i = begin; i < end; i++) {
    const gap = gaps && real(gaps, i) > 0;
    const level = levels ? min(1e8, max(1e-8, real(levels, i) / unit)) : 1;
    setReal(laws.value, i, gap ? 0 : (real(signal, i) - center) / unit);
    setReal(laws.noise, i, gap ? Infinity : level * level);
  }
}

/** Over the observed x of [begin, end): their number, Σ(x − center) and Σ((x − center)/unit)². out: 3 f64. */
export function sumObserved(signal: usize, gaps: usize, center: f64, unit: f64, begin: i32, end: i32, out: usize): void {
  memory.fill(out, 0, 24);
  for (let i = begin; i < end; i++) {
    if (gaps && real(gaps, i) > 0) continue;
    const value = real(signal, i) - center;
    addReal(out, 0, 1);
    addReal(out, 1, value);
    addReal(out, 2, (value / unit) * (value / unit));
  }
}

/**
 * For each group, at 4·group: how many indices it has; and for a dimension, its trusted values' number, Σ value and Σ value².
 * out: 4·Place.Noise f64.
 */
export function countGroups(laws: Laws, out: usize): void {
  memory.fill(out, 0, 32 * Place.Noise);
  for (let i = 0; i < laws.size; i++) {
    const at = 4 * byte(laws.group, i);
    addReal(out, at, 1);
    if (i >= laws.variables || !isTrusted(laws, i)) continue;
    addReal(out, at + 1, 1);
    addReal(out, at + 2, real(laws.value, i));
    addReal(out, at + 3, real(laws.value, i) * real(laws.value, i));
  }
}

/**
 * With u a row's plain entries and v those that `place` couples, each summed on the values: Σu², Σuv, Σv² and the number
 * of rows. With `whole`, only over rows where all of these are trusted. out: 4 f64.
 */
export function sumCoupled(laws: Laws, place: i32, whole: bool, out: usize): void {
  memory.fill(out, 0, 32);
  for (let row = laws.variables; row < laws.size; row++) {
    let u: f64 = 0;
    let v: f64 = 0;
    let coupled = false;
    let trusted = true;
    for (let e = beginOf(laws, row); e < beginOf(laws, row + 1); e++) {
      const coupling = byte(laws.coupling, e);
      if (coupling !== place && coupling !== Place.One) continue;
      const term = real(laws.coefficient, e) * real(laws.value, variableOf(laws, e));
      coupled = coupled || coupling === place;
      if (!isTrusted(laws, variableOf(laws, e))) trusted = false;
      else if (coupling === place) v += term;
      else u += term;
    }
    if (!coupled || (whole && !trusted)) continue;
    addReal(out, 0, u * u);
    addReal(out, 1, u * v);
    addReal(out, 2, v * v);
    addReal(out, 3, 1);
  }
}

/** Takes `center` from one dimension's observed values and divides them by `unit`; and their noise too, if it is `known`. */
export function rescaleValues(laws: Laws, dimension: i32, center: f64, unit: f64, known: bool): void {
  for (let i = 0; i < laws.variables; i++) {
    const noise = real(laws.noise, i);
    if (byte(laws.group, i) !== dimension || noise === Infinity) continue;
    setReal(laws.value, i, (real(laws.value, i) - center) / unit);
    if (known && abs(noise) > 2e-16) setReal(laws.noise, i, noise / (unit * unit));
  }
}

/** One dimension's estimates, on their way back to the signal's units. */
@unmanaged
export class Estimates {
  laws: Laws;
  /** Whole spinors. `mean` and `deviation` start as the model's means and variances. */
  input: usize;
  mean: usize;
  deviation: usize;
  /** 0, or those of weighValues. */
  factors: usize;
  begin: i32;
  end: i32;
  /** (out) One i32 a simplex: the places of the values that were set aside, and how many there are so far. */
  outliers: usize;
  outlierCount: i32;
  /** (out) Grows by the gaps whose variance is over half of the signal's. */
  undetermined: i32;
}

/**
 * A trusted value whose noise has a variance under `exact` comes back as it was. `noise` is the dimension's variance,
 * `unproven` one that is added to the trusted values', and `widening` multiplies the others'.
 */
export function finishEstimates(e: Estimates, center: f64, unit: f64, noise: f64, exact: f64, unproven: f64, widening: f64): void {
  for (let i = e.begin; i < e.end; i++) {
    const relative = real(e.laws.noise, i);
    const trusted = isTrusted(e.laws, i);
    const kept = trusted && (noise <= exact || relative * noise <= exact);
    const back = e.factors ? unit / real(e.factors, i) : unit;
    // Rounding leaves even a value that the laws fix a little uncertain.
    let variance = kept ? 0 : max(1e-14, real(e.deviation, i));
    variance = trusted ? variance + (relative > 2e-16 ? unproven * relative : 0) : variance * widening;
    setReal(e.mean, i, kept ? real(e.input, i) : center + back * real(e.mean, i));
    setReal(e.deviation, i, back * sqrt(variance));
    if (relative < 0) setInt(e.outliers, e.outlierCount++, i);
    if (relative === Infinity && variance > 0.5) e.undetermined++;
  }
}

/** Adds ±size to each x of [begin, end) where `mask` (f64; 0 for everywhere) is set. The signs are a hash of seed and place. */
export function addSigns(x: usize, mask: usize, size: f64, seed: i32, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) {
    let bits = <u32>i + <u32>seed * 0x9e3779b9;
    bits = (bits ^ (bits >> 16)) * 0x7feb352d;
    bits = (bits ^ (bits >> 15)) * 0x846ca68b;
    if (!mask || real(mask, i) > 0) addReal(x, i, signed(bits >> 31, size));
  }
}

/** sums += weight·(x − y)², entry by entry. */
export function addSquaredDifferences(sums: usize, weight: f64, x: usize, y: usize, count: i32): void {
  for (let i = 0; i < count; i++) addReal(sums, i, weight * (real(x, i) - real(y, i)) * (real(x, i) - real(y, i)));
}

/** x = √(x + added) */
export function takeRoots(x: usize, added: f64, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) setReal(x, i, sqrt(real(x, i) + added));
}

/** In falling order of sign·x, the place that follows `after` (−1 for the first), or −1 if no more is above 0. */
export function nextLargest(x: usize, sign: f64, after: i32, count: i32): i32 {
  const ceiling = after < 0 ? Infinity : sign * real(x, after);
  let place = -1;
  let best: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = sign * real(x, i);
    if (value <= best || value > ceiling || (value === ceiling && i <= after)) continue;
    best = value;
    place = i;
  }
  return place;
}

/** Multiplies the values of [begin, end) by `factors`, and their noise with them. A pinned value stays pinned. */
export function weighValues(laws: Laws, factors: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) {
    setReal(laws.value, i, real(laws.value, i) * real(factors, i));
    if (abs(real(laws.noise, i)) > 2e-16) setReal(laws.noise, i, real(laws.noise, i) * real(factors, i) * real(factors, i));
  }
}

/** Σ log x */
export function sumLogarithms(x: usize, begin: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let i = begin; i < end; i++) sum += log(real(x, i));
  return sum;
}
