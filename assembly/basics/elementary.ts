// exp and log to about 10⁻¹⁵. The standard library's keep tables in static data, which the kernels may not hold.

/** 0 below −700. */
export function exp(x: f64): f64 {
  if (x < -700) return 0;
  const twos = nearest(min(x, 700) * (1 / Math.LN2));
  const r = min(x, 700) - twos * Math.LN2;
  const r2 = r * r;
  const even = 1 + r2 * (1.0 / 2 + r2 * (1.0 / 24 + r2 * (1.0 / 720 + r2 * (1.0 / 40320 + r2 * (1.0 / 3628800 + r2 * (1.0 / 479001600))))));
  const odd = 1 + r2 * (1.0 / 6 + r2 * (1.0 / 120 + r2 * (1.0 / 5040 + r2 * (1.0 / 362880 + r2 * (1.0 / 39916800)))));
  return (even + r * odd) * reinterpret<f64>((<i64>twos + 1023) << 52);
}

/** NaN unless x is positive and finite. */
export function log(x: f64): f64 {
  if (!(x > 0 && x < Infinity)) return NaN;
  // x = 2^twos·m with m in [√½, √2), and log m = 2·artanh t.
  const bits = reinterpret<i64>(x);
  const twos = (bits - 0x3fe6a09e667f3bcd) >> 52;
  const m = reinterpret<f64>(bits - (twos << 52));
  const t = (m - 1) / (m + 1);
  const s = t * t;
  const tail = 1.0 / 9 + s * (1.0 / 11 + s * (1.0 / 13 + s * (1.0 / 15 + s * (1.0 / 17))));
  return <f64>twos * Math.LN2 + 2 * t * (1 + s * (1.0 / 3 + s * (1.0 / 5 + s * (1.0 / 7 + s * tail))));
}
