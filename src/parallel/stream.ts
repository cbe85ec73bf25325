// Draws a batch's signals from their source, and yields the results in the same order.

import type { Form } from '../complex/spinor.ts';
import { formOf } from '../complex/spinor.ts';
import { DiracError, show } from '../errors.ts';
import { BLOCK, type Item } from '../filters/batch/batch.ts';
import { sharedFilter } from '../filters/batch/shared-filter.ts';
import { resultIn } from '../filters/forms.ts';
import type { BatchResult } from '../filters/result.ts';
import { suitsBlocks } from '../filters/settings.ts';
import { type Batch, Runner } from './runner.ts';

const GROUPS_A_THREAD = 2;
/** How long a signal waits for others to share its passes, in milliseconds. */
const WAIT_FOR_NEXT = 20;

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

/** A source whose next signal can be waited for again, after something else came first. */
class Source {
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  private asked?: Promise<IteratorResult<unknown> | { failure: unknown }>;
  private ended = false;

  constructor(signals: Iterable<unknown> | AsyncIterable<unknown>) {
    this.iterator = Symbol.asyncIterator in signals ? signals[Symbol.asyncIterator]() : signals[Symbol.iterator]();
  }

  /** Undefined if `rival` settles, `milliseconds` pass or the work is aborted first. */
  async next(rival: Promise<unknown> | undefined, milliseconds: number, abortSignal: AbortSignal | undefined) {
    this.asked ??= (async () => {
      const step = await this.iterator.next();
      return step.done ? step : { value: await step.value };
    })().catch((failure: unknown) => ({ failure }));
    let giveUp = (): void => undefined;
    const interrupted = new Promise<undefined>((resolve) => {
      giveUp = () => resolve(undefined);
    });
    const timer = milliseconds > 0 ? setTimeout(giveUp, milliseconds) : undefined;
    rival?.then(giveUp, giveUp);
    abortSignal?.addEventListener('abort', giveUp);
    const step = await Promise.race([this.asked, interrupted]);
    clearTimeout(timer);
    abortSignal?.removeEventListener('abort', giveUp);
    if (step) [this.asked, this.ended] = [undefined, 'failure' in step || step.done === true];
    return step;
  }

  /** An idle source may never answer, so it is not waited for. */
  async close(): Promise<void> {
    const closing = Promise.resolve(this.ended ? undefined : this.iterator.return?.());
    if (this.asked) closing.catch(() => undefined);
    else await closing;
  }
}

/** It holds only a few signals for each thread. Work that was started comes out before an error of the source. */
export async function* streamBatch(
  batch: Batch,
  signals: Iterable<unknown> | AsyncIterable<unknown>,
): AsyncGenerator<BatchResult, void> {
  const { abortSignal, onProgress, count, fitFirst = 0, into } = batch;
  const [runner, source] = [new Runner(batch), new Source(signals)];
  const pending: Promise<BatchResult[]>[] = [];
  const fitted: BatchResult[] = [];
  const forms: Form[] = [];
  let [{ settings }, group, seen, warnings] = [batch, [] as Item[], 0, [] as string[]];
  let began = 0;
  const launch = (): void => {
    if (group.length === 0) return;
    const results = runner.run(group, settings);
    // It is awaited in its turn; until then its failure must not count as unhandled.
    results.catch(() => undefined);
    pending.push(results);
    group = [];
  };
  async function* drain(keep: number): AsyncGenerator<BatchResult> {
    while (pending.length > keep) {
      for (const result of (await pending.shift()?.finally(() => abortSignal?.throwIfAborted())) ?? []) {
        const done = result.index + 1;
        if (done <= fitFirst) fitted.push({ ...result, signal: undefined, deviation: undefined } as BatchResult);
        else result.warnings?.push(...warnings);
        onProgress?.({ stage: 'filtering', fraction: count ? done / count : 0, signals: done });
        yield resultIn(forms.shift() as Form, result);
      }
    }
  }
  abortSignal?.addEventListener('abort', runner.stopWorkers);
  try {
    for (;;) {
      abortSignal?.throwIfAborted();
      const step = await source.next(
        pending[0],
        group.length && Math.max(1, began + WAIT_FOR_NEXT - performance.now()),
        abortSignal,
      );
      abortSignal?.throwIfAborted();
      if (!step || 'failure' in step || step.done) {
        const ready = !step && pending.length > 0;
        if (!ready) launch();
        yield* drain(ready ? pending.length - 1 : 0);
        if (!step) continue;
        if ('failure' in step) throw step.failure;
        break;
      }
      if (group.length === 0) began = performance.now();
      forms.push(formOf(batch.complex, step.value));
      // The source may refill the same arrays, so a signal that waits for the next is copied, and only one does.
      const borrowed = into !== undefined || Array.isArray(signals);
      const most = borrowed ? Math.min(BLOCK, (count ?? 0) / (GROUPS_A_THREAD * runner.threads.length)) : 2;
      const waits = group.length < Math.max(2, most) - 1 && suitsBlocks(settings) && seen >= fitFirst;
      const held = waits && (borrowed ? step.value : runner.hold(step.value));
      if (fitFirst > 0 && seen === fitFirst) {
        const copy = runner.hold(step.value);
        yield* drain(0);
        ({ settings, warnings } = sharedFilter(batch.complex, settings, fitted));
        step.value = copy ?? step.value;
      }
      group.push({ index: seen, signal: held || step.value, into: (into ?? batch.reuse)?.(seen) });
      await runner.consider(++seen);
      if (held) continue;
      launch();
      yield* drain(GROUPS_A_THREAD * runner.threads.length);
    }
    onProgress?.({ stage: 'done', fraction: 1, signals: seen });
  } finally {
    abortSignal?.removeEventListener('abort', runner.stopWorkers);
    runner.close();
    await source.close();
  }
}
