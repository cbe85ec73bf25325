// One signal on its way through the sectors.
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import type { Gaps } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import type { Noise } from './noise/given.ts';
import type { DenoiseResult, SectorResult } from './result.ts';
import type { Settings } from './settings.ts';

/** Its spinors are whole, in the arena, and divided by `scale`. */
export interface Job {
  /** Zero where unobserved. */
  input: Address;
  /** The input in the user's units, which differ from it on a complex with weights. */
  raw: Address;
  /** Starts as the input, or as zero if the harmonic part is dropped. Each sector adds its share. */
  output: Address;
  /** The signal to measure errors against, or 0. */
  truth: Address;
  scale: number;
  /** The input's norm. */
  norm: number;
  settings: Settings;
  /** How many signals share the set-up. */
  signals: number;
  noise: Noise;
  gaps?: Gaps;
}

export interface SectorOutcome {
  result: SectorResult;
  warnings: string[];
}

/** A job's account of itself. `findings` go into the result as they are. */
export interface Filtered {
  outcomes: SectorOutcome[];
  findings?: Partial<DenoiseResult>;
  /** In the job's units. */
  deviation?: Address;
}

/** Another thread, which can filter one sector of a job while the caller filters the other. */
export interface SectorWorker {
  /** Starts the work. The steps returned wait for it, and add its share to the job's output. */
  start(number: SectorNumber, job: Job): Steps<SectorOutcome>;
  /** Stops work whose result is no longer wanted. */
  cancel(): void;
}

/** The share of the input that the output starts with, and so must lose in each sector that is filtered. */
export const inputShareOf = ({ harmonic }: Settings): number => (harmonic === 'drop' ? 0 : 1);

/** A part this small may be nothing but the rounding of the others, and nothing can be learned from it. */
export const isEmpty = (norm: number, job: Job): boolean =>
  norm <= Math.max(1e-3 * job.settings.tolerance, 1e-14) * job.norm;

/** Completes a sector's result with the ways in which it fell short. */
export function outcomeOf(
  result: Omit<SectorResult, 'sector' | 'iterations' | 'converged'> & { sector: SectorNumber },
  failures: string[],
): SectorOutcome {
  return {
    result: {
      ...result,
      sector: result.sector as SectorResult['sector'],
      iterations: result.masses.length - 1,
      converged: failures.length === 0,
    },
    warnings: failures.map((text) => `Sector ${result.sector} did not converge: ${text}.`),
  };
}
