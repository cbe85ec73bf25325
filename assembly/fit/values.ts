// Small passes over a spinor, for the fitted filters.
import { addReal, real, setReal, signed } from '../basics/access';
import { hashOf } from '../basics/elementary';

/** Adds ±size to each x of [begin, end) where `mask` (f64; 0 for everywhere) is set. The signs are a hash of seed and index. */
export function addSigns(x: usize, mask: usize, size: f64, seed: i32, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) {
    if (!mask || real(mask, i) > 0) addReal(x, i, signed(hashOf(i, seed) >> 31, size));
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

/** In falling order of sign·x, the index that follows `after` (−1 for the first), or −1 if no more is above 0. */
export function nextLargest(x: usize, sign: f64, after: i32, count: i32): i32 {
  const ceiling = after < 0 ? Infinity : sign * real(x, after);
  let index = -1;
  let best: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = sign * real(x, i);
    if (value <= best || value > ceiling || (value === ceiling && i <= after)) continue;
    best = value;
    index = i;
  }
  return index;
}

/** One dimension's output beside its readings. Each array has one f64 a simplex. */
@unmanaged
export class Shrinkage {
  count: i32;
  /** The readings, and their precisions, which are 0 in a gap. */
  mean: usize;
  precision: usize;
  output: usize;
  variance: usize;
  /** 0, or what takes the readings to the output's units. */
  metric: usize;
}

/** Σ precision·(output − reading)² */
export function sumChanges(s: Shrinkage): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < s.count; i++) {
    const factor = s.metric ? real(s.metric, i) : 1;
    const change = (real(s.output, i) - factor * real(s.mean, i)) / factor;
    sum += real(s.precision, i) * change * change;
  }
  return sum;
}

/** Keeps this share of each change to a reading. What comes back of the reading brings its variance. */
export function shrinkChanges(s: Shrinkage, share: f64): void {
  for (let i = 0; i < s.count; i++) {
    if (real(s.precision, i) === 0 || real(s.variance, i) === 0 && real(s.precision, i) >= 1e200) continue;
    const factor = s.metric ? real(s.metric, i) : 1;
    const reading = factor * real(s.mean, i);
    setReal(s.output, i, reading + share * (real(s.output, i) - reading));
    setReal(s.variance, i, share * real(s.variance, i) + ((1 - share) * factor * factor) / real(s.precision, i));
  }
}
