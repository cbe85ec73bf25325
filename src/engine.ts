import { checkKeys, refuse } from './checks.ts';
import type { CellComplex } from './complex/complex.ts';
import type { Signal, SignalList } from './complex/spinor.ts';
import { formOf } from './complex/spinor.ts';
import { DiracError } from './errors.ts';
import { denoiseSteps } from './filters/denoise.ts';
import { type ListDecomposition, type ListResult, resultIn } from './filters/forms.ts';
import type { SectorWorker } from './filters/job.ts';
import { checkNoiseForm } from './filters/noise/given.ts';
import type { CommonOptions, DenoiseOptions } from './filters/options.ts';
import { decomposeSteps } from './filters/parts/decompose.ts';
import type { Decomposition, DenoiseResult } from './filters/result.ts';
import { COMMON_KEYS, readCommon, readSettings, type Settings } from './filters/settings.ts';
import type { Space } from './solvers/sector/space.ts';
import { checking, runNow, type Steps, type Watch } from './steps.ts';

/** One complex, ready to filter. It keeps orderings, factors and work space between calls. */
export interface Engine {
  /** The complex that it was made for. */
  readonly complex: CellComplex;
  /** The most WebAssembly memory that the engine has used so far on the caller's thread, in bytes. */
  readonly peakMemory: number;
  /** Filters one signal. */
  denoise(signal: SignalList, options?: DenoiseOptions): ListResult;
  denoise(signal: Signal, options?: DenoiseOptions): DenoiseResult;
  /** Splits a signal into its sectors and its harmonic part. */
  decompose(signal: SignalList, options?: CommonOptions): ListDecomposition;
  decompose(signal: Signal, options?: CommonOptions): Decomposition;
  /** Frees the memory and stops any workers. Any later call is an error. */
  dispose(): void;
}

/** The threads of an engine, the caller's included. */
export interface Workers {
  size: number;
  /** Why there are no workers after all. */
  fallbackWarning?: string;
  /** Makes the arena's team of up to `threads` threads, and offers one of them for a sector of its own. */
  enlist?(threads: number): SectorWorker | undefined;
  /** Throws if a worker is gone. */
  check?(): void;
  dismiss?(): void;
}

export class LocalEngine implements Engine {
  readonly complex: CellComplex;
  private space: Space | undefined;
  private busy = false;

  private readonly workers: Workers;

  constructor(space: Space, workers: Workers = { size: 1 }) {
    this.workers = workers;
    this.complex = space.complex;
    this.space = space;
  }

  get live(): Space {
    if (this.space) return this.space;
    throw new DiracError('disposed', 'this engine has been disposed; expected a live one from createEngine');
  }

  /** Runs work that a progress callback may try to re-enter, or to dispose of. */
  private run<Result>(steps: Steps<Result>, { onProgress, abortSignal }: Watch = {}): Result {
    if (this.busy)
      throw new DiracError(
        'invalid-option',
        'onProgress called the engine that it is watching; expected one call at a time',
      );
    const { arena } = this.live;
    this.busy = true;
    try {
      const watching: Watch['onProgress'] = (progress) => {
        onProgress?.(progress);
        this.live;
      };
      return runNow(steps, { abortSignal, onProgress: watching });
    } finally {
      this.busy = false;
      if (!this.space) arena.close();
    }
  }

  get peakMemory(): number {
    return this.live.arena.peak;
  }

  denoise(signal: SignalList, options?: DenoiseOptions): ListResult;
  denoise(signal: Signal, options?: DenoiseOptions): DenoiseResult;
  denoise(signal: Signal, options?: DenoiseOptions): DenoiseResult | ListResult {
    checkNoiseForm(signal, options?.noise);
    return resultIn(
      formOf(this.complex, signal),
      this.run(this.denoising(signal, readSettings(options), options?.truth), options),
    );
  }

  *denoising(signal: unknown, settings: Settings, truth: unknown): Steps<DenoiseResult> {
    const { workers } = this;
    const threads = settings.threads ?? workers.size;
    if (threads > workers.size)
      refuse(
        'threads',
        threads,
        `at most this engine's ${workers.size}; createEngine(complex, { threads }) starts more`,
      );
    const steps = denoiseSteps(this.live, signal, settings, truth, workers.enlist?.(threads));
    const result = yield* threads > 1 ? checking(steps, () => workers.check?.()) : steps;
    if (threads > 1 && workers.fallbackWarning) result.warnings.push(workers.fallbackWarning);
    return result;
  }

  decompose(signal: SignalList, options?: CommonOptions): ListDecomposition;
  decompose(signal: Signal, options?: CommonOptions): Decomposition;
  decompose(signal: Signal, options: CommonOptions = {}): Decomposition | ListDecomposition {
    return this.run(decomposeSteps(this.live, signal, readCommon(checkKeys(options, COMMON_KEYS, 'options'))), options);
  }

  dispose(): void {
    if (!this.busy) this.space?.arena.close();
    this.space = undefined;
    this.workers.dismiss?.();
  }
}
