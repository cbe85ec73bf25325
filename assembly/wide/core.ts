// Solves the core with both factors, which share a pattern, for the kept rows of one strip.
import { int, real } from '../basics/access';
import { entryOr, panelStart } from '../ordering/pattern';
import { Block, madd, msub, mul, splat } from './block';
import { keptOf } from './passes';
import { Schedule } from './schedule';

/**
 * to −= Σₖ L[first + k·step]·x[k] for k below `count`, where x[k] is the slot rows[k] after x, or without rows the k-th.
 * It takes 32 bytes of signals at a time, whose sums fill six registers.
 */
function subtractProducts<T>(s: Schedule, to: usize, first: i32, step: i32, count: i32, x: usize, rows: usize, slot: usize): void {
  const lower = s.realCore.lower;
  const shifted = s.shiftedCore.lower;
  for (let j: usize = 0; count > 0 && j < slot; j += 96) {
    let q0 = v128.load(to + j);
    let re0 = v128.load(to + j, 16);
    let im0 = v128.load(to + j, 32);
    let q1 = v128.load(to + j, 48);
    let re1 = v128.load(to + j, 64);
    let im1 = v128.load(to + j, 80);
    let k = 0;
    let entry = first;
    const origin = x + j;
    do {
      const from = origin + slot * <usize>entryOr(rows, k);
      const l = splat<T>(real(lower, entry));
      const lRe = splat<T>(load<f64>(shifted + 16 * <usize>entry));
      const lIm = splat<T>(load<f64>(shifted + 16 * <usize>entry, 8));
      q0 = msub<T>(q0, l, v128.load(from));
      re0 = v128.sub<T>(re0, msub<T>(mul<T>(lRe, v128.load(from, 16)), lIm, v128.load(from, 32)));
      im0 = v128.sub<T>(im0, madd<T>(mul<T>(lRe, v128.load(from, 32)), lIm, v128.load(from, 16)));
      q1 = msub<T>(q1, l, v128.load(from, 48));
      re1 = v128.sub<T>(re1, msub<T>(mul<T>(lRe, v128.load(from, 64)), lIm, v128.load(from, 80)));
      im1 = v128.sub<T>(im1, madd<T>(mul<T>(lRe, v128.load(from, 80)), lIm, v128.load(from, 64)));
      k++;
      entry += step;
    } while (k < count);
    v128.store(to + j, q0);
    v128.store(to + j, re0, 16);
    v128.store(to + j, im0, 32);
    v128.store(to + j, q1, 48);
    v128.store(to + j, re1, 64);
    v128.store(to + j, im1, 80);
  }
}

function divide<T>(s: Schedule, column: i32, own: usize, slot: usize): void {
  const d = splat<T>(real(s.realCore.inverse, column));
  const dRe = splat<T>(real(s.shiftedCore.inverse, 2 * column));
  const dIm = splat<T>(real(s.shiftedCore.inverse, 2 * column + 1));
  for (let at = own; at < own + slot; at += 48) {
    const re = v128.load(at, 16);
    const im = v128.load(at, 32);
    v128.store(at, mul<T>(d, v128.load(at)));
    v128.store(at, msub<T>(mul<T>(dRe, re), dIm, im), 16);
    v128.store(at, madd<T>(mul<T>(dRe, im), dIm, re), 32);
  }
}

function solve<T>(s: Schedule, x: usize, slot: usize, begin: i32, budget: f64): i32 {
  const p = s.realCore.pattern;
  let step = begin;
  for (let work: f64 = 0; step < 2 * p.nodes && work < budget; step++) {
    const node = min(step, 2 * p.nodes - 1 - step);
    const first = entryOr(p.first, node);
    const width = entryOr(p.first, node + 1) - first;
    const panel = panelStart(p, node);
    const rows = p.rows + 4 * <usize>int(p.rowStart, node);
    const count = int(p.rowStart, node + 1) - int(p.rowStart, node);
    const own = x + slot * <usize>first;
    for (let i = 1; step === node && i < width + count; i++) {
      const row = i < width ? first + i : int(rows, i - width);
      subtractProducts<T>(s, x + slot * <usize>row, panel + i * width, 1, min(i, width), own, 0, slot);
    }
    for (let j = width - 1; step > node && j >= 0; j--) {
      const to = own + slot * <usize>j;
      divide<T>(s, first + j, to, slot);
      subtractProducts<T>(s, to, panel + width * width + j, width, count, x, rows, slot);
      subtractProducts<T>(s, to, panel + (j + 1) * width + j, width, width - 1 - j, to + slot, 0, slot);
    }
    work += <f64>width * <f64>(width + count) * <f64>slot;
  }
  return step;
}

/** Goes down the nodes and up again, from step `begin` until about `budget` is spent. Returns the next of the 2·nodes steps. */
export function solveStrip(s: Schedule, b: Block, strip: i32, begin: i32, budget: f64): i32 {
  const x = keptOf(s, b, strip);
  return b.single ? solve<f32>(s, x, 3 * b.run, begin, budget) : solve<f64>(s, x, 3 * b.run, begin, budget);
}
