// Power series in one complex number t. The Chebyshev coefficients of a resolvent are a geometric sequence.
import { setPair, setReal, splatReal } from './access';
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
