// Takes the signals of dirac-sp denoise through the filter, and gives each its entry in the summary.

import { refuse } from '../../checks.ts';
import { sizeOf } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import { copySpinor, type Spinor } from '../../complex/spinor.ts';
import { ContradictionError, counted, DiracError, show } from '../../errors.ts';
import type { DenoiseOptions } from '../../filters/options.ts';
import type { BatchResult } from '../../filters/result.ts';
import { readSettings, type Settings } from '../../filters/settings.ts';
import { denoise, type FitOptions, type FittedModel, fit } from '../../index.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { LIMITS } from '../../io/text/source.ts';
import { streamBatch } from '../../parallel/stream.ts';
import { signalError } from '../../spectrum/measures.ts';
import { labelFindings, needsInput } from '../../view/words/findings.ts';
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

const withLabels = (error: DiracError, { labels }: ReadResult): DiracError =>
  error instanceof ContradictionError
    ? new ContradictionError(error.nodes, (node) => show(shortLabel(labels[node])))
    : error;

async function filterAlone(job: Run, index: number, signal?: Spinor): Promise<BatchResult> {
  const { dataset, source, options, truth } = job;
  try {
    const own = { ...options, ...source.ownOptions?.(index), truth, onProgress: showProgress };
    return { ...(await denoise(dataset.complex, signal ?? (await inputAt(job, index)), own)), index };
  } catch (error) {
    if (!(error instanceof DiracError) || error.code !== 'invalid-signal') throw error;
    return { index, converged: false, error: withLabels(error, dataset) };
  }
}

/** One signal gets every thread to itself, and so does each that is measured against a truth or has readings. */
export async function* filterRange(job: Run, from: number, to: number): AsyncGenerator<BatchResult> {
  const { dataset, source, settings, truth, fitFirst, streamed } = job;
  const { complex } = dataset;
  if (source.count > 1 && !truth && !source.ownOptions) {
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
    )) {
      const index = result.index - extra;
      // A batch keeps only the message of an error, so a signal that may contradict a statement is asked again for its nodes.
      if (index >= 0)
        yield { ...(result.error && settings.stated ? await filterAlone(job, from + index) : result), index };
    }
    return;
  }
  let index = 0;
  for await (const signal of source.read(from, to))
    yield { ...(await filterAlone(job, from + index, signal)), index: index++ };
}

export async function inputAt({ dataset, source }: Run, index: number): Promise<Spinor> {
  const inputs: Spinor[] = [];
  for await (const input of source.read(index, index + 1)) inputs.push(copySpinor(dataset.complex, input));
  return inputs[0];
}

export async function entryOf(job: Run, index: number, result: BatchResult): Promise<Entry> {
  const { dataset, source, options, settings, truth } = job;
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
  const input = truth || needsInput(result) ? await inputAt(job, index) : undefined;
  const premises = source.ownOptions ? readSettings({ ...options, ...source.ownOptions(index) }) : settings;
  const entry: Entry = { name, ...labelFindings(dataset, rest, input, premises) };
  if (!truth || !input) return entry;
  const before = result.unobserved > 0 ? undefined : signalError(input, truth);
  return { ...entry, errors: { before, after: signalError(result.signal, truth) } };
}

/** Learns one model from all the signals that have a value. `options` are those of `fit`. */
export async function fitAll(dataset: ReadResult, source: SignalSource, options: FitOptions): Promise<FittedModel> {
  const { complex } = dataset;
  if (source.ownOptions && source.count > 1)
    refuse(
      '--duplicates',
      'readings',
      'one value column beside --save-model, as readings belong to one signal; --value-columns picks it',
    );
  if (source.count * sizeOf(complex) > LIMITS.values)
    throw new DiracError(
      'too-large',
      `--save-model holds all ${counted(source.count, 'signal')}, which are over the limit of ${counted(LIMITS.values, 'value')}; fit on fewer, and filter the others with --model`,
    );
  const [signals, names]: [Spinor[], string[]] = [[], []];
  let index = 0;
  for await (const signal of source.read(0, source.count)) {
    const name = source.nameOf(index++);
    if (listOf(signal).every((values) => values.every(Number.isNaN))) continue;
    signals.push(copySpinor(complex, signal));
    names.push(name);
  }
  if (signals.length === 0)
    throw new DiracError('invalid-signal', 'no signal has a value; expected at least one, to fit a model on');
  return fit(complex, signals, { ...options, ...source.ownOptions?.(0), onProgress: showProgress }).catch(
    (error: unknown) => {
      if (!(error instanceof DiracError) || error.code !== 'invalid-signal') throw error;
      const named = (all: string, at?: string, column?: string): string =>
        `the signal ${show(names[Number(at ?? column)] ?? all)}`;
      throw new DiracError(
        error.code,
        withLabels(error, dataset).message.replace(/^signal (\d+)|^signals\[(\d+)\]/, named),
      );
    },
  );
}
