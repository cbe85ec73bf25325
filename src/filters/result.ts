import type { Spinor } from '../complex/spinor.ts';
import type { SolverName } from '../solvers/solver.ts';

/** What happened in one sector. */
export interface SectorResult {
  /** 1 couples nodes and links; 2 couples links and triangles. */
  sector: 1 | 2;
  /** The mass m that gave the result. */
  mass: number;
  /** m(0) … m(t). After learning, `mass` is the last but one; a fixed mass stands alone. */
  masses: number[];
  /** The strength τ that gave the result. */
  tau: number;
  /** The learning steps taken, t. */
  iterations: number;
  /** False if the learning loop, the solve or the projection fell short. The result's `warnings` say which. */
  converged: boolean;
  /** The solver that was used. */
  solver: SolverName;
  /** A bound on the solve's error, relative to the norm of the input's part in this sector. */
  residual: number;
}

export interface DenoiseResult {
  /** The filtered signal, in new arrays. */
  signal: Spinor;
  /** One entry for each sector that was filtered and has a simplex to act on. */
  sectors: SectorResult[];
  /** Whether every sector converged. */
  converged: boolean;
  /** What the caller should know before trusting the result, in plain sentences. */
  warnings: string[];
}

/** The three orthogonal parts of a signal, which add up to it. */
export interface Decomposition {
  /** The part in sector 1. On links it is the gradient flow. */
  sector1: Spinor;
  /** The part in sector 2. On links it is the curl flow. */
  sector2: Spinor;
  /** The part that D sends to zero. */
  harmonic: Spinor;
  /** False if a projection missed the tolerance. */
  converged: boolean;
}
