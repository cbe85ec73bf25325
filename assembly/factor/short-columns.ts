// Right-looking LDLᵀ of a factor's short columns. Where each product goes is listed once, so a factorisation is one pass with
// no lists to follow. T is the number and K its kind, as in arithmetic.ts.
import { int, item, setItem } from '../basics/access';
import { minus, Ordinary, product, reciprocalOf } from '../basics/arithmetic';
import { CoreFactor } from './core-factor';
import { safePivot } from './pivot';

function subtract<T>(array: usize, i: i32, value: T): void {
  setItem<T>(array, i, minus<T>(item<T>(array, i), value));
}

/** It leaves in `inverse` what remains of the other columns' diagonal. Only pairs get D written to `pivot`. */
export function eliminateShort<T, K>(f: CoreFactor, x: usize, diagonal: usize, floor: f64, substitute: f64): void {
  const p = f.pattern;
  const lower = f.lower;
  const inverse = f.inverse;
  const pivot = f.pivot;
  const order = p.order;
  const rowStart = p.rowStart;
  const rows = p.rows;
  const work = f.work;
  for (let column = 0, n = p.size; column < n; column++) {
    setItem<T>(inverse, column, item<T>(pivot, int(order, column)));
    if (x) setItem<T>(work, column, item<T>(x, int(order, column)));
  }
  for (let column = 0, n = p.short, i = 0, target = p.targets; column < n; column++) {
    const own = safePivot<T>(item<T>(inverse, column), int(order, column), diagonal, floor, substitute);
    const scale = reciprocalOf<T, K>(own);
    const right = item<T>(work, column);
    setItem<T>(inverse, column, scale);
    if (isInteger<K>()) setItem<T>(pivot, int(order, column), own);
    for (const end = int(rowStart, column + 1); i < end; i++) {
      const entry = item<T>(lower, i);
      const scaled = product<T, K>(scale, entry);
      setItem<T>(lower, i, scaled);
      subtract<T>(inverse, int(rows, i), product<T, K>(scaled, entry));
      if (x) subtract<T>(work, int(rows, i), product<T, K>(scaled, right));
      for (let j = i + 1; j < end; j++, target += 4) subtract<T>(lower, load<i32>(target), product<T, K>(scaled, item<T>(lower, j)));
    }
  }
}

/** Copies x to `work` in the factor's order, and applies the short columns of L⁻¹. */
export function forwardShort<T, K>(f: CoreFactor, x: usize): void {
  const p = f.pattern;
  const work = f.work;
  for (let column = 0, n = p.size, order = p.order; column < n; column++) setItem<T>(work, column, item<T>(x, int(order, column)));
  for (let column = 0, n = p.short, at = 0, rows = p.rows, rowStart = p.rowStart, lower = f.lower; column < n; column++) {
    const value = item<T>(work, column);
    for (const end = int(rowStart, column + 1); at < end; at++) subtract<T>(work, int(rows, at), product<T, K>(value, item<T>(lower, at)));
  }
}

/** Solves for the short columns, once `work` holds the others' solution, and writes them to x. */
export function backwardShort<T, K>(f: CoreFactor, x: usize): void {
  const p = f.pattern;
  const order = p.order;
  const rowStart = p.rowStart;
  const rows = p.rows;
  const work = f.work;
  const lower = f.lower;
  const inverse = f.inverse;
  for (let column = p.short - 1; column >= 0; column--) {
    let value = product<T, K>(item<T>(inverse, column), item<T>(work, column));
    for (let at = int(rowStart, column + 1) - 1, stop = int(rowStart, column); at >= stop; at--) {
      value = minus<T>(value, product<T, K>(item<T>(lower, at), item<T>(work, int(rows, at))));
    }
    setItem<T>(work, column, value);
    setItem<T>(x, int(order, column), value);
  }
}

/**
 * Factors a core that has only short columns. Unless x is 0, it also leaves L⁻¹x in `work`, for solveShort to go on from.
 * The last three are as in pivot.ts.
 */
export function factorShort(f: CoreFactor, shifted: bool, x: usize, diagonal: usize, floor: f64, substitute: f64): void {
  if (shifted) eliminateShort<v128, Ordinary>(f, x, 0, 0, 0);
  else eliminateShort<f64, Ordinary>(f, 0, diagonal, floor, substitute);
}

/** x ← (LDLᵀ)⁻¹x. x: one number a row. Without `forward`, `work` holds L⁻¹x already. */
export function solveShort(f: CoreFactor, shifted: bool, x: usize, forward: bool): void {
  if (shifted) {
    if (forward) forwardShort<v128, Ordinary>(f, x);
    backwardShort<v128, Ordinary>(f, x);
  } else {
    forwardShort<f64, Ordinary>(f, x);
    backwardShort<f64, Ordinary>(f, x);
  }
}
