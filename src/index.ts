// The public interface.
import { checkKeys, refuse } from './checks.ts';
import { facesOf, type SimplicialComplex } from './complex/complex.ts';
import { type SpinorLike, takeSpinor } from './complex/spinor.ts';
import type { Engine } from './engine.ts';
import { readFitFirst } from './filters/batch/shared-filter.ts';
import { openJob } from './filters/denoise.ts';
import { type Games, type Ranking, type RankOptions, readGames } from './filters/games.ts';
import type { Stored } from './filters/measured/stored.ts';
import { fittedFilters, loadFitted } from './filters/on-demand.ts';
import {
  type BatchOptions,
  COMMON_KEYS,
  type CommonOptions,
  DENOISE_KEYS,
  type DenoiseOptions,
  type MatrixOptions,
  MODELS,
  readCommon,
  readSettings,
  readThreads,
} from './filters/options.ts';
import { decomposeSteps } from './filters/parts/decompose.ts';
import type { BatchResult, Decomposition, DenoiseResult, MatrixResult } from './filters/result.ts';
import { readSeries, type SeriesOptions, type SeriesResult, type StepResult } from './filters/series-options.ts';
import { STATEMENT_KEYS, type Statements } from './filters/statements.ts';
import { filterMany } from './parallel/many.ts';
import { filterMatrix } from './parallel/matrix.ts';
import { openEngine } from './parallel/open-engine.ts';
import type { Batch } from './parallel/runner.ts';
import { checkSignals, streamBatch } from './parallel/stream.ts';
import { runOnce } from './solvers/sector/space.ts';
import { runPolitely, type Watch } from './steps.ts';

export { bettiNumbers } from './complex/betti.ts';
export { type ComplexDescription, SimplicialComplex } from './complex/complex.ts';
export { generateNgf, type NgfOptions } from './complex/ngf.ts';
export type { Spinor, SpinorLike } from './complex/spinor.ts';
export type { Weights, WeightsDescription } from './complex/weights.ts';
export { ContradictionError, DiracError, type ErrorCode } from './errors.ts';
export type { NoiseLevels } from './filters/noise/given.ts';
export type {
  Assumption,
  Assumptions,
  Band,
  FitTest,
  Imbalance,
  Law,
  Laws,
  PerDimension,
  SectorResult,
  Terminal,
} from './filters/result.ts';
export type { Alarm, Episode, FurtherSensors, SensorPlace, SensorReport } from './filters/series-options.ts';
export type { FurtherReadings, Statements } from './filters/statements.ts';
export type { Progress } from './steps.ts';
export type {
  BatchOptions,
  BatchResult,
  CommonOptions,
  Decomposition,
  DenoiseOptions,
  DenoiseResult,
  Engine,
  Games,
  MatrixOptions,
  MatrixResult,
  Ranking,
  RankOptions,
  SeriesOptions,
  SeriesResult,
  StepResult,
};

/** Filters one signal, which is copied at the call. For many on one complex, use `denoiseMany` or an engine. */
export async function denoise(
  complex: SimplicialComplex,
  signal: SpinorLike,
  options?: DenoiseOptions,
): Promise<DenoiseResult> {
  const settings = readSettings(options);
  const { truth, onProgress, abortSignal } = options ?? {};
  const input = takeSpinor(complex, signal);
  const known = truth === undefined ? undefined : takeSpinor(complex, truth, 'truth');
  const engine = await openEngine(complex, settings.threads);
  try {
    return await runPolitely(engine.denoising(input, settings, known), { onProgress, abortSignal });
  } finally {
    engine.dispose();
  }
}

