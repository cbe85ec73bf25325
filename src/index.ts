// The public interface.

import { checkKeys, isList, refuse } from './checks.ts';
import { type CellComplex, structureOf } from './complex/complex.ts';
import type { Signal, SignalList } from './complex/spinor.ts';
import { formOf, inForm, takeSpinor } from './complex/spinor.ts';
import type { Engine } from './engine.ts';
import type { DiracError } from './errors.ts';
import { readFitFirst } from './filters/batch/shared-filter.ts';
import { openJob } from './filters/denoise.ts';
import { type ListDecomposition, type ListResult, resultIn } from './filters/forms.ts';
import { type Games, type Ranking, type RankOptions, readGames } from './filters/games.ts';
import type { Stored } from './filters/measured/stored.ts';
import { checkNoiseForm } from './filters/noise/given.ts';
import { fittedFilters, loadFitted } from './filters/on-demand.ts';
import type { BatchOptions, CommonOptions, DenoiseOptions, MatrixOptions } from './filters/options.ts';
import { decomposeSteps } from './filters/parts/decompose.ts';
import type { BatchResult, Decomposition, DenoiseResult, MatrixResult, Reals } from './filters/result.ts';
import { readSeries, type SeriesOptions, type SeriesResult, type StepResult } from './filters/series-options.ts';
import {
  COMMON_KEYS,
  checkDimensions,
  DENOISE_KEYS,
  MODELS,
  readCommon,
  readSettings,
  readThreads,
} from './filters/settings.ts';
import { STATEMENT_KEYS, type Statements } from './filters/statements.ts';
import { filterMany } from './parallel/many.ts';
import { filterMatrix } from './parallel/matrix.ts';
import { openEngine } from './parallel/open-engine.ts';
import type { Batch } from './parallel/runner.ts';
import { checkSignals, streamBatch } from './parallel/stream.ts';
import { runOnce } from './solvers/sector/space.ts';
import { runPolitely, type Watch } from './steps.ts';

export { bettiNumbers } from './complex/betti.ts';
export type { CellDescription, ComplexDescription } from './complex/build/description.ts';
export { CellComplex, SimplicialComplex } from './complex/complex.ts';
export { generateNgf, type NgfOptions } from './complex/ngf.ts';
export type { Signal, SignalList, Spinor, SpinorLike, WholeSpinor } from './complex/spinor.ts';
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
  ListDecomposition,
  ListResult,
  MatrixOptions,
  MatrixResult,
  Ranking,
  RankOptions,
  SeriesOptions,
  SeriesResult,
  StepResult,
};

/** Filters one signal, which is copied at the call. For many on one complex, use `denoiseMany` or an engine. */
export function denoise(complex: CellComplex, signal: SignalList, options?: DenoiseOptions): Promise<ListResult>;
export function denoise(complex: CellComplex, signal: Signal, options?: DenoiseOptions): Promise<DenoiseResult>;
export async function denoise(
  complex: CellComplex,
  signal: Signal,
  options?: DenoiseOptions,
): Promise<DenoiseResult | ListResult> {
  const settings = readSettings(options);
  const { truth, noise, onProgress, abortSignal } = options ?? {};
  checkNoiseForm(signal, noise);
  const [input, form] = [takeSpinor(complex, signal), formOf(complex, signal)];
  const known = truth === undefined ? undefined : takeSpinor(complex, truth, 'truth');
  const engine = await openEngine(complex, settings.threads);
  try {
    return resultIn(form, await runPolitely(engine.denoising(input, settings, known), { onProgress, abortSignal }));
  } finally {
    engine.dispose();
  }
}

function readBatch(complex: CellComplex, options: BatchOptions | undefined): Batch {
  const { fitFirst, ...rest } = checkKeys(options ?? {}, [...DENOISE_KEYS, 'fitFirst'], 'options');
  const settings = readSettings(rest);
  structureOf(complex);
  checkDimensions(complex, settings);
  const { truth, onProgress, abortSignal } = options ?? {};
  if (truth !== undefined) refuse('truth', truth, 'none in a batch, as it belongs to one signal');
  if (settings.stated?.readings) refuse('readings', options?.readings, 'none in a batch, as they belong to one signal');
  return { complex, settings, onProgress, abortSignal, fitFirst: readFitFirst(fitFirst, settings) };
}

type Signals<One> = Iterable<One> | AsyncIterable<One>;

