// Left-looking sparse LDLᵀ of the core without pivoting: real, complex symmetric, or two real matrices side by side.
// T is the number and K its kind, as in arithmetic.ts. The pattern is symbolic.ts's.
import { fillInts, int, item, setInt, setItem } from '../basics/access';
import { Lanewise, minus, Ordinary, plus, product, reciprocalOf } from '../basics/arithmetic';
import { safePivot } from './pivot';

@unmanaged
export class CoreFactor {
  size: i32;
  order: usize;
  columnStart: usize;
  rows: usize;
  slot: usize;
  /** 0, or as in short-columns.ts. */
  targets: usize;
  /** One number an entry of L. */
  lower: usize;
  /** One number a row, in the matrix's own numbering: the diagonal, and then D. */
  pivot: usize;
  /** One number a column: 1/D. */
  inverse: usize;
  /** Work space that lasts between calls: `size` numbers, and 4·size i32. */
  work: usize;
  lists: usize;
}

function assemble<T>(lower: usize, entry: usize, slot: usize, edgeCount: i32): void {
  for (let e = 0; e < edgeCount; e++) {
    setItem<T>(lower, int(slot, e), plus<T>(item<T>(lower, int(slot, e)), item<T>(entry, e)));
  }
}

/** Adds the core's edgeCount entries into `lower`, which must be zero. `shifted` is as in thin-factor.ts. */
export function assembleCore(f: CoreFactor, shifted: bool, entry: usize, edgeCount: i32): void {
  if (shifted) assemble<v128>(f.lower, entry, f.slot, edgeCount);
  else assemble<f64>(f.lower, entry, f.slot, edgeCount);
}

/** x[rows[at]] −= scale·lower[at] for `at` in [begin, end). */
function subtractColumn<T, K>(x: usize, scale: T, lower: usize, rows: usize, begin: i32, end: i32): void {
  for (let at = begin; at < end; at++) {
    const row = int(rows, at);
    setItem<T>(x, row, minus<T>(item<T>(x, row), product<T, K>(scale, item<T>(lower, at))));
  }
}

/** The same for two columns with the same rows, the second `offset` entries on: half the traffic to x. */
function subtractTwoColumns<T, K>(
  x: usize, scale: T, nextScale: T, offset: i32, lower: usize, rows: usize, begin: i32, end: i32,
): void {
  for (let at = begin; at < end; at++) {
    const row = int(rows, at);
    const sum = plus<T>(product<T, K>(scale, item<T>(lower, at)), product<T, K>(nextScale, item<T>(lower, at + offset)));
    setItem<T>(x, row, minus<T>(item<T>(x, row), sum));
  }
}

