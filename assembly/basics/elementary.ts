// exp, log, cos and sin to about 10⁻¹⁵. The standard library's keep tables in static data, which the kernels may not hold.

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

/** (cos x, sin x), for x of moderate size. */
export function turned(x: f64): v128 {
  const halves = nearest(x * (1 / Math.PI));
  const r = x - halves * Math.PI;
  const squares = f64x2.splat(-r * r);
  const one = f64x2.splat(1);
  let sum = one;
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 306, 1.0 / 342)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 240, 1.0 / 272)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 182, 1.0 / 210)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 132, 1.0 / 156)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 90, 1.0 / 110)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 56, 1.0 / 72)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 30, 1.0 / 42)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 12, 1.0 / 20)));
  sum = f64x2.add(one, f64x2.mul(f64x2.mul(sum, squares), f64x2(1.0 / 2, 1.0 / 6)));
  const sign: f64 = <i64>halves & 1 ? -1 : 1;
  return f64x2.mul(sum, f64x2(sign, sign * r));
}

/** 32 bits that look random, and depend only on the two numbers. */
export function hashOf(key: i32, seed: i32): u32 {
  let bits = <u32>key + <u32>seed * 0x9e3779b9;
  bits = (bits ^ (bits >> 16)) * 0x7feb352d;
  return (bits ^ (bits >> 15)) * 0x846ca68b;
}