/** One entry of a batch whose signals are lists by dimension. */
export type ListBatchResult =
  | (ListResult & { index: number; error?: undefined })
  | (Partial<ListResult> & { index: number; converged: false; error: DiracError });

/**
 * Filters signals as they come, and yields the results in the same order. It holds only a few at a time.
 * A bad signal gives an entry with `error`, and the others go on.
 * The signals are borrowed: do not change an array of them until the stream ends, or an iterator's until it is asked for
 * the next.
 */
export function denoiseStream(
  complex: CellComplex,
  signals: Signals<SignalList>,
  options?: BatchOptions,
): AsyncGenerator<ListBatchResult, void>;
export function denoiseStream(
  complex: CellComplex,
  signals: Signals<Signal>,
  options?: BatchOptions,
): AsyncGenerator<BatchResult, void>;
export function denoiseStream(
  complex: CellComplex,
  signals: Signals<Signal>,
  options?: BatchOptions,
): AsyncGenerator<BatchResult | ListBatchResult, void> {
  const batch = readBatch(complex, options);
  checkSignals(signals);
  return streamBatch({ ...batch, count: Array.isArray(signals) ? signals.length : undefined }, signals);
}

/**
 * Filters a matrix with one signal a row, or a column: its nodes, its links, then its triangles, and so on. At a fixed τ and mass, into an
 * `output` that is used again and again, this is the fastest way to filter.
 * With `output`, both arrays are borrowed: do not change them until the promise settles. Without it, the signals are
 * copied at the call.
 */
export function denoiseMatrix(
  complex: CellComplex,
  signals: Float32Array,
  options?: MatrixOptions<Float32Array>,
): Promise<MatrixResult<Float32Array>>;
export function denoiseMatrix(
  complex: CellComplex,
  signals: Float64Array,
  options?: MatrixOptions,
): Promise<MatrixResult>;
export async function denoiseMatrix(
  complex: CellComplex,
  signals: Reals,
  options?: MatrixOptions<Reals>,
): Promise<MatrixResult<Reals>> {
  const {
    output,
    layout = 'rows',
    ...rest
  } = checkKeys(options ?? {}, [...DENOISE_KEYS, 'fitFirst', 'output', 'layout'], 'options');
  if (layout !== 'rows' && layout !== 'columns') refuse('layout', layout, 'rows or columns');
  if (rest.errorBars) refuse('errorBars', rest.errorBars, 'none for a matrix; denoiseStream gives them');
  return filterMatrix(readBatch(complex, rest as BatchOptions), signals, output, options ?? {});
}

/**
 * Filters many signals on one complex, and returns the results in input order, as `denoiseStream` yields them. An array of
 * signals is copied at the call. Any other iterable is read as the work advances, and its signals are borrowed.
 */
export function denoiseMany(
  complex: CellComplex,
  signals: Signals<SignalList>,
  options?: BatchOptions,
): Promise<ListBatchResult[]>;
export function denoiseMany(
  complex: CellComplex,
  signals: Signals<Signal>,
  options?: BatchOptions,
): Promise<BatchResult[]>;
export async function denoiseMany(
  complex: CellComplex,
  signals: Signals<Signal>,
  options?: BatchOptions,
): Promise<BatchResult[] | ListBatchResult[]> {
  return filterMany(readBatch(complex, options), signals);
}

const loadSeries = () => import('./filters/series/index.ts');

/**
 * Fills the gaps of a series, finds its faults and filters its readings, from what its own history shows. `series` has one
 * signal for each of some evenly spaced times, which are copied at the call.
 */
