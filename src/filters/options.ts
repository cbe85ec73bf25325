// The options of denoise, as a caller gives them.
import type { Signal } from '../complex/spinor.ts';
import type { SolverName } from '../solvers/solver.ts';
import type { Watch } from '../steps.ts';
import type { NoiseLevels } from './noise/given.ts';
import type { Statements } from './statements.ts';

/** One value for all sectors, or one for each. A complex of up to two dimensions takes a pair. */
export type PerSector<Value> = Value | readonly Value[];

/** The options of every call that works on the sectors. */
export interface CommonOptions extends Watch {
  /** Use the normalised Dirac operator, whose spectrum lies in [−1, 1]. Default false. */
  normalized?: boolean;
  /** The error allowed, relative to the input's norm: from 10⁻¹⁴ to 0.1. Default 10⁻⁸. */
  tolerance?: number;
}

/** How to filter. With none given, the filter is chosen from the data. An option that would have no effect is an error. */
export interface DenoiseOptions extends CommonOptions, Statements {
  /**
   * `dirac` is the paper's filter, `hodge` is the same at mass 0, `wiener` fits bands to the data, and `laws` learns
   * which laws of networks they obey. `auto` takes whichever the data support best. It is the default, unless one of the
   * Dirac filter's own options is given.
   */
  method?: 'dirac' | 'hodge' | 'wiener' | 'laws' | 'auto';
  /** The regularisation parameter τ, from 0 (no filtering) to 10¹². Default `auto`, which picks it from the data. */
  tau?: PerSector<number | 'auto'>;
  /** The eigenvalue m that the filter keeps, at most 10⁶ in size. Default `learned`. */
  mass?: PerSector<number | 'learned'>;
  /**
   * Where the learning loop starts. Default: the Rayleigh quotient of the input's part in the sector; or, with
   * `tau: 'auto'`, no loop but a search over all masses.
   */
  initialMass?: PerSector<number>;
  /** The learning rate η, in (0, 1]. Default 0.3. */
  eta?: number;
  /** Learning stops at a step of at most δ > 0. Default 10⁻⁴. */
  delta?: number;
  /** Learning gives up after this many steps. Default 10,000. */
  maxIterations?: number;
  /** The standard deviation of one value's noise, ≥ 0: for all values, or for each dimension or value. Default: estimated. */
  noise?: number | NoiseLevels | readonly NoiseLevels['nodes'][];
  /**
   * What the spectral filters do with the input's harmonic part, such as a mean or a current round a hole. `shrink`
   * takes out the share that noise explains, and needs a fitted filter. Default `keep`; `auto` shrinks.
   */
  harmonic?: 'keep' | 'drop' | 'shrink';
  /** Add `deviation` to the result. Default false. */
  errorBars?: boolean;
  /** Filter only this sector, and let the others' parts through unchanged. Default: all. */
  sector?: number;
  /** Default `auto`, which picks for each sector from the predicted cost. */
  solver?: SolverName | 'auto';
  /** The threads to use, from 1 to 256. Default: chosen by the size of the work. */
  threads?: number;
  /** A known true signal, fully observed. Each sector then reports its `errors`. Not for a batch. */
  truth?: Signal;
  /** A model from `fit` or `loadModel`, to filter by in place of one that is learned. It brings its own statements. */
  model?: { toJSON(): object };
}

/** How to filter many signals. */
export interface BatchOptions extends DenoiseOptions {
  /** Fit only so many signals, and give the others the Dirac filter that suited those. Default: fit each. */
  fitFirst?: number;
}

/** How to filter a matrix. */
export interface MatrixOptions<Output extends Float64Array | Float32Array = Float64Array> extends BatchOptions {
  /** Whether each signal is a row, the default, or a column. In columns, each cell's values lie side by side. */
  layout?: 'rows' | 'columns';
  /** Where to write the result, which may be the input itself. Default: a new array. */
  output?: Output;
}
