// What passes between the page and its worker.
import type { Spinor } from '../complex/spinor.ts';
import type { Decomposition, DenoiseResult } from '../filters/result.ts';
import type { Statements } from '../filters/statements.ts';
import type { Guess } from '../io/roles.ts';
import type { SeriesReadOptions } from '../io/series/layout.ts';
import type { SpectralDensity } from '../spectrum/density.ts';
import type { Progress } from '../steps.ts';
import type { Ground } from '../view/maps/ground.ts';
import type { SeriesBook } from '../view/maps/series-atlas.ts';
import type { PartsAccount } from '../view/words/parts.ts';

export interface Upload extends Guess {
  file: File;
}

export type ComplexChoice =
  | { kind: 'town' | 'week' | 'florentine' }
  | { kind: 'ngf' | 'mesh'; nodeCount: number; flavor: -1 | 0 | 1; seed: number }
  | { kind: 'files'; uploads: Upload[]; options: SeriesReadOptions };

export interface SignalChoice {
  /** A test signal, the number of a value column, or `none` for a bare network. */
  kind: 'lowest' | 'highest' | 'band' | 'none' | number;
  sector: 1 | 2;
  center: number;
  /** The added noise's norm over the signal's. It is added only where the truth is known. */
  alpha: number;
  seed: number;
  /** The option `noise` of the fitted filters. */
  noise?: number;
}

/** What the user knows. */
export interface Known extends Pick<Statements, 'nodeValues' | 'relativeNoise' | 'outliers'> {
  conserved?: boolean;
  /** Labels with commas between. */
  terminals?: string;
  nonnegative?: boolean;
  period?: number;
}

export interface FilterChoice {
  method: 'dirac' | 'hodge' | 'wiener' | 'laws' | 'auto';
  /** With `learned`, `mass` is where the loop starts. */
  parameters: 'auto' | 'fixed' | 'learned';
  mass: number;
  tau: number;
  known: Known;
}

export interface Loaded {
  /** `example` has values and their truth, `measured` only values, and `bare` none. */
  kind: 'example' | 'measured' | 'bare' | 'series';
  /** Absent for a series, and if the complex is too large to draw. */
  ground?: Ground;
  sizes: string;
  hasTriangles: boolean;
  columns: string[];
  /** The files that can be downloaded with their results: the tables of values, and then any GeoJSON. */
  files: string[];
  notices: string[];
}

export interface Prepared {
  /** Absent unless the noise is made up. */
  truth?: Spinor;
  noisy: Spinor;
  density: SpectralDensity;
  /** The paper's loop from the Rayleigh quotient, at the τ that `auto` picks. */
  masses: number[];
  /** The errors of the input, and of Hodge, Dirac and Wiener with no parameter given. Without a truth, what each removed. */
  errors: number[];
}

/** Paragraphs by their heads. */
export type Told = Record<string, string[]>;

export interface Filtered extends DenoiseResult {
  error: number;
  told: Told;
  /** The input's energy against λ and the output's, for the filters that have no formula along it. */
  spectra?: [SpectralDensity, Float64Array];
}

export interface Download {
  /** One of the `files` by its number, or a table of the result. */
  what: number | 'parts' | 'ranking' | 'sensors' | 'faults';
  filter: FilterChoice;
}

export interface Tasks {
  guess(files: File[]): Promise<Guess[]>;
  load(choice: ComplexChoice): Promise<Loaded>;
  prepare(choice: SignalChoice): Promise<Prepared>;
  filter(choice: FilterChoice): Promise<Filtered>;
  decompose(choice: undefined): Promise<{ parts: Decomposition; account: PartsAccount }>;
  series(choice: Known & { noise?: number }): Promise<{ book?: SeriesBook; lines: string[]; warnings: string[] }>;
  download(choice: Download): Promise<{ name: string; content: Blob }>;
}

/** `remedy` has the options under which the files were found to read. */
export type Reply = { result: unknown } | { fault: string; remedy?: SeriesReadOptions } | { progress: Progress };

/** The most simplices that are drawn, the most nodes that are generated, and the most values of a series that are shown. */
export const LIMITS = { drawn: 1_000_000, generated: 1_000_000, shown: 2e7 };

export const hasSliders = (method: FilterChoice['method']): boolean => method === 'dirac' || method === 'hodge';
