// The vector passes of conjugate residuals on Ly = f, for two systems side by side, or for one whose numbers are taken
// two at a time.
import { addReal, pair, real, setPair, splatReal } from '../basics/access';
import { add, complexProduct, lanes, mul, sub } from '../basics/arithmetic';

@unmanaged
export class ConjugateResiduals {
  /** The pairs in each vector. */
  count: i32;
  y: usize;
  r: usize;
  /** Lr */
  image: usize;
  p: usize;
  /** Lp */
  q: usize;
  /** (out) Two pairs: qᵀq and rᵀr, lane by lane. */
  sums: usize;
}

/** p ← r + βp and q ← image + βq, and then clears `image`. */
export function turnResiduals(s: ConjugateResiduals, firstBeta: f64, secondBeta: f64): void {
  const beta = lanes(firstBeta, secondBeta);
  let squares = f64x2.splat(0);
  for (let at = 0, count = s.count, image = s.image, q = s.q; at < count; at++) {
    const next = add(pair(image, at), mul(beta, pair(q, at)));
    setPair(q, at, next);
    setPair(image, at, f64x2.splat(0));
    squares = add(squares, mul(next, next));
  }
  setPair(s.sums, 0, squares);
  for (let at = 0, count = s.count, r = s.r, p = s.p; s.y && at < count; at++) {
    setPair(p, at, add(pair(r, at), mul(beta, pair(p, at))));
  }
}

/** r −= αq, and unless y is 0, y += αp. */
export function stepResiduals(s: ConjugateResiduals, firstAlpha: f64, secondAlpha: f64): void {
  const alpha = lanes(firstAlpha, secondAlpha);
  let squares = f64x2.splat(0);
  for (let at = 0, count = s.count, y = s.y, r = s.r, p = s.p, q = s.q; at < count; at++) {
    const next = sub(pair(r, at), mul(alpha, pair(q, at)));
    if (y) setPair(y, at, add(pair(y, at), mul(alpha, pair(p, at))));
    setPair(r, at, next);
    squares = add(squares, mul(next, next));
  }
  setPair(s.sums, 1, squares);
}

/**
 * One step on a shifted system, whose residual is ζ times one lane of r: p ← ζr + βp, and u += αp.
 * u, p: one complex number a pair of `s`; numbers: ζ, β and α, complex.
 */
export function stepShifted(s: ConjugateResiduals, lane: i32, u: usize, p: usize, numbers: usize): void {
  const zeta = pair(numbers, 0);
  const beta = pair(numbers, 1);
  const alpha = pair(numbers, 2);
  for (let at = 0, count = s.count, r = s.r; at < count; at++) {
    const next = add(mul(zeta, splatReal(r, 2 * at + lane)), complexProduct(beta, pair(p, at)));
    setPair(p, at, next);
    setPair(u, at, add(pair(u, at), complexProduct(alpha, next)));
  }
}

/** out[i] = (a[i], b[i]) */
export function zip(out: usize, a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i++) setPair(out, i, v128.shuffle<f64>(splatReal(a, i), splatReal(b, i), 0, 2));
}

/** out[i] += a·x[i]₀ + b·x[i]₁, for one pair of x a real of `out`. */
export function addLanes(out: usize, a: f64, b: f64, x: usize, count: i32): void {
  for (let i = 0; i < count; i++) addReal(out, i, a * real(x, 2 * i) + b * real(x, 2 * i + 1));
}
