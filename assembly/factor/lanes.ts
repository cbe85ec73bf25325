// Projects and filters two signals at once, one in each lane, where every row is thin and the mass is fixed.
// One forward and one backward pass solve both K·potential = p and (K − z²M)u = zMa + p.
//
// x and r hold 48 bytes a row: the pairs potential, Re u and Im u, and the residuals of their equations.
// The factors are as in thin-factor.ts, and the matrix as in matrix.ts.
import { fetchItem, int, pair, real, rowAhead, setPair, setReal, splatReal } from '../basics/access';
import { add, first, lanes, mul, second, sub } from '../basics/arithmetic';

const RE = 16;
const IM = 32;

function recordOf(array: usize, row: i32): usize {
  return array + 48 * <usize>row;
}

function both(one: usize, other: usize, row: i32): v128 {
  return v128.load64_lane(other + ((<usize>row) << 3), v128.load64_zero(one + ((<usize>row) << 3)), 1);
}

function put(record: usize, potential: v128, re: v128, im: v128): void {
  v128.store(record, potential);
  v128.store(record, re, RE);
  v128.store(record, im, IM);
}

/** record −= (L·potential, L′·u) for the entry e of both factors. */
function subtractEntry(record: usize, realEntry: usize, entry: usize, e: i32, potential: v128, re: v128, im: v128): void {
  const lRe = splatReal(entry, 2 * e);
  const lIm = splatReal(entry, 2 * e + 1);
  inline.always(put(
    record,
    sub(v128.load(record), mul(splatReal(realEntry, e), potential)),
    sub(v128.load(record, RE), sub(mul(lRe, re), mul(lIm, im))),
    sub(v128.load(record, IM), add(mul(lRe, im), mul(lIm, re))),
  ));
}

/** Writes the right-hand sides to x. a0, p0, a1, p1: one f64 a row, for lane 0 and lane 1. */
export function laneSource(
  x: usize, a0: usize, p0: usize, a1: usize, p1: usize, mass: f64, width: f64, measure: usize, rowCount: i32,
): void {
  for (let row = 0; row < rowCount; row++) {
    const a = mul(inline.always(both(a0, a1, row)), splatReal(measure, row));
    const p = inline.always(both(p0, p1, row));
    inline.always(put(recordOf(x, row), p, add(mul(f64x2.splat(mass), a), p), mul(f64x2.splat(width), a)));
  }
}

/** x ← D⁻¹L⁻¹x */
export function laneForward(
  x: usize, realEntry: usize, realPivot: usize, entry: usize, pivot: usize, rowCount: i32, start: usize, edges: usize,
): void {
  for (let row = 0, e = 0; row < rowCount; row++) {
    fetchItem<v128>(x, 3 * rowAhead(row, rowCount));
    const own = recordOf(x, row);
    const potential = v128.load(own);
    const re = v128.load(own, RE);
    const im = v128.load(own, IM);
    const dRe = splatReal(pivot, 2 * row);
    const dIm = splatReal(pivot, 2 * row + 1);
    inline.always(put(own, mul(splatReal(realPivot, row), potential), sub(mul(dRe, re), mul(dIm, im)), add(mul(dRe, im), mul(dIm, re))));
    for (const end = int(start, row + 1); e < end; e++) {
      inline.always(subtractEntry(recordOf(x, int(edges, 2 * e + 1)), realEntry, entry, e, potential, re, im));
    }
  }
}

