// The covariance of a mode's two coefficients: C(σ) = diag(noise) + Σ h·exp(−t²/2)·uuᵀ over a few bumps, where
// t = (σ − centre)/width and u = (cos θ, sin θ) turns linearly with t. The fit maximises the likelihood of the bins.

import type { Bin } from '../../spectrum/histogram.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { BumpField, NoiseRule } from '../../wasm/generated/constants.ts';
import type { Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';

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
  /** `Tied`: one variance for both sides. `Rows`: the links' is fixed. */
  noise: keyof typeof NoiseRule;
  /** Whether bumps may leave the rows' axis. */
  turning: boolean;
  narrowest: number;
  top: number;
}

export const MOST_BUMPS = 8;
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

/** A bin's energy under the lower triangle (p, q, r) of the W with W·C·Wᵀ = I. */
export function whiten(c: number[], { rows, cross, links }: Bin): [number, number, number] {
  const p = 1 / Math.sqrt(c[0]);
  const r = 1 / Math.sqrt(Math.max(1e-300, c[2] - (c[1] * c[1]) / c[0]));
  const q = (-r * c[1]) / c[0];
  return [p * p * rows, p * (q * rows + r * cross), q * q * rows + 2 * q * r * cross + r * r * links];
}

function moved({ logNoise, bumps }: BandModel, step: Float64Array, { noise, narrowest, top }: Freedom): BandModel {
  const shift = (side: number, by: number): number =>
    by === 0 ? logNoise[side] : Math.max(LEAST_LOG_NOISE, logNoise[side] + clamp(by, -3, 3));
  return {
    logNoise: [shift(0, step[0]), shift(1, step[noise === 'Tied' ? 0 : 1])],
    bumps: bumps.map((bump, k) => {
      const at = 2 + KEYS.length * k;
      const [height, center, width, angle, turn] = [step[at], step[at + 1], step[at + 2], step[at + 3], step[at + 4]];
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

export interface Found {
  model: BandModel;
  /** Minus the log-likelihood. */
  misfit: number;
}

/** Improves a model until a step gains less than `enough`. */
export type Refiner = (start: BandModel, enough: number) => Found;

/** Fisher scoring with Levenberg's damping, on assembly/fit/bands.ts. */
export function openRefiner(bins: Bin[], freedom: Freedom, scope: Scope): Refiner {
  const { arena } = scope;
  const { bandInformation, bandMisfit, dampedStep } = fitKernels(arena);
  const most = 2 + KEYS.length * MOST_BUMPS;
  const [rows, step] = [scope.reals(most * (most + 1)), scope.reals(most)];
  const bands = newStruct(scope, 'Bands', {
    binCount: bins.length,
    bins: scope.realsFrom(
      bins.flatMap(({ sigma, count, rows: own, cross, links }) => [sigma, count, own, cross, links]),
    ),
    noise: NoiseRule[freedom.noise],
    model: scope.reals(2 + BumpField.Size * MOST_BUMPS),
    local: scope.zeros(3 + 4 * MOST_BUMPS),
    slopes: scope.reals(4 * most),
    system: scope.reals(most * (most + 1)),
  });
  /** Leaves the model in the kernel's memory. */
  const tried = (model: BandModel): Found => {
    const values = arena.reals(bands.model, 2 + BumpField.Size * MOST_BUMPS);
    values.set(model.logNoise.map(Math.exp));
    for (const [k, { logHeight, center, logWidth, angle, turn, pure }] of model.bumps.entries())
      values.set(
        [logHeight, center, Math.exp(-logWidth), angle, turn, Number(freedom.turning && !pure)],
        2 + BumpField.Size * k,
      );
    return { model, misfit: bandMisfit(bands.at, model.bumps.length) };
  };
  return (start, enough) => {
    const size = 2 + KEYS.length * start.bumps.length;
    let best = tried(start);
    for (let round = 0, damping = 0.01, idle = 0; round < 60 && idle < 2 && damping < 1e6; round++) {
      bandInformation(bands.at, start.bumps.length);
      for (; damping < 1e6; damping *= 8) {
        dampedStep(bands.at, size, damping, rows, step);
        const next = tried(moved(best.model, arena.reals(step, size), freedom));
        if (!(next.misfit <= best.misfit)) continue;
        idle = best.misfit - next.misfit < enough ? idle + 1 : 0;
        best = next;
        damping = Math.max(1e-6, damping / 5);
        break;
      }
    }
    return best;
  };
}
