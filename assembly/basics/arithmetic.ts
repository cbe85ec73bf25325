// Arithmetic on f64x2, and generic forms that let one loop serve reals, pairs of reals and complex numbers.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

export function first(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function second(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

export function total(a: v128): f64 {
  return first(a) + second(a);
}

export function swap(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The product of two complex numbers, each (real, imaginary). Put first the one that a loop holds fixed. */
export function complexProduct(a: v128, b: v128): v128 {
  const imaginary = seconds(f64x2.neg(a), a);
  return add(mul(firsts(a, a), b), mul(imaginary, swap(b)));
}

function complexInverse(a: v128): v128 {
  const square = mul(a, a);
  return f64x2.div(v128.shuffle<f64>(a, f64x2.neg(a), 0, 3), add(square, swap(square)));
}

export function reciprocal<T>(a: T): T {
  if (isVector<T>()) return <T>complexInverse(<v128>a);
  else return <T>(1 / <f64>a);
}

export function plus<T>(a: T, b: T): T {
  if (isVector<T>()) return <T>add(<v128>a, <v128>b);
  else return <T>(<f64>a + <f64>b);
}

export function minus<T>(a: T, b: T): T {
  if (isVector<T>()) return <T>sub(<v128>a, <v128>b);
  else return <T>(<f64>a - <f64>b);
}

/** A coefficient times a value. A v128 coefficient is complex; an f64 scales one real or both lanes. */
export function times<C, V>(coefficient: C, value: V): V {
  if (isVector<C>()) return <V>complexProduct(<v128>coefficient, <v128>value);
  else if (isVector<V>()) return <V>mul(f64x2.splat(<f64>coefficient), <v128>value);
  else return <V>(<f64>coefficient * <f64>value);
}

/** The kinds of number, as tags for generic code: an ordinary f64x2 is complex, and a lanewise one is two reals. */
export type Ordinary = f32;
export type Lanewise = i32;

export function product<T, K>(a: T, b: T): T {
  if (isInteger<K>()) return <T>mul(<v128>a, <v128>b);
  else return times<T, T>(a, b);
}

export function reciprocalOf<T, K>(a: T): T {
  if (isInteger<K>()) return <T>f64x2.div(f64x2.splat(1), <v128>a);
  else return reciprocal<T>(a);
}
