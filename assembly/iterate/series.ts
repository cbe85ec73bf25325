// Chebyshev coefficients. A resolvent's are a geometric sequence in one complex number t; others come from cosine sums.
import { pair, real, setPair, setReal, splatReal } from '../basics/access';
import { add, complexProduct, firsts, lanes, mul, second, seconds, sub, swap } from '../basics/arithmetic';

/**
 * Σ′tᵏμₖ and Σ′k·tᵏμₖ over k < count, with term 0 halved, for the sequence μₖ = moments[3k + which].
 * out: 2 complex numbers.
 */
export function sumMoments(out: usize, moments: usize, which: i32, count: i32, tReal: f64, tImaginary: f64): void {
  const t = lanes(tReal, tImaginary);
  let sum = f64x2.splat(0);
  let weighted = sum;
  for (let k = count - 1; k >= 0; k--) {
    const moment = mul(splatReal(moments, 3 * k + which), lanes(k === 0 ? 0.5 : 1, 0));
    sum = add(complexProduct(t, sum), moment);
    weighted = add(complexProduct(t, weighted), mul(f64x2.splat(<f64>k), moment));
  }
  setPair(out, 0, sum);
  setPair(out, 1, weighted);
}

/** series[3k + which] = Im(c·tᵏ) for k < count, with term 0 halved. */
export function geometricSeries(
  series: usize, which: i32, count: i32, cReal: f64, cImaginary: f64, tReal: f64, tImaginary: f64,
): void {
  const t = lanes(tReal, tImaginary);
  let term = lanes(cReal, cImaginary);
  for (let k = 0; k < count; k++) {
    setReal(series, 3 * k + which, k === 0 ? 0.5 * second(term) : second(term));
    term = complexProduct(t, term);
  }
}

/**
 * out[j] = Σₖ x[k]·cos((2k + a)(2j + b)π/4n), for j, k < n and a, b each 0 or 1.
 * cosines: cos(iπ/4n) for i < 8n.
 */
export function cosineSums(out: usize, x: usize, n: i32, a: i32, b: i32, cosines: usize): void {
  for (let j = 0; j < n; j++) {
    let sum: f64 = 0;
    for (let k = 0, at = a * (2 * j + b); k < n; k++) {
      sum += real(x, k) * real(cosines, at);
      at += 2 * (2 * j + b);
      at -= select(8 * n, 0, at >= 8 * n);
    }
    setReal(out, j, sum);
  }
}

@unmanaged
export class FoldedRun {
  rowCount: i32;
  /** One f64 a row. Rows of measure 0 stay zero. */
  measure: usize;
  /** One pair a row each. */
  source: usize;
  u: usize;
  /** What the last step found: 3 pairs, x·x and y·x lane by lane, then (x₀·x₁, y₀·x₁). */
  sums: usize;
}

/**
 * One step of a Chebyshev recurrence on pairs whose operator is αx + βu, for a u that the caller has solved for:
 * y ← αx + βu − y + [[g, h], [h, q]]·source, and then u ← y.
 */
export function foldedStep(run: FoldedRun, x: usize, y: usize, alpha: f64, beta: f64, g: f64, h: f64, q: f64): void {
  const rowCount = run.rowCount;
  const measure = run.measure;
  const u = run.u;
  const sums = run.sums;
  const source = g !== 0 || h !== 0 || q !== 0 ? run.source : 0;
  const straight = lanes(g, q);
  let xx = f64x2.splat(0);
  let yx = xx;
  let crossed = xx;
  for (let row = 0; row < rowCount; row++) {
    const own = pair(x, row);
    let next = sub(add(mul(f64x2.splat(alpha), own), mul(f64x2.splat(beta), pair(u, row))), pair(y, row));
    if (source) next = add(next, add(mul(straight, pair(source, row)), mul(f64x2.splat(h), swap(pair(source, row)))));
    next = mul(next, splatReal(measure, row));
    setPair(y, row, next);
    setPair(u, row, next);
    xx = add(xx, mul(own, own));
    yx = add(yx, mul(next, own));
    crossed = add(crossed, mul(firsts(own, next), seconds(own, own)));
  }
  setPair(sums, 0, xx);
  setPair(sums, 1, yx);
  setPair(sums, 2, crossed);
}
