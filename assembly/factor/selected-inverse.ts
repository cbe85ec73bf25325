// The entries of a matrix's inverse Z that lie in its factor's pattern, by Takahashi's recurrences:
//   Zᵢⱼ = −Σₖ Lₖⱼ·Zᵢₖ for i > j,   Zⱼⱼ = 1/Dⱼ − Σₖ Lₖⱼ·Zₖⱼ,   with i and k among the rows of column j.
import { int, pair, setPair } from '../basics/access';
import { add, mul, sub } from '../basics/arithmetic';
import { CoreFactor } from './core-factor';

/** The place of `row`, which must be there, among the rising rows[from, to). */
function findRow(rows: usize, row: i32, from: i32, to: i32): i32 {
  let low = from;
  let step = 1;
  while (low + step < to && int(rows, low + step) <= row) {
    low += step;
    step <<= 1;
  }
  for (step >>= 1; step > 0; step >>= 1) if (low + step < to && int(rows, low + step) <= row) low += step;
  return low;
}

/**
 * Overwrites `lower` with Z's entries and `pivot` with its diagonal, from the column before `end` downwards until about
 * `budget` multiplications are spent. Returns the last column done.
 */
export function invertPairs(f: CoreFactor, end: i32, budget: f64): i32 {
  const rows = f.rows;
  const lower = f.lower;
  const sums = f.work;
  let work: f64 = 0;
  let column = end;
  while (column > 0 && work < budget) {
    column--;
    const from = int(f.columnStart, column);
    const count = int(f.columnStart, column + 1) - from;
    const own = lower + ((<usize>from) << 4);
    for (let s = 0; s < count; s++) setPair(sums, s, f64x2.splat(0));
    let diagonal = pair(f.inverse, column);
    for (let s = 0; s < count; s++) {
      const k = int(rows, from + s);
      const weight = pair(own, s);
      const stop = int(f.columnStart, k + 1);
      let at = int(f.columnStart, k);
      let sum = add(pair(sums, s), mul(weight, pair(f.inverse, k)));
      for (let t = s + 1; t < count; t++, at++) {
        const row = int(rows, from + t);
        if (int(rows, at) !== row) at = findRow(rows, row, at + 1, stop);
        const z = pair(lower, at);
        sum = add(sum, mul(pair(own, t), z));
        setPair(sums, t, add(pair(sums, t), mul(weight, z)));
      }
      diagonal = add(diagonal, mul(weight, sum));
      setPair(own, s, sub(f64x2.splat(0), sum));
    }
    setPair(f.inverse, column, diagonal);
    setPair(f.pivot, int(f.order, column), diagonal);
    work += <f64>count * <f64>count;
  }
  return column;
}
