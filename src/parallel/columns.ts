// A matrix with one signal a column. It is loaded on demand.
import { sizeOf } from '../complex/complex.ts';
import { type Spinor, viewSpinor } from '../complex/spinor.ts';
import { DiracError } from '../errors.ts';
import { type Columns, filterColumns } from '../filters/batch/columns.ts';
import type { BatchResult, Reals } from '../filters/result.ts';
import { runOnce } from '../solvers/sector/space.ts';
import { type Batch, sharingOf } from './runner.ts';
import { streamBatch } from './stream.ts';

export type Outcome = Partial<BatchResult> & { index: number };

/** The columns that are turned into rows together. They share a line of the cache. */
const TOGETHER = 8;

/** Copies some columns of a matrix of `count` into rows, or back. */
function turn(matrix: Reals, count: number, columns: number[], rows: Float64Array[], inwards: boolean): void {
  for (let cell = 0, at = 0; at < matrix.length; cell++, at += count)
    for (let k = 0; k < columns.length; k++)
      if (inwards) rows[k][cell] = matrix[at + columns[k]];
      else matrix[at + columns[k]] = rows[k][cell];
}

/** Yields each signal's outcome: first of those that went side by side, and then of the others, which go as rows. */
export async function* streamColumns(batch: Batch, matrix: Columns): AsyncGenerator<Outcome> {
  const [{ complex, settings, fitFirst, onProgress }, { input, output, count }] = [batch, matrix];
  const { done, sectors } = fitFirst
    ? { done: [], sectors: [] }
    : await runOnce(complex, (space) => filterColumns(space, matrix, settings, sharingOf(count)), batch);
  yield* done.map((index) => ({ index, converged: true as const, sectors }));

  const filtered = new Set(done);
  const rest = [...Array(count).keys()].filter((index) => !filtered.has(index));
  const [rows, spare]: Float64Array[][] = [[], []];
  function* signals(): Generator<Spinor> {
    for (let at = 0; at < rest.length; at += TOGETHER) {
      const columns = rest.slice(at, at + TOGETHER);
      const own = columns.map(() => spare.pop() ?? new Float64Array(sizeOf(complex)));
      turn(input, count, columns, own, true);
      rows.push(...own);
      yield* own.map((row) => viewSpinor(complex, row));
    }
  }
  const watch: Batch['onProgress'] = ({ stage, signals: seen = 0 }) =>
    onProgress?.({ stage, fraction: count ? (done.length + seen) / count : 1, signals: done.length + seen });
  const into = (at: number): Spinor => viewSpinor(complex, rows[at]);
  let finished: number[] = [];
  for await (const result of streamBatch(
    { ...batch, count: rest.length, wholeCount: count, onProgress: watch, into },
    signals(),
  )) {
    const [{ index: at, error }, index] = [result, rest[result.index]];
    if (!error) finished.push(at);
    if (finished.length === TOGETHER || at === rest.length - 1) {
      const own = finished.map((one) => rows[one]);
      turn(
        output,
        count,
        finished.map((one) => rest[one]),
        own,
        false,
      );
      spare.push(...own);
      finished = [];
    }
    yield error
      ? { index, error: new DiracError(error.code, error.message.replace(/^signal \d+/, `signal ${index}`)) }
      : { ...result, index };
  }
}
