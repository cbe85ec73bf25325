// All the modes of a small sector. A mode is a singular value σ of C with φ on the rows, where Kφ = σ²Mφ and
// φᵀMφ = 1. It gives the two eigenvectors (φ, ±Cᵀφ/σ)/√2 of D, with λ = ±σ.

import { bettiNumbers } from '../complex/betti.ts';
import type { CellComplex } from '../complex/complex.ts';
import { DiracError } from '../errors.ts';
import { rowDimension } from '../solvers/sector/boundaries.ts';
import { multiply } from '../solvers/sector/matrix.ts';
import type { Sector } from '../solvers/sector/sector.ts';
import type { Steps } from '../steps.ts';
import { type Address, past } from '../wasm/address.ts';
import type { Arena } from '../wasm/arena.ts';
import { borrow, type Scope } from '../wasm/scope.ts';

export interface Mode {
  sigma: number;
  /** φ, one real a row. */
  vector: Address;
}

/** The rank of Bₖ₊₁, from the Betti numbers above k. */
const rankAbove = (complex: CellComplex, k: number): number =>
  complex.counts.slice(k + 1).reduceRight((rank, count, at) => count - bettiNumbers(complex)[k + 1 + at] - rank, 0);

/** The number of modes, exactly. */
export function rankOf({ number, boundaries, span }: Sector): number {
  return (
    span.ownCount -
    bettiNumbers(boundaries.complex)[rowDimension(number)] -
    (number > 1 ? rankAbove(boundaries.complex, number) : 0)
  );
}

/** The eigenpairs of the n × n matrix that `fill` writes, in rising order. The vectors live in `scope`. */
export function denseEigenpairs(
  arena: Arena,
  n: number,
  fill: (matrix: Address) => void,
  scope: Scope,
): { value: number; vector: Address }[] {
  const vectors = scope.reals(n * n);
  return borrow(arena, (work) => {
    const [matrix, values] = [work.reals(n * n), work.reals(n)];
    fill(matrix);
    if (!arena.kernels.symmetricEigenpairs(n, matrix, values, vectors, work.reals(2 * n))) {
      throw new DiracError('invalid-complex', 'the dense eigenvalue iteration did not converge');
    }
    return Array.from(arena.reals(values, n), (value, k) => ({ value, vector: past(vectors, 8 * n * k) })).sort(
      (a, b) => a.value - b.value,
    );
  });
}

/** In rising order. */
export function* allModes(sector: Sector, keep: Scope): Steps<Mode[]> {
  const { arena, matrix } = sector;
  const { kernels } = arena;
  const { rowCount, rowOf, measure } = matrix;
  const n = sector.span.ownCount;
  const rank = rankOf(sector);
  const modes = keep.zeros(rank * rowCount);
  yield;
  return borrow(arena, (work) => {
    const [x, product, roots] = [work.reals(rowCount), work.reals(rowCount), work.reals(n)];
    kernels.gather(roots, measure, rowOf, 0, n);
    arena.reals(roots, n).set(arena.reals(roots, n).map(Math.sqrt));
    const fill = (dense: Address): void => {
      for (let i = 0, row = dense; i < n; i++, row += 8 * n) {
        arena.clear(x, rowCount);
        arena.reals(x, rowCount)[arena.ints(rowOf, n)[i]] = 1 / arena.reals(roots, n)[i];
        multiply(arena, matrix, product, x);
        kernels.gather(row, product, rowOf, 0, n);
        kernels.divideEntries(row, row, roots, 0, n);
      }
    };
    return denseEigenpairs(arena, n, fill, work)
      .slice(n - rank)
      .map(({ value, vector }, k) => {
        kernels.divideEntries(vector, vector, roots, 0, n);
        kernels.scatter(past(modes, 8 * rowCount * k), vector, rowOf, 0, n);
        return { sigma: Math.sqrt(Math.max(value, Number.MIN_VALUE)), vector: past(modes, 8 * rowCount * k) };
      });
  });
}
