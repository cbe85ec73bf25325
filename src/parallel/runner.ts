// Runs the signals of a batch, on this thread or spread over workers. It needs no shared memory.
import { type CellComplex, sizeOf, structureOf } from '../complex/complex.ts';
import { copySpinor, fillSpinor, type Spinor } from '../complex/spinor.ts';
import { batchSteps, failureOf, type Item } from '../filters/batch/batch.ts';
import type { BatchResult } from '../filters/result.ts';
import type { Settings } from '../filters/settings.ts';
import { Space } from '../solvers/sector/space.ts';
import { runPolitely, type Watch } from '../steps.ts';
import { coreCount, obstacleTo } from './host.ts';
import { buffersOf, errorOf } from './protocol.ts';
import type { Thread } from './thread.ts';

/** From this many signals, the choice of solver counts on the set-up being shared. */
const MANY = 16;
/** Simplices times signals that are worth a thread, and the simplices that all threads' copies may hold. */
const WORK_A_THREAD = 2e6;
const SIMPLICES_IN_MEMORY = 4e7;

export interface Batch extends Watch {
  complex: CellComplex;
  settings: Settings;
  /** How many signals there are, if that is known. */
  count?: number;
  /** How many there are in the run that this batch is a shard of. */
  wholeCount?: number;
  /** Fit on so many signals, and give the others the same filter. */
  fitFirst?: number;
  /** The arrays for a signal's result. With them, the source must not change a signal that it has given. */
  into?(index: number): Spinor;
  /** The same for work on this thread alone, and with any source. A result must be used up before the next but one. */
  reuse?(index: number): Spinor;
}

/** How many signals the choice of solver counts on, of a batch of so many. */
export const sharingOf = (count = MANY): number => (count >= MANY ? 4 * MANY : 1);

export class Runner {
  private readonly batch: Batch;
  private readonly signals: number;
  private space?: Space;
  threads: Thread[] = [];
  private held?: Spinor;
  /** Arrays that came back from a worker, and can go to one again. */
  private readonly spares: Spinor[] = [];
  private tried = false;
  private fallbackWarning?: string;

  constructor(batch: Batch) {
    this.batch = batch;
    this.signals = sharingOf(batch.wholeCount ?? batch.count);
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
    const parts = structureOf(complex);
    const start = async (): Promise<Thread[]> => {
      const obstacle = obstacleTo(threads + 1);
      if (obstacle) throw new Error(obstacle);
      return (await import('./thread.ts')).Thread.start(threads, () => [{ kind: 'open', parts }]);
    };
    this.threads = await start().catch((error: unknown) => {
      if (settings.threads) this.fallbackWarning = `One thread did the work, as ${(error as Error).message}.`;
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

  private async runHere(items: Item[], settings: Settings): Promise<BatchResult[]> {
    const { complex, abortSignal } = this.batch;
    this.space ??= Space.open(complex);
    const results = await runPolitely(batchSteps(this.space, items, settings, this.signals), { abortSignal });
    if (this.fallbackWarning) for (const { warnings } of results) warnings?.push(this.fallbackWarning);
    return results;
  }

  /** A worker gets copies at once. Without workers, the signals must stay as they are until the results are in. */
  async run(items: Item[], settings: Settings): Promise<BatchResult[]> {
    const { complex, into } = this.batch;
    if (this.threads.length === 0) return this.runHere(items, settings);
    const copies: (Item & { into: Spinor })[] = [];
    const failures: BatchResult[] = [];
    for (const { index, signal } of items) {
      try {
        const spare = this.spares.pop();
        const copy = spare ? fillSpinor(spare, signal, 'signal') : copySpinor(complex, signal);
        copies.push({ index, signal: copy, into: copy });
      } catch (error) {
        failures.push(failureOf(index, error));
      }
    }
    const idlest = this.threads.reduce((best, thread) => (thread.load < best.load ? thread : best));
    const entries = await idlest
      .ask(
        { kind: 'batch', items: copies, settings, signals: this.signals },
        copies.flatMap((copy) => buffersOf(copy.into)),
      )
      .catch((error: unknown) => {
        // Earlier signals, on other workers, must not keep the caller waiting for the news.
        for (const thread of idlest.loss ? this.threads : []) thread.stop(idlest.loss);
        throw error;
      });
    const results = entries.map((entry): BatchResult => {
      if ('fault' in entry) return { index: entry.index, converged: false, error: errorOf(entry.fault) };
      if (!into) return entry;
      this.spares.push(entry.signal);
      return { ...entry, signal: fillSpinor(into(entry.index), entry.signal, 'signal') };
    });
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
