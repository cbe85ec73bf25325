import type { Spinor } from '../complex/spinor.ts';
import type { DiracError } from '../errors.ts';
import type { SolverName } from '../solvers/solver.ts';

/** A band of eigenvalues in which the Wiener filter found signal. */
export interface Band {
  /** Its centre λ, with the sign of the chirality that holds more of it. */
  center: number;
  /** The standard deviation of its energy along λ. */
  width: number;
  /** The norm of the signal in it, in the signal's units. */
  norm: number;
  /** At the centre, the size of its values on the sector's upper simplices over that on the lower: 1 for an eigenvector. */
  ratio: number;
}

/** What happened in one sector. */
export interface SectorResult {
  /** 1 couples nodes and links; 2 couples links and triangles. */
  sector: 1 | 2;
  /** The mass m that gave the result. For `wiener`, the centre of the strongest band, or 0. */
  mass: number;
  /** m(0) … m(t). After learning, `mass` is the last but one; a fixed mass stands alone. */
  masses: number[];
  /** The strength τ that gave the result. 0 for `wiener`, which has none. */
  tau: number;
  /** The learning steps taken, t. */
  iterations: number;
  /** False if the learning loop, the solve or the projection fell short. The result's `warnings` say which. */
  converged: boolean;
  /** The solver that was used. `dense` is the Wiener filter on the eigenvectors of a small sector. */
  solver: SolverName | 'dense';
  /** A bound on the solve's error, relative to the norm of the input's part in this sector. */
  residual: number;
  /** The standard deviation of one value's noise, as given or estimated. Absent when τ is a number. */
  noise?: number;
  /** For `wiener`: the bands found, strongest first. */
  bands?: Band[];
  /** Given `truth`: the distance Δs from its part in this sector, at each mass that was solved for. */
  errors?: number[];
}

/** A filtered signal, with an account of how it was found. */
export interface DenoiseResult {
  /** The filtered signal, in new arrays. */
  signal: Spinor;
  /** One entry for each sector that was filtered and has a simplex to act on. */
  sectors: SectorResult[];
  /** Whether every sector converged. */
  converged: boolean;
  /** What the caller should know before trusting the result, in plain sentences. */
  warnings: string[];
  /** How many values were unobserved, and have been inferred. */
  unobserved: number;
  /** The sectors' noise levels as one root mean square. Absent when τ is a number. */
  noise?: number;
}

/** One entry of a batch: a result, or the error of a bad signal. `index` is the signal's place in the input. */
export type BatchResult =
  | (DenoiseResult & { index: number; error?: undefined })
  | (Partial<DenoiseResult> & { index: number; converged: false; error: DiracError });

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
