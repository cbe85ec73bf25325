// A batch of signals, on this thread or spread over workers. It needs no shared memory.
import { partsOf, type SimplicialComplex, sizeOf } from '../complex/complex.ts';
import { copySpinor, fillSpinor, type Spinor } from '../complex/spinor.ts';
import { DiracError, show } from '../errors.ts';
import { batchSteps, failureOf, usesLanes } from '../filters/batch.ts';
import type { Settings } from '../filters/options.ts';
import type { BatchResult } from '../filters/result.ts';
import { Space } from '../solvers/sector/space.ts';
import { runPolitely, type Watch } from '../steps.ts';
import { buffersOf, errorOf } from './protocol.ts';
import { coreCount, Thread } from './thread.ts';

type Group = [number, unknown][];

/** From this many signals, the choice of solver counts on the set-up being shared. */
const MANY = 16;
/** Simplices times signals that are worth a thread, and the simplices that all threads' copies may hold. */
const WORK_A_THREAD = 2e6;
const SIMPLICES_IN_MEMORY = 4e7;
const GROUPS_A_THREAD = 2;

export interface Batch extends Watch {
  complex: SimplicialComplex;
  settings: Settings;
  /** How many signals there are, if that is known. */
  count?: number;
  /** How many there are in the run that this batch is a shard of. */
  wholeCount?: number;
}

class Runner {
  private readonly batch: Batch;
  private readonly signals: number;
  private space?: Space;
  threads: Thread[] = [];
  private held?: Spinor;
  private tried = false;
  private excuse?: string;

  constructor(batch: Batch) {
    this.batch = batch;
    this.signals = (batch.wholeCount ?? batch.count ?? MANY) >= MANY ? 4 * MANY : 1;
  }

  /** Starts the workers if the batch, or what has been seen of it, is large enough. */
  async consider(seen: number): Promise<void> {
    const { complex, settings, count } = this.batch;
    const size = sizeOf(complex);
    const most = Math.min(coreCount(), Math.floor(SIMPLICES_IN_MEMORY / (size + 1)));
    const worth = Math.floor(((count ?? seen) * (size + 2000)) / WORK_A_THREAD);
    const threads = Math.min(
      count ?? Number.POSITIVE_INFINITY,
      settings.threads ?? (count === undefined && worth > 1 ? most : Math.min(most, worth)),
    );
    if (this.tried || threads <= 1) return;
    this.tried = true;
    const parts = partsOf(complex);
    this.threads = await Thread.start(threads, () => [{ kind: 'open', parts }]).catch((error: unknown) => {
      if (settings.threads) this.excuse = `One thread did the work, as ${(error as Error).message}.`;
      return [];
    });
  }

  /** A copy of a signal that must wait for the next, whose source might refill the same arrays. Undefined if it is bad. */
  hold(signal: unknown): Spinor | undefined {
    this.held ??= copySpinor(this.batch.complex, {});
    try {
      return fillSpinor(this.held, signal, 'signal');
    } catch {
      return undefined;
    }
  }

  private async runHere(group: Group): Promise<BatchResult[]> {
    const { complex, settings, abortSignal } = this.batch;
    this.space ??= Space.open(complex);
    const results = await runPolitely(batchSteps(this.space, group, settings, this.signals), { abortSignal });
    if (this.excuse) for (const { warnings } of results) warnings?.push(this.excuse);
    return results;
  }

  /** A worker gets copies at once. Without workers, the signals must stay as they are until the results are in. */
  async run(group: Group): Promise<BatchResult[]> {
    const { complex, settings } = this.batch;
    if (group.length === 0) return [];
    if (this.threads.length === 0) return this.runHere(group);
    const spinors: [number, Spinor][] = [];
    const failures: BatchResult[] = [];
    for (const [index, signal] of group) {
      try {
        spinors.push([index, copySpinor(complex, signal)]);
      } catch (error) {
        failures.push(failureOf(index, error));
      }
    }
    const idlest = this.threads.reduce((best, thread) => (thread.load < best.load ? thread : best));
    const entries = await idlest.ask(
      { kind: 'batch', group: spinors, settings, signals: this.signals },
      spinors.flatMap(([, spinor]) => buffersOf(spinor)),
    );
    const results = entries.map(
      (entry): BatchResult =>
        'fault' in entry ? { index: entry.index, converged: false, error: errorOf(entry.fault) } : entry,
    );
    return [...results, ...failures].sort((a, b) => a.index - b.index);
  }

  stopWorkers = (): void => {
    for (const thread of this.threads) thread.stop();
  };

  close(): void {
    this.stopWorkers();
    this.space?.arena.close();
  }
}

export function checkSignals(signals: unknown): asserts signals is Iterable<unknown> | AsyncIterable<unknown> {
  if (
    typeof signals === 'object' &&
    signals !== null &&
    (Symbol.iterator in signals || Symbol.asyncIterator in signals)
  )
    return;
  throw new DiracError(
    'invalid-signal',
    `found ${show(signals)} as the signals; expected an array, an iterable or an async iterable`,
  );
}

/** Yields the results in input order, holding only a few signals for each thread. */
export async function* streamBatch(
  batch: Batch,
  signals: Iterable<unknown> | AsyncIterable<unknown>,
): AsyncGenerator<BatchResult, void> {
  const { abortSignal, onProgress, count } = batch;
  const runner = new Runner(batch);
  const width = usesLanes(batch.settings) ? 2 : 1;
  const pending: Promise<BatchResult[]>[] = [];
  let group: Group = [];
  let seen = 0;
  const launch = (): void => {
    const results = runner.run(group);
    // It is awaited in its turn; until then its failure must not count as unhandled.
    results.catch(() => undefined);
    pending.push(results);
    group = [];
  };
  async function* drain(keep: number): AsyncGenerator<BatchResult> {
    while (pending.length > keep) {
      for (const result of (await pending.shift()?.finally(() => abortSignal?.throwIfAborted())) ?? []) {
        onProgress?.({
          stage: 'filtering',
          fraction: count ? (result.index + 1) / count : 0,
          signals: result.index + 1,
        });
        yield result;
      }
    }
  }
  abortSignal?.addEventListener('abort', runner.stopWorkers);
  try {
    abortSignal?.throwIfAborted();
    for await (const signal of signals) {
      const held = group.length + 1 < width ? runner.hold(signal) : undefined;
      group.push([seen, held ?? signal]);
      await runner.consider(++seen);
      abortSignal?.throwIfAborted();
      if (held) continue;
      launch();
      yield* drain(GROUPS_A_THREAD * runner.threads.length);
    }
    launch();
    yield* drain(0);
    onProgress?.({ stage: 'done', fraction: 1, signals: seen });
  } finally {
    abortSignal?.removeEventListener('abort', runner.stopWorkers);
    runner.close();
  }
}
