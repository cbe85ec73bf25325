// Passes over a block's cells alone: to turn rows of signals into it and back, and to measure each signal.
import { int, item, real, setFloat, setReal } from '../basics/access';
import { firsts, seconds } from '../basics/arithmetic';
import { Block, madd } from './block';

/** to[j][i] = from[i][j], for f64. An odd number of rows i or of columns j counts as one more. The pitches are in bytes. */
export function transpose(to: usize, toPitch: u32, from: usize, fromPitch: u32, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i += 2) {
    for (let at = from + fromPitch * i, end = at + 8 * <usize>columns, out = to + 8 * <usize>i; at < end; at += 16, out += 2 * toPitch) {
      const upper = v128.load(at);
      const lower = v128.load(at + fromPitch);
      v128.store(out, firsts(upper, lower));
      v128.store(out + toPitch, seconds(upper, lower));
    }
  }
}

/** Sums over few cells at a time, which stay in the cache, and keep single precision's digits. */
const BUNCH = 32;

function flush<T>(sums: usize, value: v128): void {
  const wide = sizeof<T>() === 8 ? value : f64x2.promote_low_f32x4(value);
  v128.store(sums, f64x2.add(v128.load(sums), wide));
  if (sizeof<T>() === 8) return;
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.promote_low_f32x4(v128.shuffle<f64>(value, value, 1, 1))), 16);
}

function squares<T>(b: Block, count: i32, sums: usize): void {
  const pitch = <usize>b.pitch;
  for (let begin = 0; begin < count; begin += BUNCH) {
    for (let k: usize = 0, bytes = <usize>(b.run * b.strips); k < bytes; k += 32) {
      let low = f64x2.splat(0);
      let high = low;
      for (let at = b.source + pitch * begin + k, end = at + pitch * min(BUNCH, count - begin); at < end; at += pitch) {
        low = madd<T>(low, v128.load(at), v128.load(at));
        high = madd<T>(high, v128.load(at, 16), v128.load(at, 16));
      }
      flush<T>(sums + (k * 8) / sizeof<T>(), low);
      flush<T>(sums + ((k + 16) * 8) / sizeof<T>(), high);
    }
  }
}

/** Adds the squares of the source's first `count` cells to `sums`, one f64 a signal. */
export function addSquares(b: Block, count: i32, sums: usize): void {
  if (b.single) squares<f32>(b, count, sums);
  else squares<f64>(b, count, sums);
}

/**
 * In single precision: adds each signal's products with four probes to `sums`, one row of f64 a probe. The source's `count`
 * cells are the spinor's `indices`, of which those from `limit` on are left out. probes: 4 f32 an index; spare: 4·BUNCH f32.
 */
export function addProducts(b: Block, count: i32, indices: usize, limit: i32, probes: usize, spare: usize, sums: usize): void {
  const pitch = <usize>b.pitch;
  const bytes = <usize>(b.run * b.strips);
  for (let begin = 0; begin < count; begin += BUNCH) {
    const length = min(BUNCH, count - begin);
    for (let i = 0; i < length; i++) {
      const index = int(indices, begin + i);
      v128.store(spare + 16 * i, v128.and(item<v128>(probes, index), i32x4.splat(-(<i32>(index < limit)))));
    }
    for (let k: usize = 0; k < bytes; k += 32) {
      let a0 = f32x4.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      for (let at = b.source + pitch * begin + k, probe = spare, end = spare + 16 * length; probe < end; at += pitch, probe += 16) {
        const low = v128.load(at);
        const high = v128.load(at, 16);
        a0 = madd<f32>(a0, low, v128.load32_splat(probe));
        a1 = madd<f32>(a1, high, v128.load32_splat(probe));
        b0 = madd<f32>(b0, low, v128.load32_splat(probe, 4));
        b1 = madd<f32>(b1, high, v128.load32_splat(probe, 4));
        c0 = madd<f32>(c0, low, v128.load32_splat(probe, 8));
        c1 = madd<f32>(c1, high, v128.load32_splat(probe, 8));
        d0 = madd<f32>(d0, low, v128.load32_splat(probe, 12));
        d1 = madd<f32>(d1, high, v128.load32_splat(probe, 12));
      }
      const to = sums + k * 2;
      flush<f32>(to, a0);
      flush<f32>(to + 32, a1);
      flush<f32>(to + bytes * 2, b0);
      flush<f32>(to + bytes * 2 + 32, b1);
      flush<f32>(to + bytes * 4, c0);
      flush<f32>(to + bytes * 4 + 32, c1);
      flush<f32>(to + bytes * 6, d0);
      flush<f32>(to + bytes * 6 + 32, d1);
    }
  }
}

/** block (out): for each of `count` cells, 4 f64 of white noise with variance 1, over the cell's metric unless that is 0. */
export function drawProbes(block: usize, count: i32, metric: usize): void {
  let state: u64 = 1;
  for (let at = 0; at < 4 * count; at++) {
    // Knuth's linear congruential generator, whose upper half is uniform.
    state = state * 6364136223846793005 + 1442695040888963407;
    const value = <f64>(<i32>(state >> 32)) * (sqrt<f64>(3) / 2147483648);
    setReal(block, at, metric ? value / real(metric, at >> 2) : value);
  }
}

/** out: the first of those four, times the metric. */
export function takeFirstProbe(out: usize, block: usize, count: i32, metric: usize): void {
  for (let cell = 0; cell < count; cell++) setReal(out, cell, real(block, 4 * cell) * (metric ? real(metric, cell) : 1));
}

/** Rounds `count` f64 to f32. */
export function narrow(out: usize, values: usize, count: i32): void {
  for (let at = 0; at < count; at++) setFloat(out, at, real(values, at));
}
