import type { PerDimension } from '../complex/dimensions.ts';
import type { Spinor } from '../complex/spinor.ts';
import type { DiracError } from '../errors.ts';
import type { SolverName } from '../solvers/solver.ts';

export type { PerDimension };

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
  /** 1 couples nodes and links, and 2 links and triangles. Above dimension 2 there are more: k couples the dimensions k − 1 and k. */
  sector: 1 | 2;
  /** The mass m that gave the result. For `wiener`, the centre of the strongest band, or 0. */
  mass: number;
  /** m(0) … m(t). After learning, `mass` is the last but one; a fixed mass stands alone. */
  masses: number[];
  /** The τ that gave the result. 0 for `wiener`, which has none. */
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

/** How well the filtered signal obeys a law: 0 if exactly, and about 1 if no better than unrelated values would. */
export interface Law {
  /** The root mean square of what it misses. */
  misfit: number;
  /** The same without the few simplices that plainly break it, such as sources or steps. */
  typicalMisfit: number;
}

/** A node at which flow enters or leaves the network. */
export interface Terminal {
  node: number;
  /** How much, in the links' units. It is positive. */
  flow: number;
}

/** The laws that the observed dimensions can be held against. */
export interface Laws {
  /** What flows into a node flows out again. */
  balance?: Law;
  /** The links' values are the differences of some potential. */
  potential?: Law;
  /** Nothing circulates round a triangle. */
  curl?: Law;
  /** Neighbouring nodes hold like values. */
  smoothness?: Law;
  /** A link holds `factor` times its target's value less its source's. */
  gradient?: Law & { factor: number };
  /** Where most flow enters, and where most leaves: up to ten nodes each, largest first. */
  sources: Terminal[];
  sinks: Terminal[];
}

/** What a user can state about measured data: `conserved`, a kind of `nodeValues`, or `nonnegative`. */
export type Assumption = 'conserved' | 'demands' | 'injections' | 'potentials' | 'nonnegative';

/** Which of the laws that can be stated were so, and which others are worth stating. */
export interface Assumptions {
  stated: Assumption[];
  /** Not stated, but the data show them. Flow that is `conserved` may still have the sources and sinks in `laws`. */
  learned: Assumption[];
  /** Not stated, and the data are too few to show whether they hold. */
  untested: Assumption[];
}

/** A node at which the readings miss the stated balance. */
export interface Imbalance {
  node: number;
  /** The flow in, less the flow out and the node's demand. */
  flow: number;
  /** The standard deviation that the stated noise gives it. */
  deviation: number;
}

/** The χ² test of whether the readings agree with the stated balance and noise. Outliers that were replaced do not count in it. */
export interface FitTest {
  chiSquare: number;
  freedom: number;
  /** The chance of so large a χ², were the statements true. */
  probability: number;
  /** Up to ten nodes that are off by over two standard deviations, worst first. Outliers count here. */
  imbalances: Imbalance[];
}

/** A filtered signal, with an account of how it was found. */
export interface DenoiseResult {
  /** The filtered signal, in new arrays. */
  signal: Spinor;
  /** The method that has the most weight in it. `none`: the data showed no structure, so the observed values are unchanged. */
  method: 'dirac' | 'hodge' | 'wiener' | 'laws' | 'none';
  /**
   * One entry for each sector that was filtered and has a simplex to act on. Under `auto`, whichever method won, `tau` and
   * `mass` are those of the best Dirac filter. Empty for the option `method: 'laws'`.
   */
  sectors: SectorResult[];
  /** Whether every sector converged. */
  converged: boolean;
  /** What the caller should know before trusting the result, in plain sentences. */
  warnings: string[];
  /** How many values were unobserved, and have been inferred. */
  unobserved: number;
  /** How many of those were gaps: they lie in a dimension that has observed values too. */
  filled: number;
  /** The noise as one root mean square: that of the links, if the dimensions differ. Absent when τ is a number. */
  noise?: number;
  /** The same for each observed dimension. */
  noiseLevels?: Partial<PerDimension<number>>;
  /** The indices, in rising order, of the values that were distrusted, and inferred anew unless `outliers` is `keep`. Only `auto` and `laws` look. */
  outliers: PerDimension<number[]>;
  /** From `auto` and `laws`. */
  laws?: Laws;
  /** From `auto` and `laws`. */
  assumptions?: Assumptions;
  /** With a stated balance, and the noise of every observed dimension. */
  fitTest?: FitTest;
  /** From `auto` and `laws`: the indices of the gaps of which the readings say next to nothing. */
  undetermined?: PerDimension<number[]>;
  /** The undetermined value at which a reading would help most. */
  nextReading?: { dimension: keyof PerDimension<never>; index: number };
  /** With `readings`: the indices, among those, of the ones that were distrusted. */
  readingOutliers?: PerDimension<number[]>;
  /** With `errorBars`: each value's standard deviation. ±1.96 times it is a 95% interval. */
  deviation?: Spinor;
}

/** One entry of a batch: a result, or the error of a bad signal. `index` is the signal's index in the input. */
export type BatchResult =
  | (DenoiseResult & { index: number; error?: undefined })
  | (Partial<DenoiseResult> & { index: number; converged: false; error: DiracError });

export type Reals = Float64Array | Float32Array;

/** A filtered matrix, with each signal's outcome. In the layout `columns`, read column for row. */
export interface MatrixResult<Output extends Reals = Float64Array> {
  /** One filtered signal a row. A bad row holds NaN, or is left as it was if the matrix was filtered in place. */
  output: Output;
  /** Whether every row has the status 0. */
  converged: boolean;
  /** For each row: 0 if it converged, 1 if it did not, and 2 if it was bad. */
  status: Uint8Array;
  /** One number for each sector, and at least two, a row; NaN where a sector was not filtered. */
  taus: Float64Array;
  masses: Float64Array;
  /** The rows that have warnings or an error. */
  notes: { index: number; warnings: string[]; error?: DiracError }[];
}

/** The orthogonal parts of a signal, which add up to it. */
export interface Decomposition {
  /** The part in sector 1. On links it is the gradient flow. */
  sector1: Spinor;
  /** The part in sector 2. On links it is the curl flow. */
  sector2: Spinor;
  /** The parts in the sectors from 3 on, if the complex has any. */
  higher?: Spinor[];
  /** The part that D sends to zero. */
  harmonic: Spinor;
  /** On nodes: what the links' gradient part is the gradient of. Its weighted mean is zero in each component. */
  potential: Float64Array;
  /** On nodes: the links' flow in, less that out. */
  divergence: Float64Array;
  /** On triangles: the sum of the links' differences round each. */
  curl: Float64Array;
  /** Each part's share of the energy, which with weights is the weighted one. They add up to 1, unless the signal is 0. */
  shares: { sector1: number; sector2: number; higher?: number[]; harmonic: number };
  /** How many links were blank, and were left out with their triangles. Every result is NaN on those. */
  blankLinks: number;
  /** What the caller should know before trusting the result, in plain sentences. */
  warnings: string[];
  /** False if a projection missed the tolerance. */
  converged: boolean;
}
