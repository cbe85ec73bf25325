// Right-looking LDLᵀ of a core whose columns are short. Where each product goes is listed once, so a factorisation is one pass
// with no lists to follow. Each column is a node of the pattern.
import { int, item, setInt, setItem } from '../basics/access';
import { minus, reciprocal, times } from '../basics/arithmetic';
import { findRow } from '../ordering/pattern';
import { CoreFactor } from './core-factor';
import { safePivot } from './pivot';

/** targets (out): for each two rows i < j of each column, the entry of L in row j and column i. */
export function listTargets(size: i32, columnStart: usize, rows: usize, targets: usize): void {
  for (let column = 0, next = 0; column < size; column++) {
    for (let i = int(columnStart, column), end = int(columnStart, column + 1); i < end; i++) {
      let at = int(columnStart, int(rows, i));
      for (let j = i + 1; j < end; j++) {
        at = findRow(rows, int(rows, j), at, int(columnStart, int(rows, i) + 1));
        setInt(targets, next++, at++);
      }
    }
  }
}

function subtract<T>(array: usize, i: i32, value: T): void {
  setItem<T>(array, i, minus<T>(item<T>(array, i), value));
}

function factor<T>(f: CoreFactor, x: usize, diagonal: usize, floor: f64, substitute: f64): void {
  const n = f.pattern.size;
  const lower = f.lower;
  const inverse = f.inverse;
  const order = f.pattern.order;
  const columnStart = f.pattern.rowStart;
  const rows = f.pattern.rows;
  const work = f.work;
  for (let column = 0, pivot = f.pivot; column < n; column++) {
    setItem<T>(inverse, column, item<T>(pivot, int(order, column)));
    if (x) setItem<T>(work, column, item<T>(x, int(order, column)));
  }
  for (let column = 0, i = 0, target = f.pattern.targets; column < n; column++) {
    const scale = reciprocal<T>(safePivot<T>(item<T>(inverse, column), int(order, column), diagonal, floor, substitute));
    const right = item<T>(work, column);
    setItem<T>(inverse, column, scale);
    for (const end = int(columnStart, column + 1); i < end; i++) {
      const entry = item<T>(lower, i);
      const scaled = times<T, T>(scale, entry);
      setItem<T>(lower, i, scaled);
      subtract<T>(inverse, int(rows, i), times<T, T>(scaled, entry));
      if (x) subtract<T>(work, int(rows, i), times<T, T>(scaled, right));
      for (let j = i + 1; j < end; j++, target += 4) subtract<T>(lower, load<i32>(target), times<T, T>(scaled, item<T>(lower, j)));
    }
  }
}

/** Unless x is 0, it also leaves L⁻¹x in `work`, for solveShort to go on from. The last three are as in pivot.ts. */
export function factorShort(f: CoreFactor, shifted: bool, x: usize, diagonal: usize, floor: f64, substitute: f64): void {
  if (shifted) factor<v128>(f, x, 0, 0, 0);
  else factor<f64>(f, 0, diagonal, floor, substitute);
}

function solve<T>(f: CoreFactor, x: usize, forward: bool): void {
  const n = f.pattern.size;
  const order = f.pattern.order;
  const columnStart = f.pattern.rowStart;
  const rows = f.pattern.rows;
  const work = f.work;
  const lower = f.lower;
  const inverse = f.inverse;
  for (let column = 0; forward && column < n; column++) setItem<T>(work, column, item<T>(x, int(order, column)));
  for (let column = 0, at = 0; forward && column < n; column++) {
    const value = item<T>(work, column);
    for (const end = int(columnStart, column + 1); at < end; at++) subtract<T>(work, int(rows, at), times<T, T>(value, item<T>(lower, at)));
  }
  for (let column = n - 1; column >= 0; column--) {
    let value = times<T, T>(item<T>(inverse, column), item<T>(work, column));
    for (let at = int(columnStart, column + 1) - 1, stop = int(columnStart, column); at >= stop; at--) {
      value = minus<T>(value, times<T, T>(item<T>(lower, at), item<T>(work, int(rows, at))));
    }
    setItem<T>(work, column, value);
    setItem<T>(x, int(order, column), value);
  }
}

/** x ← (LDLᵀ)⁻¹x. x: one number a row. Without `forward`, `work` holds L⁻¹x already. */
export function solveShort(f: CoreFactor, shifted: bool, x: usize, forward: bool): void {
  if (shifted) solve<v128>(f, x, forward);
  else solve<f64>(f, x, forward);
}
