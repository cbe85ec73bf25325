// A few signals of a batch. One bad signal does not lose the others.
import type { Spinor } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import { refuseIfTooLarge } from '../../solvers/sector/memory.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { onDemand, type Steps } from '../../steps.ts';
import { borrowing } from '../../wasm/scope.ts';
import { filterAll, filteredSectors, finishJob, openJob } from '../denoise.ts';
import type { BatchResult } from '../result.ts';
import { type Settings, suitsBlocks } from '../settings.ts';

/** The most signals that share their passes. */
export const BLOCK = 8;

export const sideBySide = onDemand(() => import('./rows.ts'));

/** A signal, its index in the batch, and maybe the arrays for its result, which may be its own. */
export interface Item {
  index: number;
  signal: unknown;
  into?: Spinor;
}

export function failureOf(index: number, error: unknown): BatchResult {
  if (!(error instanceof DiracError) || error.code !== 'invalid-signal') throw error;
  return { index, converged: false, error: new DiracError(error.code, `signal ${index}: ${error.message}`) };
}

function filterItem(space: Space, { index, signal, into }: Item, settings: Settings, signals: number) {
  return borrowing(space.arena, function* (scope): Steps<BatchResult> {
    try {
      const job = openJob(space, signal, settings, signals, scope);
      return { index, ...(yield* finishJob(space, job, yield* filterAll(space, job, scope), into)) };
    } catch (error) {
      return failureOf(index, error);
    }
  });
}

/** Filters up to BLOCK items. `signals` is how many share the set-up. */
export function* batchSteps(space: Space, items: Item[], settings: Settings, signals: number): Steps<BatchResult[]> {
  refuseIfTooLarge(space.complex, filteredSectors(space, settings), settings.solver);
  const [given, into] = [items.map(({ signal }) => signal), items.map((item) => item.into)];
  const together = suitsBlocks(settings)
    ? yield* (yield* sideBySide.get()).filterRows(space, given, into, settings, signals)
    : [];
  const results: BatchResult[] = [];
  for (const [k, item] of items.entries()) {
    const result = together[k];
    results.push(result ? { index: item.index, ...result } : yield* filterItem(space, item, settings, signals));
  }
  return results;
}
