// LDLᵀ on the peripheral rows, each of which has at most two later neighbours. The factor has the pattern of K.
import { fetchItem, int, item, rowAhead, setInt, setItem, setPair, splatReal } from '../basics/access';
import { lanes, minus, mul, reciprocal, sub, times } from '../basics/arithmetic';
import { SectorMatrix } from '../complex/matrix';
import { safePivot } from './pivot';

@unmanaged
export class Periphery {
  matrix: SectorMatrix;
  /** 0 for a factor of K, in which a number is an f64. 1 for one of K − z²M, in which it is an f64x2. */
  shifted: i32;
  /** One number an entry. On peripheral rows' edges it becomes L, on the core's the Schur complement. */
  entry: usize;
  /** One number a row. On peripheral rows it becomes 1/D, on the core's the Schur complement's diagonal. */
  pivot: usize;
}

/**
 * Writes `target` and `entryCount`. Between two parents in the core it appends an edge, a bridge, to `edges`.
 * Returns the number of rows with two parents.
 */
export function findTargets(m: SectorMatrix): i32 {
  const coreRow = m.coreRow;
  const start = m.start;
  const edges = m.edges;
  const target = m.target;
  let count = m.edgeCount;
  let forks = 0;
  for (let row = 0; row < coreRow; row++) {
    const e = int(start, row);
    if (int(start, row + 1) - e < 2) continue;
    forks++;
    const low = min(int(edges, 2 * e + 1), int(edges, 2 * e + 3));
    const high = max(int(edges, 2 * e + 1), int(edges, 2 * e + 3));
    if (low < coreRow) {
      const at = int(start, low);
      setInt(target, row, at + <i32>(int(edges, 2 * at + 1) !== high));
    } else {
      setInt(edges, 2 * count, low);
      setInt(edges, 2 * count + 1, high);
      setInt(target, row, count++);
    }
  }
  m.entryCount = count;
  return forks;
}

/** Writes K − shift·M into a shifted factor's `entry` and `pivot`. */
export function loadShifted(f: Periphery, shiftReal: f64, shiftImaginary: f64): void {
  const entry = f.entry;
  const pivot = f.pivot;
  const rowCount = f.matrix.rowCount;
  const entryCount = f.matrix.entryCount;
  const value = f.matrix.value;
  const diagonal = f.matrix.diagonal;
  const measure = f.matrix.measure;
  const shift = lanes(shiftReal, shiftImaginary);
  for (let row = 0; row < rowCount; row++) {
    setPair(pivot, row, sub(v128.load64_zero(diagonal + ((<usize>row) << 3)), mul(shift, splatReal(measure, row))));
  }
  for (let e = 0; e < entryCount; e++) setPair(entry, e, v128.load64_zero(value + ((<usize>e) << 3)));
}

function subtract<T>(array: usize, i: i32, value: T): void {
  setItem<T>(array, i, minus<T>(item<T>(array, i), value));
}

function factor<T>(f: Periphery, x: usize, floor: f64, substitute: f64): void {
  const entry = f.entry;
  const pivot = f.pivot;
  const coreRow = f.matrix.coreRow;
  const start = f.matrix.start;
  const edges = f.matrix.edges;
  const target = f.matrix.target;
  const diagonal = f.matrix.diagonal;
  let e = 0;
  for (let row = 0; row < coreRow; row++) {
    const ahead = rowAhead(row, coreRow);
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
 * Eliminates the peripheral rows, and does forwardPeriphery's work on x in the same pass unless x is 0.
 * `floor` and `substitute` are as in pivot.ts.
 */
export function factorPeriphery(f: Periphery, x: usize, floor: f64, substitute: f64): void {
  if (f.shifted) factor<v128>(f, x, floor, substitute);
  else factor<f64>(f, x, floor, substitute);
}

function forward<T>(f: Periphery, x: usize): void {
  const entry = f.entry;
  const pivot = f.pivot;
  const coreRow = f.matrix.coreRow;
  const start = f.matrix.start;
  const edges = f.matrix.edges;
  let e = 0;
  for (let row = 0; row < coreRow; row++) {
    fetchItem<T>(x, rowAhead(row, coreRow));
    const end = int(start, row + 1);
    const value = item<T>(x, row);
    setItem<T>(x, row, times<T, T>(item<T>(pivot, row), value));
    if (e < end) subtract<T>(x, int(edges, 2 * e + 1), times<T, T>(item<T>(entry, e), value));
    if (e + 1 < end) subtract<T>(x, int(edges, 2 * e + 3), times<T, T>(item<T>(entry, e + 1), value));
    e = end;
  }
}

function backward<T>(f: Periphery, x: usize): void {
  const entry = f.entry;
  const coreRow = f.matrix.coreRow;
  const start = f.matrix.start;
  const edges = f.matrix.edges;
  let end = int(start, coreRow);
  for (let row = coreRow - 1; row >= 0; row--) {
    const e = int(start, row);
    let value = item<T>(x, row);
    if (e < end) value = minus<T>(value, times<T, T>(item<T>(entry, e), item<T>(x, int(edges, 2 * e + 1))));
    if (e + 1 < end) value = minus<T>(value, times<T, T>(item<T>(entry, e + 1), item<T>(x, int(edges, 2 * e + 3))));
    setItem<T>(x, row, value);
    end = e;
  }
}

/** x ← D⁻¹L⁻¹x on the peripheral rows, passing their share on to the core. x: one number a row. */
export function forwardPeriphery(f: Periphery, x: usize): void {
  if (f.shifted) forward<v128>(f, x);
  else forward<f64>(f, x);
}

/** x ← L⁻ᵀx on the peripheral rows, once the core is solved. */
export function backwardPeriphery(f: Periphery, x: usize): void {
  if (f.shifted) backward<v128>(f, x);
  else backward<f64>(f, x);
}
