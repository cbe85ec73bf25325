// The variable y in [0, 1] that Chebyshev series are written in, with the recurrence that goes with it.
//
// Plainly, σ = √Λ·y. Hubs make Λ large while nearly all modes stay small, so series grow long. Where K factors without
// fill, the axis is folded instead: c·y² = σ²/(σ² + s), with c = Λ/(Λ + s). Each term then takes one solve with K + s,
// and their number no longer grows with Λ.

import { Recurrence } from '../solvers/chebyshev/recurrence.ts';
import { boundSpectrum } from '../solvers/chebyshev/slices.ts';
import { shiftedFactor } from '../solvers/direct/direct.ts';
import { complexNumber } from '../solvers/factor/complex-number.ts';
import type { Projected } from '../solvers/sector/projection.ts';
import type { RowSpinor, Sector } from '../solvers/sector/sector.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import { borrowing, type Scope } from '../wasm/scope.ts';
import { newStruct } from '../wasm/structure.ts';

export interface Axis {
  /** σ = scale·y·stretch(y) */
  scale: number;
  stretch(y: number): number;
  /** s, or infinity on the plain axis. */
  shift: number;
  /** aᵀTₖa, aᵀTₖp and pᵀTₖp for each k below an even `count`. */
  moments(signal: Projected, count: number): Steps<Float64Array>;
  /** As Recurrence.apply, with three coefficients a term. */
  apply(signal: Projected, terms: Float64Array, atZero: number, scope: Scope): Steps<RowSpinor>;
}

export function* plainAxis(sector: Sector): Steps<Axis> {
  const { arena } = sector;
  return {
    scale: Math.sqrt(yield* sector.once(boundSpectrum)),
    stretch: () => 1,
    shift: Number.POSITIVE_INFINITY,
    moments: (signal, count) =>
      borrowing(arena, function* (work) {
        const recurrence = yield* Recurrence.open(sector, signal, work);
        yield* recurrence.extend(count);
        return arena.reals(recurrence.moments, 3 * count).slice();
      }),
    *apply(signal, terms, atZero, scope) {
      const recurrence = yield* Recurrence.open(sector, signal, scope);
      return yield* recurrence.apply(scope.realsFrom(terms), terms.length / 3, atZero, scope);
    },
  };
}

/** For the plain operator, with every row peripheral. */
export function* foldedAxis(sector: Sector, shift: number): Steps<Axis> {
  const { arena } = sector;
  const { kernels } = arena;
  const { rowCount, measure } = sector.matrix;
  const bound = yield* sector.once(boundSpectrum);
  const share = bound / (bound + shift);
  const factor = yield* sector.once(shiftedFactor);

  /** With a real shift, the complex factor solves for both lanes of a pair. */
  function* open({ rows, product }: Projected, work: Scope) {
    yield* factor.factorShifted(complexNumber(-shift));
    const [source, u, sums] = [work.reals(2 * rowCount), work.zeros(2 * rowCount), work.reals(6)];
    const indices = work.intsFrom(new Int32Array(rowCount).map((_, row) => row));
    kernels.packPairs(source, rows, product, indices, rowCount);
    const run = newStruct(work, 'FoldedRun', { rowCount, measure, source, u, sums });
    const step = (
      x: Address,
      y: Address,
      times: number,
      [g, h, q]: ArrayLike<number> & Iterable<number> = [0, 0, 0],
    ): Float64Array => {
      factor.solve(u);
      kernels.foldedStep(run.at, x, y, times * (2 / share - 1), (-2 * times * shift) / share, g, h, q);
      return arena.reals(sums, 6);
    };
    return { source, u, indices, step };
  }

  return {
    scale: Math.sqrt(shift * share),
    stretch: (y) => 1 / Math.sqrt(1 - share * y * y),
    shift,
    moments: (signal, count) =>
      borrowing(arena, function* (work) {
        const { source, u, step } = yield* open(signal, work);
        const vectors = [source, work.zeros(2 * rowCount)];
        const moments = new Float64Array(3 * count);
        arena.copy(u, source, 2 * rowCount);
        for (let k = 0; 2 * k < count; k++, yield) {
          const sums = step(vectors[k & 1], vectors[1 - (k & 1)], k === 0 ? 1 : 2);
          for (const [at, from] of [0, 4, 1, 2, 5, 3].entries())
            moments[6 * k + at] = k === 0 ? sums[from] : 2 * sums[from] - moments[at];
        }
        return moments;
      }),
    *apply(signal, terms, atZero, scope) {
      const [rows, potential] = [scope.reals(rowCount), scope.reals(rowCount)];
      yield* borrowing(arena, function* (work) {
        const { indices: positions, step } = yield* open(signal, work);
        const vectors = [work.zeros(2 * rowCount), work.zeros(2 * rowCount)];
        for (let k = terms.length / 3 - 1; k >= 0; k--, yield)
          step(vectors[1 - (k & 1)], vectors[k & 1], k === 0 ? 1 : 2, terms.subarray(3 * k));
        kernels.unpackPairs(rows, potential, vectors[0], positions, rowCount);
      });
      kernels.combine(potential, 1, potential, atZero, signal.potential, 0, rowCount);
      return { rows, potential };
    },
  };
}
