// The likelihood of the band model in src/filters/wiener/band-model.ts, and Fisher's information about its numbers.
import { addReal, real, setReal } from '../basics/access';
import { first, second } from '../basics/arithmetic';
import { exp, log, turned } from '../basics/elementary';
import { combine, dot } from '../basics/vector';

/** The f64 of a bin, of a bump, and of a bump at one σ. */
enum Bin { Sigma, Count, Rows, Cross, Links, Size }
export enum BumpField { LogHeight, Center, Sharpness, Angle, Turn, Turning, Size }
enum Local { T, Height, Cos, Sin, Size }

/** Which sides' noise is fitted: neither, both as one, each by itself, or that of the rows alone. */
export enum NoiseRule { Fixed, Tied, Split, Rows }

@unmanaged
export class Bands {
  binCount: i32;
  bins: usize;
  noise: i32;
  /** The two noise variances, and then the bumps. Sharpness is 1/width; Turning is 1 if the angle is free. */
  model: usize;
  /** 3 f64 for C(σ), then Local.Size for each bump. */
  local: usize;
  /** 4 f64 a parameter, of work space. */
  slopes: usize;
  /** One row a parameter: the information's upper triangle, and then the likelihood's slope. */
  system: usize;
}

function writeCovariance(b: Bands, bumps: i32, sigma: f64): void {
  let aa = real(b.model, 0);
  let ab: f64 = 0;
  let bb = real(b.model, 1);
  for (let k = 0; k < bumps; k++) {
    const bump = b.model + 8 * (2 + BumpField.Size * k);
    const local = b.local + 8 * (3 + Local.Size * k);
    const t = (sigma - real(bump, BumpField.Center)) * real(bump, BumpField.Sharpness);
    setReal(local, Local.Height, 0);
    if (abs(t) > 9) continue;
    const height = exp(real(bump, BumpField.LogHeight) - 0.5 * t * t);
    const angle = real(bump, BumpField.Angle) + real(bump, BumpField.Turn) * t;
    const u = angle === 0 ? f64x2(1, 0) : turned(angle);
    aa += height * first(u) * first(u);
    ab += height * first(u) * second(u);
    bb += height * second(u) * second(u);
    setReal(local, Local.T, t);
    setReal(local, Local.Height, height);
    v128.store(local + 8 * Local.Cos, u);
  }
  setReal(b.local, 0, aa);
  setReal(b.local, 1, ab);
  setReal(b.local, 2, bb);
}

/** Minus the log-likelihood. */
export function bandMisfit(b: Bands, bumps: i32): f64 {
  let sum: f64 = 0;
  for (let bin = b.bins; bin < b.bins + 8 * Bin.Size * b.binCount; bin += 8 * Bin.Size) {
    writeCovariance(b, bumps, real(bin, Bin.Sigma));
    const aa = real(b.local, 0);
    const ab = real(b.local, 1);
    const bb = real(b.local, 2);
    const energy = bb * real(bin, Bin.Rows) - 2 * ab * real(bin, Bin.Cross) + aa * real(bin, Bin.Links);
    sum += real(bin, Bin.Count) * log(aa * bb - ab * ab) + max(0, energy) / (aa * bb - ab * ab);
  }
  return abs(sum) < Infinity ? sum / 2 : Infinity;
}

/** Notes a parameter with the three entries of W·∂C·Wᵀ, and returns the next index. */
function note(at: usize, parameter: i32, aa: f64, ab: f64, bb: f64): usize {
  store<i32>(at, parameter);
  setReal(at, 1, aa);
  setReal(at, 2, ab);
  setReal(at, 3, bb);
  return at + 32;
}