/** x ← L⁻ᵀx, and r = −(K − diag(ground))x, with differences taken first as in addEdgeProduct. */
export function laneBackward(
  x: usize, r: usize, realEntry: usize, entry: usize, rowCount: i32, start: usize, edges: usize, value: usize,
): void {
  for (let row = rowCount - 1; row >= 0; row--) {
    const own = recordOf(x, row);
    const begin = int(start, row);
    const end = int(start, row + 1);
    for (let e = begin; e < end; e++) {
      const parent = recordOf(x, int(edges, 2 * e + 1));
      inline.always(subtractEntry(own, realEntry, entry, e, v128.load(parent), v128.load(parent, RE), v128.load(parent, IM)));
    }
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    for (let e = begin; e < end; e++) {
      const parent = recordOf(x, int(edges, 2 * e + 1));
      const sum = parent + (r - x);
      const weight = splatReal(value, e);
      const sign = v128.and(weight, f64x2.splat(-0.0));
      const f0 = mul(weight, add(v128.load(parent), v128.xor(sign, v128.load(own))));
      const f1 = mul(weight, add(v128.load(parent, RE), v128.xor(sign, v128.load(own, RE))));
      const f2 = mul(weight, add(v128.load(parent, IM), v128.xor(sign, v128.load(own, IM))));
      s0 = sub(s0, f0);
      s1 = sub(s1, f1);
      s2 = sub(s2, f2);
      inline.always(put(
        sum, sub(v128.load(sum), v128.xor(sign, f0)), sub(v128.load(sum, RE), v128.xor(sign, f1)), sub(v128.load(sum, IM), v128.xor(sign, f2)),
      ));
    }
    inline.always(put(recordOf(r, row), s0, s1, s2));
  }
}

function setBoth(one: usize, other: usize, row: i32, value: v128): void {
  setReal(one, row, first(value));
  setReal(other, row, second(value));
}

/**
 * Overwrites each (a, p) with the filtered signal as resolventFilter writes it. out: 3 pairs, the squares of the
 * projected signal's norm, of the projection's error and of the residual as resolventResidual measures it.
 */
export function laneFinish(
  out: usize, x: usize, r: usize, a0: usize, p0: usize, a1: usize, p1: usize, mass: f64, width: f64, drop: f64,
  realEntry: usize, realPivot: usize, rowCount: i32, start: usize, edges: usize, ground: usize, measure: usize,
): void {
  const size = mass * mass + width * width;
  const m = f64x2.splat(mass);
  const w = f64x2.splat(width);
  const squareRe = f64x2.splat(mass * mass - width * width);
  const squareIm = f64x2.splat(2 * mass * width);
  const onRe = f64x2.splat((-width * width) / size);
  const onIm = f64x2.splat((mass * width) / size);
  const atZero = f64x2.splat((width * width) / size - drop);
  const onRows = 1 / size;
  let norm = f64x2.splat(0);
  let error = norm;
  let residual = norm;
  for (let row = 0, e = 0; row < rowCount; row++) {
    fetchItem<v128>(r, 3 * rowAhead(row, rowCount));
    const own = recordOf(x, row);
    const rest = recordOf(r, row);
    const potential = v128.load(own);
    const re = v128.load(own, RE);
    const im = v128.load(own, IM);
    const a = inline.always(both(a0, a1, row));
    const p = inline.always(both(p0, p1, row));
    const g = splatReal(ground, row);
    const weight = splatReal(measure, row);
    const rRe = add(add(v128.load(rest, RE), sub(p, mul(g, re))), mul(weight, add(mul(m, a), sub(mul(squareRe, re), mul(squareIm, im)))));
    const rIm = add(sub(v128.load(rest, IM), mul(g, im)), mul(weight, add(mul(w, a), add(mul(squareRe, im), mul(squareIm, re)))));
    residual = add(residual, mul(f64x2.splat(real(measure, row) === 0 ? 4 : onRows), add(mul(rRe, rRe), mul(rIm, rIm))));
    // The squared error is rᵀK⁻¹r, which a forward pass alone gives.
    const y = add(v128.load(rest), sub(p, mul(g, potential)));
    error = add(error, mul(f64x2.abs(splatReal(realPivot, row)), mul(y, y)));
    for (const end = int(start, row + 1); e < end; e++) {
      const parent = 3 * int(edges, 2 * e + 1);
      setPair(r, parent, sub(pair(r, parent), mul(splatReal(realEntry, e), y)));
    }
    norm = add(norm, add(mul(weight, mul(a, a)), mul(p, potential)));
    inline.always(setBoth(a0, a1, row, sub(mul(w, im), mul(lanes(drop, drop), a))));
    inline.always(setBoth(p0, p1, row, add(add(mul(onRe, re), mul(onIm, im)), mul(atZero, potential))));
  }
  setPair(out, 0, norm);
  setPair(out, 1, error);
  setPair(out, 2, residual);
}
