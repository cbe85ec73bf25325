// What passes between the page and its worker.
import type { Spinor } from '../complex/spinor.ts';
import type { Decomposition, DenoiseResult } from '../filters/result.ts';
import type { ReadOptions } from '../io/options.ts';
import type { Sources } from '../io/read.ts';
import type { SpectralDensity } from '../spectrum/density.ts';
import type { Progress } from '../steps.ts';
import type { Ground } from '../view/maps/ground.ts';

export interface Upload {
  file: File;
  role: keyof Sources;
}

export type ComplexChoice =
  | { kind: 'town' }
  | { kind: 'florentine' }
  | { kind: 'ngf' | 'mesh'; nodeCount: number; flavor: -1 | 0 | 1; seed: number }
  | { kind: 'files'; uploads: Upload[]; options: ReadOptions };

export interface SignalChoice {
  /** A test signal, or the number of a value column. */
  kind: 'lowest' | 'highest' | 'band' | number;
  sector: 1 | 2;
  center: number;
  /** The added noise's norm over the signal's. */
  alpha: number;
  seed: number;
  /** The option `noise` of the fitted filters. */
  noise?: number;
}

export interface FilterChoice {
  method: 'dirac' | 'hodge' | 'wiener' | 'laws' | 'auto';
  /** With `learned`, `mass` is where the loop starts. */
  parameters: 'auto' | 'fixed' | 'learned';
  mass: number;
  tau: number;
}

export interface Loaded {
  /** Absent if the complex is too large to draw. */
  ground?: Ground;
  sizes: [number, number, number];
  columns: string[];
  notices: string[];
}

export interface Prepared {
  /** Absent for a user's own values with no noise added. */
  truth?: Spinor;
  noisy: Spinor;
  density: SpectralDensity;
  /** The paper's loop from the Rayleigh quotient, at the τ that `auto` picks. */
  masses: number[];
  /** The errors of the input, and of Hodge, Dirac and Wiener with no parameter given. Without a truth, what each removed. */
  errors: number[];
}

export interface Filtered extends DenoiseResult {
  error: number;
  /** What was found, in plain words. */
  sentences: string[];
  /** The output's energy against λ, for the filters that have no formula along it. */
  energy?: Float64Array;
}

export interface Tasks {
  load(choice: ComplexChoice): Promise<Loaded>;
  prepare(choice: SignalChoice): Promise<Prepared>;
  filter(choice: FilterChoice): Promise<Filtered>;
  decompose(choice: undefined): Promise<{ parts: Decomposition; sentences: string[] }>;
  download(choice: FilterChoice): Promise<Uint8Array>;
}

export type Reply = { result: unknown } | { fault: string } | { progress: Progress };

/** The most simplices that are drawn, and the most nodes that are generated. */
export const LIMITS = { drawn: 1_000_000, generated: 1_000_000 };

export const hasSliders = (method: FilterChoice['method']): boolean => method === 'dirac' || method === 'hodge';