function readBatch(complex: SimplicialComplex, options: BatchOptions | undefined): Batch {
  const { fitFirst, ...rest } = checkKeys(options ?? {}, [...DENOISE_KEYS, 'fitFirst'], 'options');
  const settings = readSettings(rest);
  facesOf(complex);
  const { truth, onProgress, abortSignal } = options ?? {};
  if (truth !== undefined) refuse('truth', truth, 'none in a batch, as it belongs to one signal');
  if (settings.stated?.readings) refuse('readings', options?.readings, 'none in a batch, as they belong to one signal');
  return { complex, settings, onProgress, abortSignal, fitFirst: readFitFirst(fitFirst, settings) };
}

/**
 * Filters signals as they come, and yields the results in the same order. It holds only a few at a time.
 * A bad signal gives an entry with `error`, and the others go on.
 * The signals are borrowed: do not change an array of them until the stream ends, or an iterator's until it is asked for
 * the next.
 */
export function denoiseStream(
  complex: SimplicialComplex,
  signals: Iterable<SpinorLike> | AsyncIterable<SpinorLike>,
  options?: BatchOptions,
): AsyncGenerator<BatchResult, void> {
  const batch = readBatch(complex, options);
  checkSignals(signals);
  return streamBatch({ ...batch, count: Array.isArray(signals) ? signals.length : undefined }, signals);
}

/**
 * Filters a matrix with one signal a row: its nodes, its links, then its triangles. At a fixed τ and mass, into an
 * `output` that is used again and again, this is the fastest way to filter.
 * With `output`, both arrays are borrowed: do not change them until the promise settles. Without it, the signals are
 * copied at the call.
 */
export async function denoiseMatrix(
  complex: SimplicialComplex,
  signals: Float64Array,
  options?: MatrixOptions,
): Promise<MatrixResult> {
  const { output, ...rest } = checkKeys(options ?? {}, [...DENOISE_KEYS, 'fitFirst', 'output'], 'options');
  if (rest.errorBars) refuse('errorBars', rest.errorBars, 'none for a matrix; denoiseStream gives them');
  return filterMatrix(readBatch(complex, rest as BatchOptions), signals, output);
}

/**
 * Filters many signals on one complex, and returns the results in input order, as `denoiseStream` yields them. An array of
 * signals is copied at the call. Any other iterable is read as the work advances, and its signals are borrowed.
 */
export async function denoiseMany(
  complex: SimplicialComplex,
  signals: Iterable<SpinorLike> | AsyncIterable<SpinorLike>,
  options?: BatchOptions,
): Promise<BatchResult[]> {
  return filterMany(readBatch(complex, options), signals);
}

const loadSeries = () => import('./filters/series/index.ts');

/**
 * Fills the gaps of a series, finds its faults and filters its readings, from what its own history shows. `series` has one
 * signal for each of some evenly spaced times, which are copied at the call.
 */
export async function denoiseSeries(
  complex: SimplicialComplex,
  series: readonly SpinorLike[],
  options: SeriesOptions = {},
): Promise<SeriesResult> {
  const [job, { onProgress, abortSignal }] = [readSeries(complex, series, options), options];
  const { seriesSteps } = await loadSeries();
  return runOnce(complex, (space) => seriesSteps(space, job), { onProgress, abortSignal });
}

/** The options of `fit`. */
export interface FitOptions extends Statements, Pick<DenoiseOptions, 'noise'>, Watch {}

/** The options of a model's `apply`. */
export type ApplyOptions = Pick<
  DenoiseOptions,
  'noise' | 'errorBars' | 'outliers' | 'readings' | 'onProgress' | 'abortSignal'
>;

/** The laws, their variances and the noise, as learned on one complex. It is also the option `model` of any batch. */
export interface FittedModel {
  /** The complex that it was fitted on. */
  readonly complex: SimplicialComplex;
  /** Filters a signal that is observed in the same dimensions, and finds its own sources and bad sensors. */
  apply(signal: SpinorLike, options?: ApplyOptions): Promise<DenoiseResult>;
  /**
   * For the model of a series: filters the time after its history, and at each later call the next one, from the past alone.
   * Give `{}` for a time with no reading. `further` has the readings of any further sensors.
   */
  step(signal: SpinorLike, further?: SpinorLike): StepResult;
  /** Its stored form, so that `JSON.stringify` saves it and `loadModel` opens it. */
  toJSON(): object;
}