export function denoiseSeries(
  complex: CellComplex,
  series: readonly SignalList[],
  options?: SeriesOptions,
): Promise<Omit<SeriesResult, 'signals' | 'deviations'> & { signals: Float64Array[][]; deviations?: Float64Array[][] }>;
export function denoiseSeries(
  complex: CellComplex,
  series: readonly Signal[],
  options?: SeriesOptions,
): Promise<SeriesResult>;
export async function denoiseSeries(
  complex: CellComplex,
  series: readonly Signal[],
  options: SeriesOptions = {},
): Promise<object> {
  const [job, { onProgress, abortSignal }] = [readSeries(complex, series, options), options];
  const forms = series.map((signal) => formOf(complex, signal));
  const { seriesSteps } = await loadSeries();
  const result = await runOnce(complex, (space) => seriesSteps(space, job), { onProgress, abortSignal });
  const [signals, deviations] = [result.signals, result.deviations].map((all) =>
    all?.map((one, t) => inForm(forms[t], one)),
  );
  return { ...result, signals, ...(deviations && { deviations }) };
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
  readonly complex: CellComplex;
  /** Filters a signal that is observed in the same dimensions, and finds its own sources and bad sensors. */
  apply(signal: SignalList, options?: ApplyOptions): Promise<ListResult>;
  apply(signal: Signal, options?: ApplyOptions): Promise<DenoiseResult>;
  /** The same for an array of signals, which share the ordering and any threads, as in `denoiseMany`. */
  apply(signals: readonly SignalList[], options?: ApplyOptions): Promise<ListBatchResult[]>;
  apply(signals: readonly Signal[], options?: ApplyOptions): Promise<BatchResult[]>;
  /**
   * For the model of a series: filters the time after its history, and at each later call the next one, from the past alone.
   * Give `{}` for a time with no reading. `further` has the readings of any further sensors.
   */
  step(signal: Signal, further?: Signal): StepResult;
  /** Its stored form, so that `JSON.stringify` saves it and `loadModel` opens it. */
  toJSON(): object;
}

/** One list by dimension has lists of numbers for its entries. */
const isMany = (signals: Signal | readonly Signal[]): signals is readonly Signal[] =>
  Array.isArray(signals) &&
  !signals.some((one) => typeof one === 'number' || (isList(one) && typeof one[0] === 'number'));

async function modelOf(complex: CellComplex, stored: Stored): Promise<FittedModel> {
  const step = stored.series
    ? (await loadSeries()).openStepper(complex, stored)
    : () => refuse("the fit's method", undefined, 'series, for a model that steps through time');
  const model: FittedModel = {
    complex,
    apply: ((given: Signal | Signal[], options?: ApplyOptions) =>
      isMany(given)
        ? denoiseMany(complex, given, { ...options, model })
        : denoise(complex, given, { ...options, model })) as FittedModel['apply'],
    step,
    toJSON: () => structuredClone(stored),
  };
  MODELS.set(model, stored);
  return model;
}

/** Learns a model from one signal, or from an array of them, which are copied at the call. With the method
 * `series` or a `period`, they are a history in its order, and the model has `step` in place of `apply`. */
export async function fit(
  complex: CellComplex,
  signals: Signal | readonly Signal[],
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
  const all = (isMany(signals) ? signals : [signals]).map((one, at) => takeSpinor(complex, one, `signals[${at}]`));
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
  complex: CellComplex,
  stored: string | object,
  name = 'the model',
): Promise<FittedModel> {
  structureOf(complex);
  const text = typeof stored === 'string' ? stored : JSON.stringify(stored);
  return modelOf(complex, (await runPolitely(fittedFilters())).readStored(text, complex, name));
}

/** Scores that explain the margins of games, each with a standard error, and shrunk the more, the fewer its games. The games are copied at the call. */
export async function rank(games: Games, options: RankOptions = {}): Promise<Ranking> {
  const [read, { onProgress, abortSignal }] = [readGames(games, options), options];
  const { rankSteps } = await runPolitely(fittedFilters());
  return runPolitely(rankSteps(read), { onProgress, abortSignal });
}

/** Splits a signal into its sectors and its harmonic part. */
export function decompose(
  complex: CellComplex,
  signal: SignalList,
  options?: CommonOptions,
): Promise<ListDecomposition>;
export function decompose(complex: CellComplex, signal: Signal, options?: CommonOptions): Promise<Decomposition>;
export async function decompose(
  complex: CellComplex,
  signal: Signal,
  options: CommonOptions = {},
): Promise<Decomposition | ListDecomposition> {
  const settings = readCommon(checkKeys(options, COMMON_KEYS, 'options'));
  const [input, form] = [takeSpinor(complex, signal), formOf(complex, signal)];
  return runOnce(complex, (space) => decomposeSteps(space, input, settings, form), options);
}

/** Makes an engine for one complex, with up to `threads` threads (default: chosen by size). Dispose of it when done. */
export async function createEngine(complex: CellComplex, options: { threads?: number } = {}): Promise<Engine> {
  const engine = await openEngine(complex, readThreads(checkKeys(options, ['threads'], 'options').threads));
  await loadFitted();
  return engine;
}
