// A batch whose results are all kept.
import { copySpinor, formOf, type Spinor } from '../complex/spinor.ts';
import { failureOf } from '../filters/batch/batch.ts';
import { resultIn } from '../filters/forms.ts';
import type { BatchResult } from '../filters/result.ts';
import type { Batch } from './runner.ts';
import { checkSignals, streamBatch } from './stream.ts';

/** An array's signals are copied at once. Each result is then written over its copy, which thus costs no memory. */
export async function filterMany(batch: Batch, signals: unknown): Promise<BatchResult[]> {
  checkSignals(signals);
  const failures = new Map<number, BatchResult>();
  const take = (signal: unknown, index: number): Spinor | undefined => {
    try {
      return copySpinor(batch.complex, signal);
    } catch (error) {
      failures.set(index, failureOf(index, error));
      return undefined;
    }
  };
  // A bad signal keeps its place as undefined, which fails in its turn and is never written to.
  const copies = Array.isArray(signals) ? Array.from(signals, take) : undefined;
  const forms = Array.isArray(signals) ? Array.from(signals, (signal) => formOf(batch.complex, signal)) : undefined;
  const stream = copies
    ? streamBatch({ ...batch, count: copies.length, into: (index) => copies[index] as Spinor }, copies)
    : streamBatch(batch, signals);
  const results: BatchResult[] = [];
  for await (const result of stream)
    results.push(failures.get(result.index) ?? (forms ? resultIn(forms[result.index], result) : result));
  return results;
}
