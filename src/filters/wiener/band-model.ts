// The covariance of a mode's two coefficients: C(σ) = diag(noise) + Σ h·exp(−t²/2)·uuᵀ over a few bumps, where
// t = (σ − centre)/width and u = (cos θ, sin θ) turns linearly with t. The fit maximises the likelihood of the bins.
import type { Bin } from '../../spectrum/survey.ts';

export interface Bump {
  logHeight: number;
  center: number;
  logWidth: number;
  angle: number;
  /** The change of angle over one width. */
  turn: number;
  /** Whether it has one chirality: its angle then stays at ±π/4, as an eigenvector's does. */
  pure?: boolean;
}

export interface BandModel {
  /** The logarithms of the noise variances, on the rows and on the links. */
  logNoise: [number, number];
  bumps: Bump[];
}

/** What may change in a fit. */
export interface Freedom {
  /** `tied`: one variance for both sides. `rows`: the links' is fixed. */
  noise: 'fixed' | 'tied' | 'split' | 'rows';
  /** Whether bumps may leave the rows' axis. */
  turning: boolean;
  narrowest: number;
  top: number;
}

const KEYS = ['logHeight', 'center', 'logWidth', 'angle', 'turn'] as const;
/** With a mean energy of 1, lower noise than this is rounding. */
export const LEAST_LOG_NOISE = Math.log(1e-9);
const REACH = 9;
const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Writes C(σ) as rows–rows, rows–links and links–links. */
export function covariance({ logNoise, bumps }: BandModel, sigma: number, out: number[] = [0, 0, 0]): number[] {
  let [aa, ab, bb] = [Math.exp(logNoise[0]), 0, Math.exp(logNoise[1])];
  for (const bump of bumps) {
    const t = (sigma - bump.center) * Math.exp(-bump.logWidth);
    if (Math.abs(t) > REACH) continue;
    const height = Math.exp(bump.logHeight - 0.5 * t * t);
    const c = Math.cos(bump.angle + bump.turn * t);
    const s = Math.sin(bump.angle + bump.turn * t);
    aa += height * c * c;
    ab += height * c * s;
    bb += height * s * s;
  }
  out[0] = aa;
  out[1] = ab;
  out[2] = bb;
  return out;
}

/** Minus the log-likelihood. */
export function misfit(model: BandModel, bins: Bin[]): number {
  const c = [0, 0, 0];
  let sum = 0;
  for (const { sigma, count, rows, cross, links } of bins) {
    covariance(model, sigma, c);
    const determinant = c[0] * c[2] - c[1] * c[1];
    sum += count * Math.log(determinant) + Math.max(0, c[2] * rows - 2 * c[1] * cross + c[0] * links) / determinant;
  }
  return Number.isFinite(sum) ? sum / 2 : Number.POSITIVE_INFINITY;
}

/** The lower triangle (p, q, r) of the W with W·C·Wᵀ = I, and a bin's energy under it. */
export function whiten(c: number[], { rows, cross, links }: Bin): [number, number, number, number, number, number] {
  const p = 1 / Math.sqrt(c[0]);
  const r = 1 / Math.sqrt(Math.max(1e-300, c[2] - (c[1] * c[1]) / c[0]));
  const q = (-r * c[1]) / c[0];
  return [p, q, r, p * p * rows, p * (q * rows + r * cross), q * q * rows + 2 * q * r * cross + r * r * links];
}

