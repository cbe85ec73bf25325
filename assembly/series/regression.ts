// Ridge regression of one sensor on runs of a panel, with penalties that the evidence sets (MacKay, 1992).
import { addReal, float, int, real, setFloat, setReal } from '../basics/access';
import { combine, dot } from '../basics/vector';
import { dotFloats, floatAt, fused, Panel, sumLanes, Terms } from './panel';

@unmanaged
export class Regression {
  /** Panels: the values, and the weight of each as a target. */
  values: usize;
  weights: usize;
  /** One f64 a sensor: its number of readings, and its shared penalty, which is kept from fit to fit. */
  counts: usize;
  penalties: usize;
  /** f64: the least variance, the least penalty, and how many features' worth of pull each penalty has towards the shared one. */
  settings: usize;
  /** Work space for n terms: (n + 3)·256 f32, and (2n + 9)·(n + 3) f64. */
  block: usize;
  work: usize;
}

const BLOCK = 256;

function rowOf(matrix: usize, n: i32, i: i32): usize {
  return matrix + ((<usize>(i * n)) << 3);
}

/** Inverts a positive definite matrix of n × n f64 in place, by Gauss–Jordan elimination. Returns false if rounding ruined a pivot. */
export function invertMatrix(n: i32, a: usize): bool {
  for (let k = 0; k < n; k++) {
    const pivot = rowOf(a, n, k);
    const inverse = 1 / real(pivot, k);
    if (!(inverse > 0 && inverse < Infinity)) return false;
    setReal(pivot, k, 1);
    combine(pivot, inverse, pivot, 0, pivot, 0, n);
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const row = rowOf(a, n, i);
      const ratio = f64x2.splat(real(row, k));
      setReal(row, k, 0);
      let at: usize = 0;
      for (; at + 8 < (<usize>n) << 3; at += 16) v128.store(row + at, f64x2.sub(v128.load(row + at), f64x2.mul(ratio, v128.load(pivot + at))));
      if (n & 1) addReal(row, n - 1, -f64x2.extract_lane(ratio, 0) * real(pivot, n - 1));
    }
  }
  return true;
}

/** Adds the products of the first n runs of `block` to the lower triangle of `gram`, whose rows are n + 3 long. */
function addProducts(block: usize, n: i32, length: i32, gram: usize): void {
  for (let i = 0; i < n; i += 2) {
    for (let j = 0; j <= min(i + 1, n - 1); j += 4) {
      let a0 = f32x4.splat(0);
      let a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
      for (let t = 0; t < length; t += 4) {
        const x = v128.load(floatAt(block, i * BLOCK + t));
        const y = v128.load(floatAt(block, i * BLOCK + t), 4 * BLOCK);
        const others = floatAt(block, j * BLOCK + t);
        let z = v128.load(others);
        a0 = fused(a0, x, z);
        b0 = fused(b0, y, z);
        z = v128.load(others, 4 * BLOCK);
        a1 = fused(a1, x, z);
        b1 = fused(b1, y, z);
        z = v128.load(others, 8 * BLOCK);
        a2 = fused(a2, x, z);
        b2 = fused(b2, y, z);
        z = v128.load(others, 12 * BLOCK);
        a3 = fused(a3, x, z);
        b3 = fused(b3, y, z);
      }
      addFour(rowOf(gram, n + 3, i), j, a0, a1, a2, a3);
      addFour(rowOf(gram, n + 3, i + 1), j, b0, b1, b2, b3);
    }
  }
}

function addFour(row: usize, j: i32, a: v128, b: v128, c: v128, d: v128): void {
  addReal(row, j, sumLanes(a));
  addReal(row, j + 1, sumLanes(b));
  addReal(row, j + 2, sumLanes(c));
  addReal(row, j + 3, sumLanes(d));
}

/** The weighted products of a row's n terms, of which the first is its own value. */
function writeGram(p: Panel, r: Regression, row: i32, offsets: usize, n: i32, gram: usize): void {
  memory.fill(gram, 0, <usize>((n + 3) * (n + 3)) << 3);
  const roots = floatAt(r.block, (n + 2) * BLOCK);
  for (let from = p.begin; from < p.end; from += BLOCK) {
    const length = min(BLOCK, p.end - from);
    const weights = floatAt(r.weights, row * p.stride + from);
    for (let t = 0; t < length; t += 4) v128.store(floatAt(roots, t), f32x4.sqrt(v128.load(floatAt(weights, t))));
    for (let i = 0; i < n; i++) {
      const source = floatAt(r.values, int(offsets, i) + from);
      for (let t = 0; t < length; t += 4)
        v128.store(floatAt(r.block, i * BLOCK + t), f32x4.mul(v128.load(floatAt(roots, t)), v128.load(floatAt(source, t))));
    }
    addProducts(r.block, n, length, gram);
  }
}

