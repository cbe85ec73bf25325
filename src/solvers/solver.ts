// What the three solvers of (I + τ(D − m)²)x = s̃ₙ have in common.
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import type { Scope } from '../wasm/scope.ts';
import type { Projected } from './sector/projection.ts';
import type { Sector } from './sector/sector.ts';

export const SOLVER_NAMES = ['cg', 'direct', 'chebyshev'] as const;

/** Conjugate gradients, a sparse factorisation, or a Chebyshev series. */
export type SolverName = (typeof SOLVER_NAMES)[number];

/** One projected signal, with where to keep work space while it is being filtered. */
export interface Problem {
  sector: Sector;
  signal: Projected;
  /** The error allowed, relative to the signal's norm. */
  tolerance: number;
  scope: Scope;
}

/** Answers two questions about one problem, for any mass and any τ > 0. */
export interface Solver {
  /** xᵀDx / xᵀx, or NaN if the solve behind it ran out of steps. */
  rayleighQuotient(mass: number, tau: number): Steps<number>;
  /** Adds x − inputShare·s̃ₙ to the whole spinor `out`. Returns a bound on x's error, relative to the signal's norm. */
  addFiltered(out: Address, mass: number, tau: number, inputShare: number): Steps<number>;
}

/** The Dirac filter with nothing to learn. `inputShare` is as in Solver.addFiltered. */
export interface FixedFilter {
  mass: number;
  tau: number;
  inputShare: number;
  tolerance: number;
}

/** The share of the tolerance that a solve aims to use. The rest is for the projections and the mass. */
export const SOLVE_SHARE = 0.5;

/** The error allowed in a Rayleigh quotient. An error δ in the mass moves x by up to √τ·δ. */
export function quotientTolerance(tolerance: number, tau: number): number {
  return Math.max(1e-14, (0.2 * tolerance) / Math.max(1, Math.sqrt(tau)));
}

/** How many passes over `size` numbers to make between two pauses. */
export function passesAPiece(size: number): number {
  return Math.ceil(1e7 / (size + 1000));
}