/** Fisher's information, each row followed by the likelihood's slope. The noise's two parameters come first. */
function information(model: BandModel, bins: Bin[], { noise, turning }: Freedom): Float64Array[] {
  const size = 2 + KEYS.length * model.bumps.length;
  const matrix = Array.from({ length: size }, () => new Float64Array(size + 1));
  // For each parameter that matters in a bin: its number, then the three entries of W·∂C·Wᵀ.
  const slopes = new Float64Array(4 * size);
  let used = 0;
  const note = (parameter: number, aa: number, ab: number, bb: number): void => {
    slopes[used++] = parameter;
    slopes[used++] = aa;
    slopes[used++] = ab;
    slopes[used++] = bb;
  };
  const [onRows, onLinks] = model.logNoise.map(Math.exp);
  const c = [0, 0, 0];
  for (const bin of bins) {
    const [p, q, r, aa, ab, bb] = whiten(covariance(model, bin.sigma, c), bin);
    used = 0;
    if (noise !== 'fixed')
      note(0, onRows * p * p, onRows * p * q, onRows * q * q + (noise === 'tied' ? onLinks * r * r : 0));
    if (noise === 'split') note(1, 0, 0, onLinks * r * r);
    for (let k = 0; k < model.bumps.length; k++) {
      const bump = model.bumps[k];
      const t = (bin.sigma - bump.center) * Math.exp(-bump.logWidth);
      if (Math.abs(t) > REACH) continue;
      const h = Math.exp(bump.logHeight - 0.5 * t * t);
      const cos = Math.cos(bump.angle + bump.turn * t);
      const sin = Math.sin(bump.angle + bump.turn * t);
      const [x, y, dx, dy] = [p * cos, q * cos + r * sin, -p * sin, r * cos - q * sin];
      const [g0, g1, g2] = [h * x * x, h * x * y, h * y * y];
      const [a0, a1, a2] = [2 * h * x * dx, h * (x * dy + y * dx), 2 * h * y * dy];
      if (g0 + g2 < 1e-6) continue;
      // The centre moves in units of the width.
      const [m0, m1, m2] = [t * g0 - bump.turn * a0, t * g1 - bump.turn * a1, t * g2 - bump.turn * a2];
      const first = 2 + KEYS.length * k;
      note(first, g0, g1, g2);
      note(first + 1, m0, m1, m2);
      note(first + 2, t * m0, t * m1, t * m2);
      if (!turning || bump.pure) continue;
      note(first + 3, a0, a1, a2);
      note(first + 4, t * a0, t * a1, t * a2);
    }
    for (let i = 0; i < used; i += 4) {
      const row = matrix[slopes[i]];
      row[size] += slopes[i + 1] * (aa - bin.count) + 2 * slopes[i + 2] * ab + slopes[i + 3] * (bb - bin.count);
      for (let j = i; j < used; j += 4) {
        row[slopes[j]] +=
          bin.count *
          (slopes[i + 1] * slopes[j + 1] + 2 * slopes[i + 2] * slopes[j + 2] + slopes[i + 3] * slopes[j + 3]);
      }
    }
  }
  return matrix;
}

/** Solves the damped system, whose upper triangle is given, by elimination. */
function dampedStep(system: Float64Array[], damping: number): Float64Array {
  const size = system.length;
  const rows = system.map((row) => row.slice());
  for (let i = 0; i < size; i++) rows[i][i] += damping * (rows[i][i] + 1);
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++)
      for (let j = i, ratio = rows[k][i] / rows[k][k]; j <= size; j++) rows[i][j] -= ratio * rows[k][j];
  }
  const step = new Float64Array(size);
  for (let k = size - 1; k >= 0; k--)
    step[k] = step.reduce((rest, known, j) => (j > k ? rest - rows[k][j] * known : rest), rows[k][size]) / rows[k][k];
  return step;
}

function moved({ logNoise, bumps }: BandModel, step: Float64Array, { noise, narrowest, top }: Freedom): BandModel {
  const shift = (side: number, by: number): number =>
    by === 0 ? logNoise[side] : Math.max(LEAST_LOG_NOISE, logNoise[side] + clamp(by, -3, 3));
  return {
    logNoise: [shift(0, step[0]), shift(1, step[noise === 'tied' ? 0 : 1])],
    bumps: bumps.map((bump, k) => {
      const [height, center, width, angle, turn] = step.subarray(2 + KEYS.length * k);
      return {
        pure: bump.pure,
        logHeight: bump.logHeight + clamp(height, -3, 3),
        center: clamp(bump.center + clamp(center, -2, 2) * Math.exp(bump.logWidth), -0.5 * top, 1.5 * top),
        logWidth: clamp(bump.logWidth + clamp(width, -1, 1), Math.log(narrowest), Math.log(4 * top)),
        angle: bump.angle + clamp(angle, -0.7, 0.7),
        turn: clamp(bump.turn + turn, -1.2, 1.2),
      };
    }),
  };
}

/** Fisher scoring with Levenberg's damping, until a step gains less than `enough`. */
export function refine(
  start: BandModel,
  bins: Bin[],
  freedom: Freedom,
  enough: number,
): { model: BandModel; misfit: number } {
  let best = { model: start, misfit: misfit(start, bins) };
  for (let round = 0, damping = 0.01, idle = 0; round < 60 && idle < 2 && damping < 1e6; round++) {
    const system = information(best.model, bins, freedom);
    for (; damping < 1e6; damping *= 8) {
      const model = moved(best.model, dampedStep(system, damping), freedom);
      const value = misfit(model, bins);
      if (!(value <= best.misfit)) continue;
      idle = best.misfit - value < enough ? idle + 1 : 0;
      best = { model, misfit: value };
      damping = Math.max(1e-6, damping / 5);
      break;
    }
  }
  return best;
}
