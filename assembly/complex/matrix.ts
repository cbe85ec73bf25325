// The symmetric matrix K of one sector, stored by its edges in row order.
import { accumulateInts, addInt, addReal, fillInts, int, item, real, setInt, setItem, setReal } from '../basics/access';
import { plus, times } from '../basics/arithmetic';

@unmanaged
export class SectorMatrix {
  rowCount: i32;
  /** The first rows, which are eliminated without fill. */
  /** The first row of the core. Those before it are the periphery of ordering/numbering.ts. */
  coreRow: i32;
  edgeCount: i32;
  /** The edges, and the bridges that periphery.ts appends to them. */
  entryCount: i32;
  /** One i32 a node, triangle or hub: its row. */
  rowOf: usize;
  /** rowCount + 1 i32: where each row's edges begin. */
  start: usize;
  /** 2 i32 an entry, (low row, high row), sorted by low row. */
  edges: usize;
  /** One f64 an entry of K. */
  value: usize;
  /** One i32 a peripheral row with two parents: the entry between them. */
  target: usize;
  /** One f64 a row. */
  diagonal: usize;
  /** One f64 a row: the diagonal entry less Σ|value| of the row's edges. */
  ground: usize;
  /** One f64 a row: the weight M of its inner product. 0 marks a hub. */
  measure: usize;
}

/** Writes `start`, `edges` and `value`. ends: 2·edgeCount i32, before renumbering; given: edgeCount f64, or 0 for −1. */
export function sortEdges(m: SectorMatrix, ends: usize, given: usize): void {
  const rowCount = m.rowCount;
  const edgeCount = m.edgeCount;
  const rowOf = m.rowOf;
  const start = m.start;
  const edges = m.edges;
  const value = m.value;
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
export function sumDiagonal(m: SectorMatrix): void {
  const edgeCount = m.edgeCount;
  const edges = m.edges;
  const value = m.value;
  const diagonal = m.diagonal;
  memory.copy(diagonal, m.ground, (<usize>m.rowCount) << 3);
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
export function matrixProduct(m: SectorMatrix, out: usize, x: usize): void {
  for (let row = 0; row < m.rowCount; row++) setReal(out, row, real(m.ground, row) * real(x, row));
  addEdgeProduct<f64>(out, x, 1, m.edges, m.value, m.edgeCount);
}

/** Sets x to 0 on hubs. */
export function clearHubs(x: usize, measure: usize, rowCount: i32): void {
  for (let row = 0; row < rowCount; row++) setReal(x, row, real(x, row) * <f64>(real(measure, row) !== 0));
}

/** Sets x on each hub so that the hub's own row of Kx is 0. With `absolute`, every entry counts as positive. */
export function fillHubs(m: SectorMatrix, x: usize, absolute: bool): void {
  clearHubs(x, m.measure, m.rowCount);
  for (let e = 0; e < m.edgeCount; e++) {
    const side = <i32>(real(m.measure, int(m.edges, 2 * e)) !== 0);
    const hub = int(m.edges, 2 * e + side);
    if (real(m.measure, hub) !== 0) continue;
    const entry = absolute ? abs(real(m.value, e)) : real(m.value, e);
    addReal(x, hub, (-entry * real(x, int(m.edges, 2 * e + 1 - side))) / real(m.diagonal, hub));
  }
}

/**
 * One step of the power method on M⁻¹|K|, from a positive x whose hubs are filled. Returns max (M⁻¹|K|x)ᵢ/xᵢ, which
 * no eigenvalue of M⁻¹K exceeds (Collatz and Wielandt). x is replaced; work: one f64 a row.
 */
export function boundSpectrum(m: SectorMatrix, x: usize, work: usize): f64 {
  for (let row = 0; row < m.rowCount; row++) setReal(work, row, real(m.diagonal, row) * real(x, row));
  for (let e = 0; e < m.edgeCount; e++) {
    const low = int(m.edges, 2 * e);
    const high = int(m.edges, 2 * e + 1);
    addReal(work, low, abs(real(m.value, e)) * real(x, high));
    addReal(work, high, abs(real(m.value, e)) * real(x, low));
  }
  let bound: f64 = 0;
  for (let row = 0; row < m.rowCount; row++) {
    if (real(m.measure, row) === 0 || real(work, row) === 0) continue;
    const next = real(work, row) / real(m.measure, row);
    if (next > bound * real(x, row)) bound = next / real(x, row);
    setReal(x, row, next);
  }
  return bound;
}
