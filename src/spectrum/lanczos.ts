// The largest eigenvalues of a positive operator on a sector's rows, by Lanczos's method with thick restarts.
// One run sees one copy of a repeated eigenvalue, so runs from fresh starts go on until one finds nothing better.
import { seededRandom } from '../random.ts';
import { removeNullPart } from '../solvers/sector/null-space.ts';
import type { Sector } from '../solvers/sector/sector.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { denseEigenpairs } from './dense.ts';

export interface Search {
  sector: Sector;
  /** out = Ax, where A is self-adjoint in the rows' measure. */
  apply(out: Address, x: Address): Steps<void>;
  count: number;
  /** The dimension of the space, once the harmonic part is out. */
  rank: number;
  /** The most applications of A in one run. */
  patience: number;
}

export interface Pair {
  value: number;
  vector: Address;
}

const ACCURACY = 1e-11;

/** Makes x orthogonal to the vectors and to the harmonic space, and of norm 1. Returns its old parts, and last its norm. */
function* orthonormalise(sector: Sector, x: Address, vectors: Address[]): Steps<number[]> {
  const { arena, matrix, scaling } = sector;
  const { combine, dot, multiplyEntries, weightedSquares } = arena.kernels;
  const { rowCount, measure } = matrix;
  const norm = (): number => Math.sqrt(weightedSquares(x, measure, 0, rowCount));
  const parts = vectors.map(() => 0);
  arena.kernels.clearHubs(x, measure, rowCount);
  let after = norm();
  for (let pass = 0, before = Number.POSITIVE_INFINITY; pass < 4 && after < 0.5 * before; pass++) {
    before = after;
    borrow(arena, (work) => {
      const weighted = scaling ? work.reals(rowCount) : x;
      for (let k = vectors.length - 1; k >= 0; k--) {
        if (scaling) multiplyEntries(weighted, x, measure, 0, rowCount);
        const part = dot(weighted, vectors[k], 0, rowCount);
        combine(x, 1, x, -part, vectors[k], 0, rowCount);
        parts[k] += part;
      }
    });
    const floor = 4e-15 * norm();
    yield* removeNullPart(sector, x, { target: floor, floor });
    after = norm();
  }
  combine(x, after > 0 ? 1 / after : 0, x, 0, x, 0, rowCount);
  return [...parts, after];
}

/** Finds up to `wanted` pairs orthogonal to `locked`, stopping early at the first that does not exceed `bar`. */
function* run(
  search: Search,
  locked: Address[],
  wanted: number,
  bar: number,
  random: () => number,
  keep: Scope,
): Steps<Pair[] | undefined> {
  const { sector } = search;
  const { arena } = sector;
  const { rowCount } = sector.matrix;
  const most = Math.min(search.rank - locked.length, 2 * wanted + 20);
  const kept = wanted + 6;
  return yield* borrowing(arena, function* (work) {
    const basis = Array.from({ length: most + 1 }, () => work.reals(rowCount));
    const mix = (weights: Address, size: number, scope: Scope): Address => {
      const out = scope.zeros(rowCount);
      for (let k = 0; k < size; k++)
        arena.kernels.combine(out, 1, out, arena.reals(weights, size)[k], basis[k], 0, rowCount);
      return out;
    };
    arena.reals(basis[0], rowCount).set(new Float64Array(rowCount).map(() => random() - 0.5));
    yield* orthonormalise(sector, basis[0], locked);
    // The operator on the basis, column by column, down to the diagonal.
    let columns: number[][] = [];
    for (let step = 0; step < search.patience; step++) {
      const size = columns.length + 1;
      yield* search.apply(basis[size], basis[size - 1]);
      const parts = (yield* orthonormalise(sector, basis[size], [...locked, ...basis.slice(0, size)])).slice(
        locked.length,
      );
      columns.push(parts);
      const found = borrow(arena, (small) => {
        const fill = (matrix: Address): void =>
          arena
            .reals(matrix, size * size)
            .set(columns.flatMap((_, i) => columns.map((_, j) => columns[Math.max(i, j)][Math.min(i, j)] ?? 0)));
        const ritz = denseEigenpairs(arena, size, fill, small).reverse();
        const errorOf = ({ vector }: Pair): number =>
          size + locked.length === search.rank ? 0 : Math.abs(parts[size] * arena.reals(vector, size)[size - 1]);
        const settled =
          (ritz.findIndex((pair) => errorOf(pair) > ACCURACY * pair.value + 1e-15 * ritz[0].value) + size + 1) %
          (size + 1);
        const next = ritz[settled];
        // A pair that is well below the bar need not be known well.
        const below =
          ritz[settled - 1]?.value <= bar || (next && errorOf(next) < 1e-3 * (bar - next.value) && step > 8);
        // Past a value that dwarfs the rest, rounding hides them until it is locked.
        const clear = ritz.slice(0, Math.min(settled, wanted)).filter(({ value }) => value > 1e-4 * ritz[0].value);
        if (settled >= Math.min(wanted, size) || below || clear.length < Math.min(settled, wanted)) {
          return clear
            .filter(({ value }) => value > bar)
            .map(({ value, vector }) => ({ value, vector: mix(vector, size, keep) }));
        }
        if (size < most) return undefined;
        const vectors = ritz.slice(0, kept).map(({ vector }) => mix(vector, size, small));
        for (const [k, vector] of [...vectors, basis[size]].entries()) arena.copy(basis[k], vector, rowCount);
        columns = vectors.map((_, k) => Array.from({ length: k + 1 }, (_, i) => (i === k ? ritz[k].value : 0)));
        return undefined;
      });
      if (found) return found;
      yield;
    }
    return undefined;
  });
}

/** The pairs, largest first, with their vectors in `keep`. If `complete` is false, better ones may exist. */
export function* largestPairs(search: Search, keep: Scope): Steps<{ pairs: Pair[]; complete: boolean }> {
  const random = seededRandom(1);
  const all: Pair[] = [];
  const { count } = search;
  while (all.length < search.rank) {
    const bar = (1 + 1e-9) * (all[count - 1]?.value ?? 0);
    const found = yield* run(
      search,
      all.map(({ vector }) => vector),
      Math.max(1, count - all.length),
      bar,
      random,
      keep,
    );
    if (!found?.length) return { pairs: all.slice(0, count), complete: found !== undefined && all.length >= count };
    all.push(...found);
    all.sort((a, b) => b.value - a.value);
  }
  return { pairs: all.slice(0, count), complete: true };
}
