// Chebyshev coefficients. A resolvent's are a geometric sequence in one complex number t; others come from cosine sums.
import { real, setPair, setReal, splatReal } from './access';
import { add, complexProduct, lanes, mul, second } from './arithmetic';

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
