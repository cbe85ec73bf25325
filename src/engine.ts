import { checkKeys } from './checks.ts';
import type { SimplicialComplex } from './complex/complex.ts';
import type { SpinorLike } from './complex/spinor.ts';
import { DiracError } from './errors.ts';
import { decomposeSteps, denoiseSteps } from './filters/denoise.ts';
import { COMMON_KEYS, type CommonOptions, type DenoiseOptions, readCommon, readSettings } from './filters/options.ts';
import type { Decomposition, DenoiseResult } from './filters/result.ts';
import type { Space } from './solvers/space.ts';
import { runNow, type Steps, type Watch } from './steps.ts';

/** One complex, ready to filter. It keeps orderings, factors and work space between calls. */
export interface Engine {
  readonly complex: SimplicialComplex;
  /** The most WebAssembly memory that the engine has used so far, in bytes. */
  readonly peakMemory: number;
  /** Filters one signal. */
  denoise(signal: SpinorLike, options?: DenoiseOptions): DenoiseResult;
  /** Splits a signal into its two sectors and its harmonic part. */
  decompose(signal: SpinorLike, options?: CommonOptions): Decomposition;
  /** Frees the memory. Any later call is an error. */
  dispose(): void;
}

export class LocalEngine implements Engine {
  readonly complex: SimplicialComplex;
  private space: Space | undefined;
  private busy = false;

  constructor(space: Space) {
    this.complex = space.complex;
    this.space = space;
  }

  private get live(): Space {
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

  denoise(signal: SpinorLike, options?: DenoiseOptions): DenoiseResult {
    return this.run(denoiseSteps(this.live, signal, readSettings(options)), options);
  }

  decompose(signal: SpinorLike, options: CommonOptions = {}): Decomposition {
    return this.run(decomposeSteps(this.live, signal, readCommon(checkKeys(options, COMMON_KEYS, 'options'))), options);
  }

  dispose(): void {
    if (!this.busy) this.space?.arena.close();
    this.space = undefined;
  }
}
