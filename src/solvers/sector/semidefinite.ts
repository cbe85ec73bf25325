// Solves a consistent, positive semi-definite system Ax = b by preconditioned conjugate gradients, to a given error in
// the norm √(eᵀAe). The projections need that norm: it is the error of Cᵀx, whichever solution x is found.
//
// eᵀAe ≤ rᵀP⁻¹r / θ, where θ is the least non-zero eigenvalue of P⁻¹A. The iteration's own Ritz values estimate θ.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';
import type { Preconditioner } from './preconditioner.ts';

export interface SemidefiniteSystem {
  size: number;
  multiply(out: Address, x: Address): void;
  preconditioner: Preconditioner;
  /** A lower bound on the square root of A's least non-zero eigenvalue, or 0 if none is known. */
  gap: number;
  /** Give up after this many steps. */
  mostSteps?: number;
}

/** The error wanted, and the error that rounding alone leaves. */
export interface Goal {
  target: number;
  floor: number;
}

const ROUNDS = 4;

/** A power of two below 1 and below the least eigenvalue of the Lanczos matrix that CG's coefficients define. */
export function leastRitzValue(alphas: number[], betas: number[]): number {
  const isBelow = (shift: number): boolean => {
    let pivot = 1;
    return alphas.every((alpha, k) => {
      const coupling = k > 0 ? betas[k - 1] / alphas[k - 1] : 0;
      pivot = 1 / alpha + coupling - shift - (k > 0 ? coupling / (alphas[k - 1] * pivot) : 0);
      return pivot > 0;
    });
  };
  let shift = 0.75;
  while (shift > 1e-16 && !isBelow(shift)) shift /= 2;
  return shift;
}

/** Overwrites x with a solution and r with b − Ax, and returns the estimated error. */
export function* solveSemidefinite(
  arena: Arena,
  system: SemidefiniteSystem,
  { x, b, r }: { x: Address; b: Address; r: Address },
  { target, floor }: Goal,
): Steps<number> {
  const { combine, dot } = arena.kernels;
  const { size, preconditioner } = system;
  const measureResidual = (): void => {
    system.multiply(r, x);
    combine(r, 1, b, -1, r, 0, size);
  };
  arena.copy(x, b, size);
  preconditioner.solve(x);
  measureResidual();
  const certain = Math.sqrt(dot(r, r, 0, size)) / system.gap;
  if (certain <= target) return certain;

  return yield* borrowing(arena, function* (work) {
    const [z, p] = [work.reals(size), work.reals(size)];
    const precondition = (): number => {
      arena.copy(z, r, size);
      preconditioner.solve(z);
      return Math.abs(dot(r, z, 0, size));
    };
    let ritz = preconditioner.hidden ?? 1;
    const reached = (energy: number): boolean =>
      energy <= Math.max(floor ** 2, ritz * (target / preconditioner.safetyFactor) ** 2);
    let energy = precondition();
    // Near the floor, rounding makes the system inconsistent and the iteration turns round, so the best x is kept there.
    const kept = { x: 0 as Address, energy: (1e5 * floor) ** 2 };
    let budget = system.mostSteps ?? Number.POSITIVE_INFINITY;
    for (let round = 0; round < ROUNDS && !reached(energy); round++) {
      const [alphas, betas]: number[][] = [[], []];
      const before = energy;
      arena.copy(p, z, size);
      for (let step = 0; step < 1000 + 10 * size; step++) {
        if (budget-- === 0) return Number.POSITIVE_INFINITY;
        system.multiply(z, p);
        const alpha = energy / dot(p, z, 0, size);
        if (!(alpha > 0 && alpha < 1e16)) break;
        combine(x, 1, x, alpha, p, 0, size);
        combine(r, 1, r, -alpha, z, 0, size);
        const next = precondition();
        alphas.push(alpha);
        betas.push(next / energy);
        combine(p, 1, z, next / energy, p, 0, size);
        energy = next;
        if (reached(energy)) ritz = Math.min(ritz, leastRitzValue(alphas, betas));
        if (reached(energy) || (kept.x && energy > 1e4 * kept.energy)) break;
        if (energy < kept.energy) {
          kept.x ||= work.reals(size);
          kept.energy = energy;
          arena.copy(kept.x, x, size);
        }
        yield;
      }
      if (kept.x && energy > kept.energy) arena.copy(x, kept.x, size);
      measureResidual();
      energy = precondition();
      if (!kept.x) continue;
      if (energy > before / 4) break;
      kept.energy = energy;
      arena.copy(kept.x, x, size);
    }
    return Math.sqrt(energy / ritz);
  });
}
