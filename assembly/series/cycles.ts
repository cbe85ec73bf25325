// A stretch of `count` cycles of `period` steps, from the index `from` of each run.
import { addReal, float, real, setFloat, setReal } from '../basics/access';
import { dotFloats, floatAt, fused, Panel } from './panel';

/** out: count × count f64, the products of the cycles over all sensors and phases. */
export function multiplyCycles(p: Panel, x: usize, from: i32, count: i32, period: i32, out: usize): void {
  memory.fill(out, 0, <usize>(count * count) << 3);
  for (let row = 0; row < p.count; row++) {
    const run = floatAt(x, row * p.stride + from);
    for (let i = 0; i < count; i++)
      for (let j = 0; j <= i; j++) addReal(out, i * count + j, dotFloats(floatAt(run, i * period), floatAt(run, j * period), period));
  }
  for (let i = 0; i < count; i++) for (let j = 0; j < i; j++) setReal(out, j * count + i, real(out, i * count + j));
}

/** Each cycle of `out` becomes a weighted sum of those of x. weights: count × count f64. */
export function mixCycles(p: Panel, x: usize, from: i32, count: i32, period: i32, weights: usize, out: usize): void {
  for (let row = 0; row < p.count; row++) {
    const run = floatAt(x, row * p.stride + from);
    for (let i = 0; i < count; i++) {
      const to = floatAt(out, row * p.stride + from + i * period);
      let phase = 0;
      for (; phase + 4 <= period; phase += 4) {
        let sum = f32x4.splat(0);
        for (let j = 0; j < count; j++) sum = fused(sum, f32x4.splat(<f32>real(weights, i * count + j)), v128.load(floatAt(run, j * period + phase)));
        v128.store(floatAt(to, phase), sum);
      }
      for (; phase < period; phase++) {
        let sum: f64 = 0;
        for (let j = 0; j < count; j++) sum += real(weights, i * count + j) * float(run, j * period + phase);
        setFloat(to, phase, sum);
      }
    }
  }
}
