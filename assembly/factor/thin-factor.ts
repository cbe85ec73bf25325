// LDLᵀ on the thin rows, each of which has at most two later neighbours. The factor has the pattern of K:
//   entry: one number an edge; on thin rows' edges it becomes L, on the core's the Schur complement
//   pivot: one number a row; on thin rows it becomes 1/D, on the core's the Schur complement's diagonal
// A number is an f64 in a real factor, an f64x2 in a complex one. `start` and `edges` are as in matrix.ts.
import { fetchItem, int, item, rowAhead, setInt, setItem, setPair, splatReal } from '../basics/access';
import { lanes, minus, mul, reciprocal, sub, times } from '../basics/arithmetic';
import { safePivot } from './pivot';

/**
 * Finds, for each thin row with two parents, the edge between them. Between two core rows it appends one, a bridge,
 * to `edges`. target (out): thin i32. sizes (out): 2 i32, the edges with bridges, and the rows with two parents.
 */
export function findTargets(thin: i32, edgeCount: i32, start: usize, edges: usize, target: usize, sizes: usize): void {
  let count = edgeCount;
  let forks = 0;
  for (let row = 0; row < thin; row++) {
    const e = int(start, row);
    if (int(start, row + 1) - e < 2) continue;
    forks++;
    const low = min(int(edges, 2 * e + 1), int(edges, 2 * e + 3));
    const high = max(int(edges, 2 * e + 1), int(edges, 2 * e + 3));
    if (low < thin) {
      const at = int(start, low);
      setInt(target, row, at + <i32>(int(edges, 2 * at + 1) !== high));
    } else {
      setInt(edges, 2 * count, low);
      setInt(edges, 2 * count + 1, high);
      setInt(target, row, count++);
    }
  }
  setInt(sizes, 0, count);
  setInt(sizes, 1, forks);
}

/** Writes K − shift·M into a complex factor's `entry` and `pivot`. */
export function loadShifted(
  entry: usize, pivot: usize, shiftReal: f64, shiftImaginary: f64,
  rowCount: i32, entryCount: i32, value: usize, diagonal: usize, measure: usize,
): void {
  const shift = lanes(shiftReal, shiftImaginary);
  for (let row = 0; row < rowCount; row++) {
    setPair(pivot, row, sub(v128.load64_zero(diagonal + ((<usize>row) << 3)), mul(shift, splatReal(measure, row))));
  }
  for (let e = 0; e < entryCount; e++) setPair(entry, e, v128.load64_zero(value + ((<usize>e) << 3)));
}

function subtract<T>(array: usize, i: i32, value: T): void {
  setItem<T>(array, i, minus<T>(item<T>(array, i), value));
}

function factor<T>(
  x: usize, entry: usize, pivot: usize, thin: i32, start: usize, edges: usize, target: usize,
  diagonal: usize, floor: f64, substitute: f64,
): void {
  let e = 0;
  for (let row = 0; row < thin; row++) {
    const ahead = rowAhead(row, thin);
    fetchItem<T>(pivot, ahead);
    fetchItem<T>(entry, max(int(start, ahead) - 1, 0));
    if (x) fetchItem<T>(x, ahead);
    const end = int(start, row + 1);
    const inverse = reciprocal<T>(safePivot<T>(item<T>(pivot, row), row, diagonal, floor, substitute));
    setItem<T>(pivot, row, inverse);
    const right = x ? item<T>(x, row) : inverse;
    if (x) setItem<T>(x, row, times<T, T>(inverse, right));
    if (e === end) continue;
    const a = item<T>(entry, e);
    const scaledA = times<T, T>(inverse, a);
    setItem<T>(entry, e, scaledA);
    subtract<T>(pivot, int(edges, 2 * e + 1), times<T, T>(scaledA, a));
    if (x) subtract<T>(x, int(edges, 2 * e + 1), times<T, T>(scaledA, right));
    if (e + 2 === end) {
      const b = item<T>(entry, e + 1);
      const scaledB = times<T, T>(inverse, b);
      setItem<T>(entry, e + 1, scaledB);
      subtract<T>(pivot, int(edges, 2 * e + 3), times<T, T>(scaledB, b));
      if (x) subtract<T>(x, int(edges, 2 * e + 3), times<T, T>(scaledB, right));
      subtract<T>(entry, int(target, row), times<T, T>(scaledA, b));
    }
    e = end;
  }
}

/**
 * Eliminates the thin rows, and does forwardThin's work on x in the same pass unless x is 0.
 * `diagonal`, `floor` and `substitute` are as in pivot.ts.
 */
export function factorThin(
  complex: bool, x: usize, entry: usize, pivot: usize, thin: i32, start: usize, edges: usize, target: usize,
  diagonal: usize, floor: f64, substitute: f64,
): void {
  if (complex) factor<v128>(x, entry, pivot, thin, start, edges, target, diagonal, floor, substitute);
  else factor<f64>(x, entry, pivot, thin, start, edges, target, diagonal, floor, substitute);
}

function forward<C, V>(x: usize, entry: usize, pivot: usize, thin: i32, start: usize, edges: usize): void {
  let e = 0;
  for (let row = 0; row < thin; row++) {
    fetchItem<V>(x, rowAhead(row, thin));
    const end = int(start, row + 1);
    const value = item<V>(x, row);
    setItem<V>(x, row, times<C, V>(item<C>(pivot, row), value));
    if (e < end) subtract<V>(x, int(edges, 2 * e + 1), times<C, V>(item<C>(entry, e), value));
    if (e + 1 < end) subtract<V>(x, int(edges, 2 * e + 3), times<C, V>(item<C>(entry, e + 1), value));
    e = end;
  }
}

function backward<C, V>(x: usize, entry: usize, thin: i32, start: usize, edges: usize): void {
  let end = int(start, thin);
  for (let row = thin - 1; row >= 0; row--) {
    const e = int(start, row);
    let value = item<V>(x, row);
    if (e < end) value = minus<V>(value, times<C, V>(item<C>(entry, e), item<V>(x, int(edges, 2 * e + 1))));
    if (e + 1 < end) value = minus<V>(value, times<C, V>(item<C>(entry, e + 1), item<V>(x, int(edges, 2 * e + 3))));
    setItem<V>(x, row, value);
    end = e;
  }
}

/** x ← D⁻¹L⁻¹x on the thin rows, passing their share on to the core. x: one number a row. */
export function forwardThin(
  complex: bool, x: usize, entry: usize, pivot: usize, thin: i32, start: usize, edges: usize,
): void {
  if (complex) forward<v128, v128>(x, entry, pivot, thin, start, edges);
  else forward<f64, f64>(x, entry, pivot, thin, start, edges);
}

/** x ← L⁻ᵀx on the thin rows, once the core is solved. */
export function backwardThin(complex: bool, x: usize, entry: usize, thin: i32, start: usize, edges: usize): void {
  if (complex) backward<v128, v128>(x, entry, thin, start, edges);
  else backward<f64, f64>(x, entry, thin, start, edges);
}