/** Writes `system`. The noise's two parameters come first, and then five for each bump. */
export function bandInformation(b: Bands, bumps: i32): void {
  const size = 2 + 5 * bumps;
  memory.fill(b.system, 0, 8 * size * (size + 1));
  for (let bin = b.bins; bin < b.bins + 8 * Bin.Size * b.binCount; bin += 8 * Bin.Size) {
    writeCovariance(b, bumps, real(bin, Bin.Sigma));
    // (p, q, r) is the lower triangle of the W with W·C·Wᵀ = I.
    const ratio = real(b.local, 1) / real(b.local, 0);
    const p = 1 / sqrt(real(b.local, 0));
    const r = 1 / sqrt(max(1e-300, real(b.local, 2) - ratio * real(b.local, 1)));
    const q = -r * ratio;
    const onRows = real(b.model, 0);
    const onLinks = real(b.model, 1) * r * r;
    let end = b.slopes;
    if (b.noise !== NoiseRule.Fixed) end = note(end, 0, onRows * p * p, onRows * p * q, onRows * q * q + (b.noise === NoiseRule.Tied ? onLinks : 0));
    if (b.noise === NoiseRule.Split) end = note(end, 1, 0, 0, onLinks);
    for (let k = 0; k < bumps; k++) {
      const bump = b.model + 8 * (2 + BumpField.Size * k);
      const local = b.local + 8 * (3 + Local.Size * k);
      const h = real(local, Local.Height);
      const t = real(local, Local.T);
      const x = p * real(local, Local.Cos);
      const y = q * real(local, Local.Cos) + r * real(local, Local.Sin);
      if (h === 0 || h * (x * x + y * y) < 1e-6) continue;
      const dx = -p * real(local, Local.Sin);
      const dy = r * real(local, Local.Cos) - q * real(local, Local.Sin);
      const a0 = 2 * h * x * dx;
      const a1 = h * (x * dy + y * dx);
      const a2 = 2 * h * y * dy;
      // The centre moves in units of the width.
      const m0 = t * h * x * x - real(bump, BumpField.Turn) * a0;
      const m1 = t * h * x * y - real(bump, BumpField.Turn) * a1;
      const m2 = t * h * y * y - real(bump, BumpField.Turn) * a2;
      end = note(end, 2 + 5 * k, h * x * x, h * x * y, h * y * y);
      end = note(note(end, 3 + 5 * k, m0, m1, m2), 4 + 5 * k, t * m0, t * m1, t * m2);
      if (real(bump, BumpField.Turning) > 0) end = note(note(end, 5 + 5 * k, a0, a1, a2), 6 + 5 * k, t * a0, t * a1, t * a2);
    }
    const count = real(bin, Bin.Count);
    const mixed = q * real(bin, Bin.Rows) + r * real(bin, Bin.Cross);
    const overRows = p * p * real(bin, Bin.Rows) - count;
    const overLinks = q * mixed + r * (q * real(bin, Bin.Cross) + r * real(bin, Bin.Links)) - count;
    for (let one = b.slopes; one < end; one += 32) {
      const row = b.system + 8 * (size + 1) * load<i32>(one);
      const aa = real(one, 1);
      const ab = 2 * real(one, 2);
      const bb = real(one, 3);
      addReal(row, size, aa * overRows + ab * p * mixed + bb * overLinks);
      for (let other = one; other < end; other += 32) {
        addReal(row, load<i32>(other), count * (aa * real(other, 1) + ab * real(other, 2) + bb * real(other, 3)));
      }
    }
  }
}

/** Solves `system` with Levenberg's damping. rows: as large as it, of work space. step (out): one f64 a parameter. */
export function dampedStep(b: Bands, size: i32, damping: f64, rows: usize, step: usize): void {
  const stride = 8 * (size + 1);
  memory.copy(rows, b.system, stride * size);
  for (let i = 0; i < size; i++) addReal(rows + stride * i, i, damping * (real(rows + stride * i, i) + 1));
  for (let k = 0; k < size; k++) {
    const pivot = rows + stride * k;
    for (let i = k + 1; i < size; i++) combine(rows + stride * i, 1, rows + stride * i, -real(pivot, i) / real(pivot, k), pivot, i, size + 1);
  }
  for (let k = size - 1; k >= 0; k--) {
    const row = rows + stride * k;
    setReal(step, k, (real(row, size) - dot(row, step, k + 1, size)) / real(row, k));
  }
}

/** The Dirac filter's gain. With one side observed, the other follows it in the ratio 2mλ/(λ² + m²). */
function response(lambda: f64, mass: f64, tau: f64, oneSided: bool): f64 {
  const off = oneSided ? lambda * lambda - mass * mass : lambda - mass;
  return 1 / (1 + (tau * off * off) / (oneSided ? lambda * lambda + mass * mass : 1));
}

/** Σ gain·(gain·energy − 2·target). points: λ, energy and target for each. */
export function diracRisk(points: usize, count: i32, oneSided: bool, mass: f64, tau: f64): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < 3 * count; k += 3) {
    const gain = response(real(points, k), mass, tau, oneSided);
    sum += gain * (gain * real(points, k + 1) - 2 * real(points, k + 2));
  }
  return sum;
}

/** The Rayleigh quotient of the filtered signal, on the same points. */
export function filteredQuotient(points: usize, count: i32, oneSided: bool, mass: f64, tau: f64): f64 {
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let k = 0; k < 3 * count; k += 3) {
    const lambda = real(points, k);
    const gain = response(lambda, mass, tau, oneSided);
    const ratio = oneSided ? (2 * mass * lambda) / (lambda * lambda + mass * mass) : 0;
    sum += real(points, k + 1) * gain * gain * lambda * (oneSided ? 2 * ratio : 1);
    squares += real(points, k + 1) * gain * gain * (1 + ratio * ratio);
  }
  return sum / squares;
}
