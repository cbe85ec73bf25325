// Takes the signals of dirac-sp denoise through the filter, and gives each its entry in the summary.
import { copySpinor, DIMENSIONS, type Spinor } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import type { DenoiseOptions, Settings } from '../../filters/options.ts';
import type { BatchResult } from '../../filters/result.ts';
import { denoise } from '../../index.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { streamBatch } from '../../parallel/stream.ts';
import { signalError } from '../../spectrum/measures.ts';
import { labelFindings } from '../../view/words/findings.ts';
import type { Entry } from '../accounts/summary.ts';
import type { SignalSource } from '../files/signal-source.ts';
import { showProgress } from '../terminal.ts';

export interface Run {
  dataset: ReadResult;
  source: SignalSource;
  options: DenoiseOptions;
  settings: Settings;
  truth?: Spinor;
  fitFirst?: number;
  /** Whether each result is used up before the next is asked for. */
  streamed: boolean;
}

/** One signal gets every thread to itself, and so does each that is measured against a truth. */
export async function* filterRange(
  { dataset, source, options, settings, truth, fitFirst, streamed }: Run,
  from: number,
  to: number,
): AsyncGenerator<BatchResult> {
  const { complex } = dataset;
  if (source.count > 1 && !truth) {
    // Every shard fits on the first signals of the whole.
    const extra = Math.min(fitFirst ?? 0, from);
    const signals = (async function* () {
      yield* source.read(0, extra);
      yield* source.read(from, to);
    })();
    const rows: Spinor[] = [];
    // As in denoiseMatrix, results go to arrays that are used again. At most a pair is unfinished on one thread.
    const into = (index: number): Spinor => (rows[index & 1] ??= copySpinor(complex, {}));
    const batch = { complex, settings, fitFirst, count: extra + to - from, wholeCount: source.count };
    for await (const result of streamBatch(
      { ...batch, onProgress: showProgress, ...(streamed && { reuse: into }) },
      signals,
    ))
      if (result.index >= extra) yield { ...result, index: result.index - extra };
    return;
  }
  let index = 0;
  for await (const signal of source.read(from, to)) {
    yield await denoise(complex, signal, { ...options, truth, onProgress: showProgress }).then(
      (result): BatchResult => ({ ...result, index }),
      (error: unknown): BatchResult => {
        if (error instanceof DiracError && error.code === 'invalid-signal') return { index, converged: false, error };
        throw error;
      },
    );
    index++;
  }
}

export async function inputAt({ dataset, source }: Run, index: number): Promise<Spinor> {
  const inputs: Spinor[] = [];
  for await (const input of source.read(index, index + 1)) inputs.push(copySpinor(dataset.complex, input));
  return inputs[0];
}

export async function entryOf(job: Run, index: number, result: BatchResult): Promise<Entry> {
  const { dataset, source, truth } = job;
  const name = source.nameOf(index);
  if (result.error)
    return {
      name,
      sectors: [],
      converged: false,
      warnings: [],
      unobserved: 0,
      error: result.error.message.replace(/^signal \d+: /, ''),
    };
  const { index: _, ...rest } = result;
  const input =
    truth || DIMENSIONS.some((key) => result.outliers[key].length > 0) ? await inputAt(job, index) : undefined;
  const entry: Entry = { name, ...labelFindings(dataset, rest, input) };
  if (!truth || !input) return entry;
  const before = result.unobserved > 0 ? undefined : signalError(input, truth);
  return { ...entry, errors: { before, after: signalError(result.signal, truth) } };
}
