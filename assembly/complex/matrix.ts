// The symmetric matrix K of one sector, stored by its edges in row order:
//   edges:    2 i32 an edge, (low row, high row), sorted by low row
//   value:    one f64 an edge, the entry of K
//   diagonal: one f64 a row
//   ground:   one f64 a row, the diagonal entry less Σ|value| of the row's edges
//   measure:  one f64 a row, the weight M of the row's inner product; 0 marks a hub
import { accumulateInts, addInt, addReal, fillInts, int, item, real, setInt, setItem, setReal } from '../basics/access';
import { plus, times } from '../basics/arithmetic';

/**
 * Renumbers and sorts the edges.
 * ends: 2·edgeCount i32; given: edgeCount f64, or 0 for −1; rowOf: rowCount i32;
 * start (out): rowCount + 1 i32, where each row's edges begin.
 */
export function sortEdges(
  rowCount: i32, edgeCount: i32, ends: usize, given: usize, rowOf: usize, start: usize, edges: usize, value: usize,
): void {
  fillInts(start, rowCount, 0);
  for (let e = 0; e < edgeCount; e++) addInt(start, min(int(rowOf, int(ends, 2 * e)), int(rowOf, int(ends, 2 * e + 1))), 1);
  accumulateInts(start, rowCount);
  for (let e = 0; e < edgeCount; e++) {
    const a = int(rowOf, int(ends, 2 * e));
    const b = int(rowOf, int(ends, 2 * e + 1));
    const low = min(a, b);
    const at = addInt(start, low, -1) - 1;
    setInt(edges, 2 * at, low);
    setInt(edges, 2 * at + 1, a ^ b ^ low);
    if (given) setReal(value, at, real(given, e));
  }
  for (let e = 0; !given && e < edgeCount; e++) setReal(value, e, -1);
}

/** diagonal = ground + Σ|value|. */
export function sumDiagonal(
  rowCount: i32, edgeCount: i32, edges: usize, value: usize, ground: usize, diagonal: usize,
): void {
  memory.copy(diagonal, ground, (<usize>rowCount) << 3);
  for (let e = 0; e < edgeCount; e++) {
    addReal(diagonal, int(edges, 2 * e), abs(real(value, e)));
    addReal(diagonal, int(edges, 2 * e + 1), abs(real(value, e)));
  }
}

/**
 * out += sign·(K − diag(ground))·x. Each edge takes the difference of its ends first, so a large, smooth x
 * (the potential along a long path) loses no digits.
 */
export function addEdgeProduct<T>(out: usize, x: usize, sign: f64, edges: usize, value: usize, edgeCount: i32): void {
  for (let e = 0; e < edgeCount; e++) {
    const low = int(edges, 2 * e);
    const high = int(edges, 2 * e + 1);
    const entry = real(value, e);
    const direction = copysign<f64>(1, entry);
    const flow = times<f64, T>(sign * entry, plus<T>(item<T>(x, high), times<f64, T>(direction, item<T>(x, low))));
    setItem<T>(out, low, plus<T>(item<T>(out, low), flow));
    setItem<T>(out, high, plus<T>(item<T>(out, high), times<f64, T>(direction, flow)));
  }
}

/** out = Kx, with hubs as rows like any other. x, out: one f64 a row. */
export function matrixProduct(
  out: usize, x: usize, rowCount: i32, edgeCount: i32, edges: usize, value: usize, ground: usize,
): void {
  for (let row = 0; row < rowCount; row++) setReal(out, row, real(ground, row) * real(x, row));
  addEdgeProduct<f64>(out, x, 1, edges, value, edgeCount);
}

/** Sets x to 0 on hubs. */
export function clearHubs(x: usize, measure: usize, rowCount: i32): void {
  for (let row = 0; row < rowCount; row++) setReal(x, row, real(x, row) * <f64>(real(measure, row) !== 0));
}

/** Sets x on each hub so that the hub's own row of Kx is 0. With `absolute`, every entry counts as positive. */
export function fillHubs(
  x: usize, absolute: bool, rowCount: i32, edgeCount: i32, edges: usize, value: usize, diagonal: usize, measure: usize,
): void {
  clearHubs(x, measure, rowCount);
  for (let e = 0; e < edgeCount; e++) {
    const side = <i32>(real(measure, int(edges, 2 * e)) !== 0);
    const hub = int(edges, 2 * e + side);
    if (real(measure, hub) !== 0) continue;
    const entry = absolute ? abs(real(value, e)) : real(value, e);
    addReal(x, hub, (-entry * real(x, int(edges, 2 * e + 1 - side))) / real(diagonal, hub));
  }
}

/**
 * One step of the power method on M⁻¹|K|, from a positive x whose hubs are filled. Returns max (M⁻¹|K|x)ᵢ/xᵢ, which
 * no eigenvalue of M⁻¹K exceeds (Collatz and Wielandt). x is replaced; work: one f64 a row.
 */
export function boundSpectrum(
  x: usize, work: usize, rowCount: i32, edgeCount: i32, edges: usize, value: usize, diagonal: usize, measure: usize,
): f64 {
  for (let row = 0; row < rowCount; row++) setReal(work, row, real(diagonal, row) * real(x, row));
  for (let e = 0; e < edgeCount; e++) {
    const low = int(edges, 2 * e);
    const high = int(edges, 2 * e + 1);
    addReal(work, low, abs(real(value, e)) * real(x, high));
    addReal(work, high, abs(real(value, e)) * real(x, low));
  }
  let bound: f64 = 0;
  for (let row = 0; row < rowCount; row++) {
    if (real(measure, row) === 0 || real(work, row) === 0) continue;
    const next = real(work, row) / real(measure, row);
    if (next > bound * real(x, row)) bound = next / real(x, row);
    setReal(x, row, next);
  }
  return bound;
}
