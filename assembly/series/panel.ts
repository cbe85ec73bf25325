// A panel holds one run of f32 a sensor, with time as the contiguous axis. Zeros lie before and after each run, so that a lag needs
// no branch. A row of the model is a sum of terms, each a weight times another run at some lag, and holds at every time.
import { float, int, setFloat } from '../basics/access';
import { hashOf } from '../basics/elementary';

@unmanaged
export class Panel {
  /** The number of sensors, and the floats from one's run to the next's. */
  count: i32;
  stride: i32;
  /** The indices in each run that are worked on. Their number is a multiple of 16. */
  begin: i32;
  end: i32;
}

@unmanaged
export class Terms {
  /** count + 1 i32: where each row's terms begin. */
  start: usize;
  /** One i32 and one f32 a term: the index that it reads for the index 0 of its row, and its weight. */
  offset: usize;
  weight: usize;
}

export function floatAt(array: usize, i: i32): usize {
  return array + ((<usize>i) << 2);
}

export function sumLanes(x: v128): f64 {
  return <f64>f32x4.extract_lane(x, 0) + <f64>f32x4.extract_lane(x, 1) + <f64>f32x4.extract_lane(x, 2) + <f64>f32x4.extract_lane(x, 3);
}

/** sum + a·b */
export function fused(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** out = factor·(terms applied to x), entry by entry. Sixteen times whose factors are all 0 cost nothing. */
export function applyTerms(p: Panel, terms: Terms, x: usize, factor: usize, out: usize): void {
  const offsets = terms.offset;
  const weights = terms.weight;
  for (let row = 0; row < p.count; row++) {
    const first = int(terms.start, row);
    const last = int(terms.start, row + 1);
    for (let t = p.begin; t < p.end; t += 16) {
      const own = floatAt(factor, row * p.stride + t);
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      if (v128.any_true(v128.or(v128.or(v128.load(own), v128.load(own, 16)), v128.or(v128.load(own, 32), v128.load(own, 48))))) {
        const now = floatAt(x, t);
        for (let term = first; term < last; term++) {
          const from = floatAt(now, int(offsets, term));
          const weight = v128.load32_splat(floatAt(weights, term));
          a = fused(a, weight, v128.load(from));
          b = fused(b, weight, v128.load(from, 16));
          c = fused(c, weight, v128.load(from, 32));
          d = fused(d, weight, v128.load(from, 48));
        }
      }
      const to = floatAt(out, row * p.stride + t);
      v128.store(to, f32x4.mul(a, v128.load(own)));
      v128.store(to, f32x4.mul(b, v128.load(own, 16)), 16);
      v128.store(to, f32x4.mul(c, v128.load(own, 32)), 32);
      v128.store(to, f32x4.mul(d, v128.load(own, 48)), 48);
    }
  }
}

/** out = a·x + b·y·z over a whole array of `count` floats, which is a multiple of 4. z: 0 stands for ones. */
export function mixFloats(out: usize, a: f32, x: usize, b: f32, y: usize, z: usize, count: i32): void {
  const left = f32x4.splat(a);
  const right = f32x4.splat(b);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const factor = z ? f32x4.mul(right, v128.load(z + at)) : right;
    v128.store(out + at, fused(f32x4.mul(left, v128.load(x + at)), factor, v128.load(y + at)));
  }
}

/** x ← 1/x where x is positive. */
export function invertFloats(x: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const value = v128.load(x + at);
    v128.store(x + at, v128.and(f32x4.div(f32x4.splat(1), value), f32x4.gt(value, f32x4.splat(0))));
  }
}

/** Σx·y over `count` floats. Sums of a few hundred are gathered in f64. */
export function dotFloats(x: usize, y: usize, count: i32): f64 {
  let total: f64 = 0;
  let i = 0;
  while (i + 4 <= count) {
    let sum = f32x4.splat(0);
    for (const stop = min(count - 3, i + 512); i < stop; i += 4) sum = fused(sum, v128.load(floatAt(x, i)), v128.load(floatAt(y, i)));
    total += sumLanes(sum);
  }
  for (; i < count; i++) total += float(x, i) * float(y, i);
  return total;
}

/** The arrays of a run of conjugate gradients, of `count` floats each. */
@unmanaged
export class Descent {
  count: i32;
  x: usize;
  direction: usize;
  image: usize;
  residual: usize;
  /** The preconditioner. */
  inverse: usize;
}

/** Moves x by `length` along the direction, and the residual r against the image. Returns Σ inverse·r². */
export function descend(d: Descent, length: f32): f64 {
  const step = f32x4.splat(length);
  let total: f64 = 0;
  for (let at: usize = 0, end = (<usize>d.count) << 2; at < end; ) {
    let sum = f32x4.splat(0);
    for (const stop = min(end, at + 2048); at < stop; at += 16) {
      const residual = f32x4.sub(v128.load(d.residual + at), f32x4.mul(step, v128.load(d.image + at)));
      v128.store(d.x + at, fused(v128.load(d.x + at), step, v128.load(d.direction + at)));
      v128.store(d.residual + at, residual);
      sum = fused(sum, residual, f32x4.mul(residual, v128.load(d.inverse + at)));
    }
    total += sumLanes(sum);
  }
  return total;
}

/** out = ±√precision with seeded signs, over `count` floats. */
export function drawSigns(out: usize, precision: usize, seed: i32, count: i32): void {
  const sign = i32x4.splat(<i32>0x80000000);
  for (let i = 0; i < count; i += 4) {
    const bits = i32x4.mul(i32x4.splat(hashOf(i, seed)), i32x4(1, 2, 4, 8));
    v128.store(floatAt(out, i), v128.xor(f32x4.sqrt(v128.load(floatAt(precision, i))), v128.and(bits, sign)));
  }
}

/** Fills each run's gaps by straight lines between its readings, and by the nearest one beyond them. gaps: 1 or 0. */
export function interpolateGaps(p: Panel, x: usize, gaps: usize): void {
  for (let row = 0; row < p.count; row++) {
    const begin = row * p.stride + p.begin;
    const end = row * p.stride + p.end;
    for (let last = begin - 1, t = begin; t <= end; t++) {
      if (t < end && float(gaps, t) > 0) continue;
      const after = t < end ? float(x, t) : last < begin ? 0 : float(x, last);
      const before = last < begin ? after : float(x, last);
      for (let gap = last + 1; gap < t; gap++) setFloat(x, gap, before + ((after - before) * <f64>(gap - last)) / <f64>(t - last));
      last = t;
    }
  }
}

/**
 * Makes each row's precision at each time follow its recent and coming residuals, which have the mean square 1:
 *   (freedom + Σ kᵢ) / (freedom + Σ kᵢrᵢ²), with kᵢ = decay^|lag|. This is the expected precision under Student's t.
 */
export function followResiduals(p: Panel, residuals: usize, freedom: f64, decay: f64, out: usize): void {
  const count = (1 + decay) / (1 - decay);
  for (let row = 0; row < p.count; row++) {
    const begin = row * p.stride + p.begin;
    const end = row * p.stride + p.end;
    let sum = 1 / (1 - decay);
    for (let t = begin; t < end; t++) {
      sum = decay * sum + float(residuals, t) * float(residuals, t);
      setFloat(out, t, sum);
    }
    sum = decay / (1 - decay);
    for (let t = end - 1; t >= begin; t--) {
      setFloat(out, t, (freedom + count) / (freedom + float(out, t) + sum));
      sum = decay * (sum + float(residuals, t) * float(residuals, t));
    }
  }
}