async function modelOf(complex: SimplicialComplex, stored: Stored): Promise<FittedModel> {
  const step = stored.series
    ? (await loadSeries()).openStepper(complex, stored)
    : () => refuse("the fit's method", undefined, 'series, for a model that steps through time');
  const model: FittedModel = {
    complex,
    apply: (signal, options) => denoise(complex, signal, { ...options, model }),
    step,
    toJSON: () => structuredClone(stored),
  };
  MODELS.set(model, stored);
  return model;
}

/** Learns a model from one signal, or from an array of them, which are copied at the call. With the method
 * `series` or a `period`, they are a history in its order, and the model has `step` in place of `apply`. */
export async function fit(
  complex: SimplicialComplex,
  signals: SpinorLike | readonly SpinorLike[],
  options: FitOptions | SeriesOptions = {},
): Promise<FittedModel> {
  if (Object(options).method !== undefined || Object(options).period !== undefined) {
    const [job, { onProgress, abortSignal }] = [readSeries(complex, signals, options), options];
    const { fitSeriesSteps } = await loadSeries();
    return modelOf(complex, await runOnce(complex, (space) => fitSeriesSteps(space, job), { onProgress, abortSignal }));
  }
  const keys = [...STATEMENT_KEYS, 'noise', 'onProgress', 'abortSignal'];
  const settings = readSettings({ ...checkKeys(options, keys, 'options'), method: 'laws' });
  const { onProgress, abortSignal } = options;
  const all = (Array.isArray(signals) ? signals : [signals]).map((one, at) =>
    takeSpinor(complex, one, `signals[${at}]`),
  );
  if (all.length === 0) refuse('signals', signals, 'at least one signal');
  if (all.length > 1 && settings.stated?.readings)
    refuse('readings', options.readings, 'none beside several signals, as they belong to one');
  const stored = await runOnce(
    complex,
    function* (space) {
      const { fitSteps } = yield* fittedFilters();
      return yield* fitSteps(space, all.length, (at, scope) => openJob(space, all[at], settings, 1, scope));
    },
    { onProgress, abortSignal },
  );
  return modelOf(complex, stored);
}

/** Opens a stored model, as JSON text or parsed. One that is damaged, or for another complex, is refused under `name`. */
export async function loadModel(
  complex: SimplicialComplex,
  stored: string | object,
  name = 'the model',
): Promise<FittedModel> {
  facesOf(complex);
  const text = typeof stored === 'string' ? stored : JSON.stringify(stored);
  return modelOf(complex, (await runPolitely(fittedFilters())).readStored(text, complex, name));
}

/** Scores that explain the margins of games, each shrunk by its evidence and with a standard error. The games are copied at the call. */
export async function rank(games: Games, options: RankOptions = {}): Promise<Ranking> {
  const [read, { onProgress, abortSignal }] = [readGames(games, options), options];
  const { rankSteps } = await runPolitely(fittedFilters());
  return runPolitely(rankSteps(read), { onProgress, abortSignal });
}

/** Splits a signal into its two sectors and its harmonic part. */
export async function decompose(
  complex: SimplicialComplex,
  signal: SpinorLike,
  options: CommonOptions = {},
): Promise<Decomposition> {
  const settings = readCommon(checkKeys(options, COMMON_KEYS, 'options'));
  const input = takeSpinor(complex, signal);
  return runOnce(complex, (space) => decomposeSteps(space, input, settings), options);
}

/** Makes an engine for one complex, with up to `threads` threads (default: chosen by size). Dispose of it when done. */
export async function createEngine(complex: SimplicialComplex, options: { threads?: number } = {}): Promise<Engine> {
  const engine = await openEngine(complex, readThreads(checkKeys(options, ['threads'], 'options').threads));
  await loadFitted();
  return engine;
}
