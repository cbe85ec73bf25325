// Solves a consistent, positive semi-definite system Ax = b by preconditioned conjugate gradients, to a given error in
// the norm √(eᵀAe). The projections need that norm: it is the error of Cᵀx, whichever solution x is found.
//
// eᵀAe ≤ rᵀP⁻¹r / θ, where θ is the least non-zero eigenvalue of P⁻¹A. The iteration's own Ritz values estimate θ.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';
import { ConjugateGradients } from '../conjugate-gradients.ts';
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

/** The share of the tolerance that each projection aims to use. */
const SHARE = 0.05;

/** The error to aim for in projecting `count` values. */
export function goalFor(arena: Arena, values: Address, count: number, tolerance: number): Goal {
  const norm = Math.sqrt(arena.kernels.dot(values, values, 0, count));
  return { target: SHARE * tolerance * norm, floor: 4e-15 * norm };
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
    const multiply = (out: Address, v: Address): undefined => void system.multiply(out, v);
    const cg = new ConjugateGradients({ size, multiply, precondition: preconditioner.solve }, x, r, work);
    let ritz = preconditioner.hidden ?? 1;
    const reached = (): boolean =>
      cg.energy <= Math.max(floor ** 2, ritz * (target / preconditioner.safetyFactor) ** 2);
    // Near the floor, rounding makes the system inconsistent and the iteration turns round, so the best x is kept there.
    const kept = { x: 0 as Address, energy: (1e5 * floor) ** 2 };
    const keep = (): void => {
      kept.x ||= work.reals(size);
      kept.energy = cg.energy;
      arena.copy(kept.x, x, size);
    };
    let budget = system.mostSteps ?? Number.POSITIVE_INFINITY;
    const goesOn = (): boolean => {
      if (cg.alphas.length > 0) {
        if (reached()) ritz = Math.min(ritz, cg.leastRitzValue);
        if (reached() || (kept.x && cg.energy > 1e4 * kept.energy)) return false;
        if (cg.energy < kept.energy) keep();
      }
      return cg.alphas.length < 1000 + 10 * size && budget-- > 0;
    };
    cg.restart();
    for (let round = 0; round < ROUNDS && !reached(); round++) {
      const before = cg.energy;
      yield* cg.iterate(goesOn);
      if (budget < 0) return Number.POSITIVE_INFINITY;
      if (kept.x && cg.energy > kept.energy) arena.copy(x, kept.x, size);
      measureResidual();
      cg.restart();
      if (!kept.x) continue;
      if (cg.energy > before / 4) break;
      keep();
    }
    return Math.sqrt(cg.energy / ritz);
  });
}