function factor<T, K>(f: CoreFactor, begin: i32, budget: f64, diagonal: usize, floor: f64, substitute: f64): i32 {
  const n = f.size;
  const lower = f.lower;
  const inverse = f.inverse;
  const pivot = f.pivot;
  const order = f.order;
  const columnStart = f.columnStart;
  const rows = f.rows;
  const x = f.work;
  // A supernode is a run of columns with the same rows below it. Each finished one waits in the list of its next
  // row, under its first column, with the number of its columns and of its rows still to come.
  const head = f.lists;
  const next = head + ((<usize>n) << 2);
  const left = next + ((<usize>n) << 2);
  const width = left + ((<usize>n) << 2);
  if (begin === 0) fillInts(head, n, 0xff);
  let work: f64 = 0;
  let column = begin;
  for (; column < n && work < budget; column++) {
    const from = int(columnStart, column);
    const to = int(columnStart, column + 1);
    const source = int(order, column);
    setItem<T>(x, column, item<T>(pivot, source));
    for (let at = from; at < to; at++) setItem<T>(x, int(rows, at), item<T>(lower, at));
    let joins = -1;
    for (let node = int(head, column); node >= 0; ) {
      const following = int(next, node);
      const count = int(left, node);
      const stop = node + int(width, node);
      for (let k = node; k < stop; k += 2) {
        const end = int(columnStart, k + 1);
        const scale = product<T, K>(item<T>(pivot, int(order, k)), item<T>(lower, end - count));
        if (k + 1 === stop) {
          inline.always(subtractColumn<T, K>(x, scale, lower, rows, end - count, end));
        } else {
          const nextEnd = int(columnStart, k + 2);
          const nextScale = product<T, K>(item<T>(pivot, int(order, k + 1)), item<T>(lower, nextEnd - count));
          inline.always(subtractTwoColumns<T, K>(x, scale, nextScale, nextEnd - end, lower, rows, end - count, end));
        }
      }
      work += <f64>count * <f64>(stop - node);
      if (stop === column && count === to - from + 1) {
        joins = node;
      } else if (count > 1) {
        const row = int(rows, int(columnStart, stop) - count + 1);
        setInt(left, node, count - 1);
        setInt(next, node, int(head, row));
        setInt(head, row, node);
      }
      node = following;
    }
    const own = safePivot<T>(item<T>(x, column), source, diagonal, floor, substitute);
    const scale = reciprocalOf<T, K>(own);
    setItem<T>(inverse, column, scale);
    setItem<T>(pivot, source, own);
    for (let at = from; at < to; at++) setItem<T>(lower, at, product<T, K>(scale, item<T>(x, int(rows, at))));
    if (from < to) {
      const node = joins < 0 ? column : joins;
      setInt(width, node, column - node + 1);
      setInt(left, node, to - from);
      setInt(next, node, int(head, int(rows, from)));
      setInt(head, int(rows, from), node);
    }
  }
  return column;
}

/**
 * Factors columns from `begin` until about `budget` multiplications are spent, and returns the next column.
 * `diagonal` is the core's part of K's. It, `floor` and `substitute` are as in pivot.ts.
 */
export function factorCore(
  f: CoreFactor, shifted: bool, begin: i32, budget: f64, diagonal: usize, floor: f64, substitute: f64,
): i32 {
  return shifted
    ? factor<v128, Ordinary>(f, begin, budget, 0, 0, 0)
    : factor<f64, Ordinary>(f, begin, budget, diagonal, floor, substitute);
}

function solve<T, K>(f: CoreFactor, x: usize, forward: bool): void {
  const n = f.size;
  const work = f.work;
  const lower = f.lower;
  const inverse = f.inverse;
  const order = f.order;
  const columnStart = f.columnStart;
  const rows = f.rows;
  for (let column = 0; forward && column < n; column++) setItem<T>(work, column, item<T>(x, int(order, column)));
  for (let column = 0; forward && column < n; column++) {
    const value = item<T>(work, column);
    inline.always(subtractColumn<T, K>(work, value, lower, rows, int(columnStart, column), int(columnStart, column + 1)));
  }
  for (let column = n - 1; column >= 0; column--) {
    let value = product<T, K>(item<T>(inverse, column), item<T>(work, column));
    for (let at = int(columnStart, column + 1) - 1, stop = int(columnStart, column); at >= stop; at--) {
      value = minus<T>(value, product<T, K>(item<T>(lower, at), item<T>(work, int(rows, at))));
    }
    setItem<T>(work, column, value);
    setItem<T>(x, int(order, column), value);
  }
}

/** x ← (LDLᵀ)⁻¹x. x: one number a row. Without `forward`, `work` holds L⁻¹x already. */
export function solveCore(f: CoreFactor, shifted: bool, x: usize, forward: bool): void {
  if (shifted) solve<v128, Ordinary>(f, x, forward);
  else solve<f64, Ordinary>(f, x, forward);
}

/** As factorCore, for two real matrices with one pattern, one in each lane. */
export function factorPairs(f: CoreFactor, begin: i32, budget: f64): i32 {
  return factor<v128, Lanewise>(f, begin, budget, 0, 0, 0);
}

/** x ← (LDLᵀ)⁻¹x. x: one pair a row. */
export function solvePairs(f: CoreFactor, x: usize): void {
  solve<v128, Lanewise>(f, x, true);
}
