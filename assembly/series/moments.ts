// Sums over the rounds of a fit. With Q the rows' precision matrix, a reading with noise of the variance σ² becomes y − σ²·Qy
// (Tweedie's formula), and a gap has the variance 1/Qᵢᵢ, plus that of its mean given all other values.
import { floatAt, fused, Panel } from './panel';

/** Panels, but for `noise`. */
@unmanaged
export class Round {
  mean: usize;
  gaps: usize;
  /** A draw's distance from the mean, and Q times that. */
  error: usize;
  errorImage: usize;
  /** Q times the mean, and Q's diagonal. */
  gradient: usize;
  diagonal: usize;
  /** One f32 a sensor: σ². */
  noise: usize;
  /** (added to) The estimate, its square and its variance. */
  sums: usize;
  squares: usize;
  variances: usize;
}

export function addRound(p: Panel, r: Round): void {
  for (let row = 0; row < p.count; row++) {
    const noise = v128.load32_splat(floatAt(r.noise, row));
    for (let t = p.begin; t < p.end; t += 4) {
      const at = <usize>(row * p.stride + t) << 2;
      const isGap = f32x4.gt(v128.load(r.gaps + at), f32x4.splat(0));
      const diagonal = f32x4.max(v128.load(r.diagonal + at), f32x4.splat(1e-9));
      const alone = f32x4.div(f32x4.splat(1), diagonal);
      const step = v128.andnot(f32x4.min(noise, alone), isGap);
      const estimate = f32x4.sub(v128.load(r.mean + at), f32x4.mul(step, v128.load(r.gradient + at)));
      const rest = f32x4.sub(v128.load(r.error + at), f32x4.mul(alone, v128.load(r.errorImage + at)));
      const left = f32x4.mul(noise, f32x4.sub(f32x4.splat(1), f32x4.mul(step, diagonal)));
      v128.store(r.sums + at, f32x4.add(v128.load(r.sums + at), estimate));
      v128.store(r.squares + at, fused(v128.load(r.squares + at), estimate, estimate));
      v128.store(r.variances + at, f32x4.add(v128.load(r.variances + at), v128.bitselect(fused(alone, rest, rest), left, isGap)));
    }
  }
}
