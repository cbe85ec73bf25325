// The block product behind the supernodal factor and its inverse. It keeps 4 rows of 32 bytes of the result in registers.
// T is the number and K its kind, as in arithmetic.ts.
import { item, setItem } from '../basics/access';
import { add, mul, product, swap } from '../basics/arithmetic';
import { WIDEST } from '../ordering/pattern';

/** The bytes of one row of a strip of results, and of the four. */
export const STRIP_ROW: usize = 16 * WIDEST;
export const STRIP: usize = 4 * STRIP_ROW;
export const TRIANGLE: usize = 128;

/** The work space of a factor: a strip, a small triangle, and a packed block of complex numbers. */
export function tileBytes(): i32 {
  return <i32>(STRIP + TRIANGLE) + 32 * WIDEST * WIDEST;
}

/** The numbers across a tile. */
export function across<T>(): i32 {
  return 32 / <i32>sizeof<T>();
}

/** The bytes that one column of a left factor takes of a packed right one. A complex number is packed as itself and i times itself. */
export function packedStep<T, K>(): usize {
  return isVector<T>() && !isInteger<K>() ? 64 : 32;
}

function left<K>(at: usize): v128 {
  return isInteger<K>() ? v128.load(at) : v128.load64_splat(at);
}

/**
 * out[r] = Σₖ a[r][k]·b[k] for four rows r, which are `stride` bytes apart in a and STRIP_ROW in out. A row of a takes
 * `length` bytes: reals, or pairs if K is lanewise. Each b[k] takes 32 bytes, and they are `step` apart.
 */
export function multiplyTile<K>(out: usize, a: usize, stride: usize, length: usize, b: usize, step: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  const twice = stride * 2;
  const thrice = stride * 3;
  for (let at = a, end = a + length, right = b; at < end; at += isInteger<K>() ? 16 : 8, right += step) {
    const low = v128.load(right);
    const high = v128.load(right, 16);
    let x = left<K>(at);
    s0 = add(s0, mul(x, low));
    s1 = add(s1, mul(x, high));
    x = left<K>(at + stride);
    s2 = add(s2, mul(x, low));
    s3 = add(s3, mul(x, high));
    x = left<K>(at + twice);
    s4 = add(s4, mul(x, low));
    s5 = add(s5, mul(x, high));
    x = left<K>(at + thrice);
    s6 = add(s6, mul(x, low));
    s7 = add(s7, mul(x, high));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, STRIP_ROW);
  v128.store(out, s3, STRIP_ROW + 16);
  v128.store(out, s4, 2 * STRIP_ROW);
  v128.store(out, s5, 2 * STRIP_ROW + 16);
  v128.store(out, s6, 3 * STRIP_ROW);
  v128.store(out, s7, 3 * STRIP_ROW + 16);
}

/**
 * Packs (LD)ᵀ for `count` rows of L, `stride` bytes apart, and their first `length` columns, a tile's width at a time.
 * d: one number a column.
 */
export function packRows<T, K>(packed: usize, rows: usize, stride: usize, count: i32, d: usize, length: i32): void {
  const step = packedStep<T, K>();
  for (let j = 0, row = rows; j < count; j++, row += stride) {
    let to = packed + <usize>(<u32>j / <u32>across<T>()) * step * <usize>length + sizeof<T>() * <usize>(j & (across<T>() - 1));
    for (let k = 0; k < length; k++, to += step) {
      const value = product<T, K>(item<T>(d, k), item<T>(row, k));
      setItem<T>(to, 0, value);
      if (isVector<T>() && !isInteger<K>()) v128.store(to, mul(swap(<v128>value), f64x2(-1, 1)), 32);
    }
  }
}
