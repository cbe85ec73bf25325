// Dense vector passes. Every array holds f64 and is read on [begin, end) unless its comment says otherwise.
import { addReal, int, real, setInt, setReal, signed } from './access';
import { add, mul, total } from './arithmetic';

function two(array: usize, i: i32): v128 {
  return v128.load(array + ((<usize>i) << 3));
}

/** xᵀy */
export function dot(x: usize, y: usize, begin: i32, end: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = begin;
  for (; i + 4 <= end; i += 4) {
    even = add(even, mul(two(x, i), two(y, i)));
    odd = add(odd, mul(two(x, i + 2), two(y, i + 2)));
  }
  let sum = total(add(even, odd));
  for (; i < end; i++) sum += real(x, i) * real(y, i);
  return sum;
}

/** Σ weight·x² */
export function weightedSquares(x: usize, weight: usize, begin: i32, end: i32): f64 {
  let sums = f64x2.splat(0);
  let i = begin;
  for (; i + 2 <= end; i += 2) sums = add(sums, mul(mul(two(x, i), two(x, i)), two(weight, i)));
  return total(sums) + (i < end ? real(x, i) * real(x, i) * real(weight, i) : 0);
}

/** out = a·x + b·y. `out` may be x or y. */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, begin: i32, end: i32): void {
  const left = f64x2.splat(a);
  const right = f64x2.splat(b);
  let i = begin;
  for (; i + 2 <= end; i += 2) v128.store(out + ((<usize>i) << 3), add(mul(left, two(x, i)), mul(right, two(y, i))));
  if (i < end) setReal(out, i, a * real(x, i) + b * real(y, i));
}

/** out = x·y, entry by entry. */
export function multiplyEntries(out: usize, x: usize, y: usize, begin: i32, end: i32): void {
  let i = begin;
  for (; i + 2 <= end; i += 2) v128.store(out + ((<usize>i) << 3), mul(two(x, i), two(y, i)));
  if (i < end) setReal(out, i, real(x, i) * real(y, i));
}

/** out = x/y, entry by entry; 0 where y is 0. */
export function divideEntries(out: usize, x: usize, y: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) setReal(out, i, real(y, i) === 0 ? 0 : real(x, i) / real(y, i));
}

/** max |x|; NaN entries are passed over. */
export function largestMagnitude(x: usize, begin: i32, end: i32): f64 {
  let largest = f64x2.splat(0);
  let i = begin;
  for (; i + 2 <= end; i += 2) largest = f64x2.pmax(largest, f64x2.abs(two(x, i)));
  if (i < end) largest = f64x2.pmax(largest, f64x2.splat(abs(real(x, i))));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** out[index[i]] = x[i]. index: i32. */
export function scatter(out: usize, x: usize, index: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) setReal(out, int(index, i), real(x, i));
}

/** out[i] = x[index[i]]. index: i32. */
export function gather(out: usize, x: usize, index: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) setReal(out, i, real(x, int(index, i)));
}

/** out[i] = ±x[source[i]], or 0 where source[i] is −1. source: signed indices. */
export function gatherSigned(out: usize, x: usize, source: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) {
    const code = int(source, i);
    setReal(out, i, code < 0 ? 0 : signed(code, real(x, code >> 1)));
  }
}

/** out[source[i]] += ±x[i]: the transpose of gatherSigned. */
export function scatterSigned(out: usize, x: usize, source: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) {
    const code = int(source, i);
    if (code >= 0) addReal(out, code >> 1, signed(code, real(x, i)));
  }
}

/** out[row[e]] += value[e]·x[column[e]] for the entries e in [begin, end). row, column: i32. */
export function sparseProduct(
  out: usize, x: usize, row: usize, column: usize, value: usize, begin: i32, end: i32,
): void {
  for (let e = begin; e < end; e++) addReal(out, int(row, e), real(value, e) * real(x, int(column, e)));
}

/** Sets each NaN of x to 0, writes 1 to `mask` there and 0 elsewhere, and returns how many there were. */
export function markGaps(x: usize, mask: usize, begin: i32, end: i32): i32 {
  let count = 0;
  for (let i = begin; i < end; i++) {
    const missing = isNaN<f64>(real(x, i));
    setReal(mask, i, <f64>missing);
    if (missing) setReal(x, i, 0);
    count += <i32>missing;
  }
  return count;
}

/** out = √x, entry by entry; or with `inverse`, 1/√x. */
export function squareRoots(out: usize, x: usize, inverse: bool, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) setReal(out, i, inverse ? 1 / sqrt(real(x, i)) : sqrt(real(x, i)));
}

/** Undoes x = raw·factor. An entry that still equals the one of `before` gets the very bits of `raw` back. */
export function restoreEntries(x: usize, factor: usize, before: usize, raw: usize, begin: i32, end: i32): void {
  for (let i = begin; i < end; i++) setReal(x, i, before && real(x, i) === real(before, i) ? real(raw, i) : real(x, i) / real(factor, i));
}

/** The same as scatter, for i32. */
export function scatterInts(out: usize, x: usize, index: usize, count: i32): void {
  for (let i = 0; i < count; i++) setInt(out, int(index, i), int(x, i));
}