/**
 * Writes the weights of the rows [begin, end), whose first term is the sensor's own value, so that each row's residual on new
 * data has the variance 1. Each feature has a penalty of its own, drawn towards one that they share. `steps` updates them.
 */
export function regressRows(p: Panel, r: Regression, terms: Terms, begin: i32, end: i32, steps: i32): void {
  const leastPenalty = real(r.settings, 1);
  const pull = real(r.settings, 2);
  for (let row = begin; row < end; row++) {
    const first = int(terms.start, row);
    const n = int(terms.start, row + 1) - first - 1;
    const gram = r.work;
    const inverse = rowOf(gram, n + 4, n + 4);
    const cross = rowOf(inverse, n, n);
    const sizes = rowOf(cross, n, 1);
    const penalties = rowOf(cross, n, 2);
    const weights = rowOf(cross, n, 3);
    writeGram(p, r, row, floatAt(terms.offset, first), n + 1, gram);
    const total = real(gram, 0);
    const count = max<f64>(1, real(r.counts, row));
    let shared = real(r.penalties, row);
    for (let i = 0; i < n; i++) {
      setReal(sizes, i, 1 / sqrt<f64>(real(rowOf(gram, n + 4, i + 1), i + 1) + 1e-3 * total + 1e-30));
      setReal(cross, i, real(rowOf(gram, n + 4, i + 1), 0) * real(sizes, i));
      setReal(penalties, i, shared);
    }
    let variance: f64 = 0;
    for (let step = 0; step <= steps; step++) {
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++) {
          const entry = real(rowOf(gram, n + 4, i + 1), j + 1) * real(sizes, i) * real(sizes, j);
          setReal(inverse, i * n + j, entry);
          setReal(inverse, j * n + i, entry);
        }
        addReal(inverse, i * n + i, real(penalties, i));
      }
      if (!invertMatrix(n, inverse)) {
        for (let i = 0; i < n; i++) setReal(penalties, i, 10 * real(penalties, i));
        if (++step > 0 && real(penalties, 0) < 1e6) step -= 2;
        continue;
      }
      let squares = total;
      let used: f64 = 0;
      for (let i = 0; i < n; i++) {
        const weight = dot(rowOf(inverse, n, i), cross, 0, n);
        setReal(weights, i, weight);
        squares -= weight * (real(cross, i) + real(penalties, i) * weight);
        used += 1 - real(penalties, i) * real(inverse, i * n + i);
      }
      // One imagined reading with the sensor's whole variance keeps a short history from fitting itself exactly.
      const left = max<f64>(0.5, count - used);
      const own = (max<f64>(0, squares) + total / (count * left * left)) / left + real(r.settings, 0);
      variance = own * (count / left);
      const mean = dot(weights, weights, 0, n) / own + 1e-9;
      shared = max(leastPenalty, min<f64>(1e3, used / mean));
      for (let i = 0; i < n; i++) {
        const share = 1 - real(penalties, i) * real(inverse, i * n + i);
        const size = (real(weights, i) * real(weights, i)) / own;
        setReal(penalties, i, max(leastPenalty, (share + pull) / (size + pull / shared)));
      }
    }
    setReal(r.penalties, row, shared);
    const scale = 1 / sqrt<f64>(variance);
    setFloat(terms.weight, first, scale);
    for (let i = 0; i < n; i++) setFloat(terms.weight, first + 1 + i, -scale * real(weights, i) * real(sizes, i));
  }
}

/**
 * For each sensor and each of its `width` candidates (i32, −1 for none): the size of their correlation, plus that of their changes'.
 * out: one f32 a candidate. work: one f64 a sensor.
 */
export function correlate(p: Panel, x: usize, changes: usize, candidates: usize, width: i32, out: usize, work: usize): void {
  const length = p.end - p.begin;
  memory.fill(out, 0, <usize>(p.count * width) << 2);
  for (let side = 0; side < 2; side++) {
    const runs = floatAt(side ? changes : x, p.begin);
    for (let row = 0; row < p.count; row++)
      setReal(work, row, 1 / sqrt<f64>(dotFloats(floatAt(runs, row * p.stride), floatAt(runs, row * p.stride), length) + 1e-9));
    for (let at = 0; at < p.count * width; at++) {
      const row = at / width;
      const other = int(candidates, at);
      if (other < 0) continue;
      const product = dotFloats(floatAt(runs, row * p.stride), floatAt(runs, other * p.stride), length);
      setFloat(out, at, float(out, at) + abs(product) * real(work, row) * real(work, other));
    }
  }
}
