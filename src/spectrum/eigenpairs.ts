// Some or all of a sector's modes, and the eigenvectors of D that they give.

import { nounOf } from '../complex/dimensions.ts';
import type { Spinor } from '../complex/spinor.ts';
import { counted, DiracError } from '../errors.ts';
import { boundSpectrum } from '../solvers/chebyshev/slices.ts';
import { shiftedFactor } from '../solvers/direct/direct.ts';
import { complexNumber, squareRoot } from '../solvers/factor/complex-number.ts';
import { analyse } from '../solvers/factor/pattern.ts';
import { rowDimension } from '../solvers/sector/boundaries.ts';
import { multiply } from '../solvers/sector/matrix.ts';
import { preconditionerOf } from '../solvers/sector/preconditioner.ts';
import { semidefiniteSystem } from '../solvers/sector/projection.ts';
import type { Sector } from '../solvers/sector/sector.ts';
import { solveSemidefinite } from '../solvers/sector/semidefinite.ts';
import type { Space } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { newStruct } from '../wasm/structure.ts';
import { allModes, type Mode, rankOf } from './dense.ts';
import { isSmall, spinorOfModes } from './gain.ts';
import { largestPairs, type Search } from './lanczos.ts';

/** The most rows whose modes are all found, and the most modes that are found in a larger sector. */
const EIGEN_LIMITS = { rows: 2500, count: 200 } as const;
/** The multiplications that a factorisation may take. */
const FACTOR_WORK = 2e10;

/** A share that no lattice's spacing is likely to match. */
const OFF_CENTRE = 0.1373;

/** Which modes: those with the least or the greatest σ, or those nearest a σ. */
export type Target = 'smallest' | 'largest' | number;

export interface Modes {
  modes: Mode[];
  complete: boolean;
}

function timesK({ arena, matrix }: Sector): Search['apply'] {
  return (out, x) =>
    borrowing(arena, function* (work) {
      multiply(arena, matrix, out, work.copyOf(x, matrix.rowCount));
      arena.kernels.divideEntries(out, out, matrix.measure, 0, matrix.rowCount);
      yield;
    });
}

function* inverseOfK(sector: Sector): Steps<Search['apply']> {
  const { arena, matrix } = sector;
  const factored = (yield* analyse(sector, FACTOR_WORK, 0.5)).pattern !== undefined;
  const system = semidefiniteSystem(sector, yield* preconditionerOf(sector, factored));
  return (out, x) =>
    borrowing(arena, function* (work) {
      const b = work.reals(matrix.rowCount);
      arena.kernels.multiplyEntries(b, x, matrix.measure, 0, matrix.rowCount);
      yield* solveSemidefinite(
        arena,
        system,
        { x: out, b, r: work.reals(matrix.rowCount) },
        { target: 1e-11, floor: 1e-12 },
      );
    });
}

/** Im (K − σ² − iδ)⁻¹, which falls with the distance from σ², even where σ² is an eigenvalue. */
function* nearness(sector: Sector, sigma: number, width: number): Steps<Search['apply']> {
  const { arena, matrix } = sector;
  const { kernels } = arena;
  const { rowCount, measure } = matrix;
  if (!(yield* analyse(sector, 10 * FACTOR_WORK, 0.5)).pattern) {
    throw new DiracError(
      'too-large',
      `eigenvalues inside the spectrum need a factor of sector ${sector.number}, which has too much fill; the smallest and the largest need none`,
    );
  }
  const factor = yield* sector.once(shiftedFactor);
  const shift = complexNumber(sigma ** 2, width);
  const z = squareRoot(shift);
  return (out, x) =>
    borrowing(arena, function* (work) {
      const [u, r, none] = [work.reals(2 * rowCount), work.reals(2 * rowCount), work.zeros(rowCount)];
      kernels.multiplyEntries(out, x, measure, 0, rowCount);
      const { at } = newStruct(work, 'ShiftedSystem', { matrix: matrix.at, a: none, p: out, potential: none, u });
      kernels.resolventSource(at, z.re, z.im);
      yield* factor.factorShifted(shift, u);
      // So near the real axis, elimination without pivoting loses digits that one refinement restores.
      kernels.resolventResidual(at, r, z.re, z.im);
      factor.solve(r);
      kernels.combine(u, 1, u, 1, r, 0, 2 * rowCount);
      kernels.resolventFilter(at, out, r, 0, 1, 0);
    });
}

/** A vector's σ, and the norm of Dψ − σψ for the eigenvector ψ that it gives. */
export function measureMode({ arena, matrix }: Sector, vector: Address): { sigma: number; residual: number } {
  const { combine, divideEntries, dot, weightedSquares } = arena.kernels;
  const { rowCount, measure } = matrix;
  return borrow(arena, (work) => {
    const product = work.reals(rowCount);
    multiply(arena, matrix, product, work.copyOf(vector, rowCount));
    const sigma = Math.sqrt(dot(product, vector, 0, rowCount));
    divideEntries(product, product, measure, 0, rowCount);
    combine(product, 1 / sigma, product, -sigma, vector, 0, rowCount);
    return { sigma, residual: Math.sqrt(weightedSquares(product, measure, 0, rowCount) / 2) };
  });
}

export function* everyMode(sector: Sector): Steps<Mode[]> {
  const { ownCount } = sector.span;
  if (ownCount <= EIGEN_LIMITS.rows) return yield* sector.once(allModes);
  const [found, limit] = [ownCount, EIGEN_LIMITS.rows].map((count) =>
    counted(count, nounOf(rowDimension(sector.number))),
  );
  throw new DiracError(
    'too-large',
    `all eigenpairs are found only up to ${limit}, and this complex has ${found}; ask for a count of them`,
  );
}

/** The `count` modes that best meet the target, best first. */
export function* findModes(sector: Sector, target: Target, count: number, scope: Scope): Steps<Modes> {
  const distance = ({ sigma }: Mode): number =>
    target === 'largest' ? -sigma : Math.abs(sigma - (target === 'smallest' ? 0 : target));
  const best = (modes: Mode[]): Mode[] => modes.toSorted((a, b) => distance(a) - distance(b)).slice(0, count);
  if (isSmall(sector) || (count > EIGEN_LIMITS.count && sector.span.ownCount <= EIGEN_LIMITS.rows))
    return { modes: best(yield* everyMode(sector)), complete: true };
  if (count > EIGEN_LIMITS.count)
    throw new DiracError(
      'too-large',
      `count is ${count}; on a complex of this size the limit is ${EIGEN_LIMITS.count}`,
    );
  const rank = rankOf(sector);
  const bound = yield* sector.once(boundSpectrum);
  const search = function* (apply: Search['apply'], wanted: number, patience: number): Steps<Modes> {
    const { pairs, complete } = yield* largestPairs(
      { sector, apply, count: Math.min(wanted, rank), rank, patience: patience + 20 * wanted },
      scope,
    );
    return { modes: pairs.map(({ vector }) => ({ sigma: measureMode(sector, vector).sigma, vector })), complete };
  };
  if (target === 'smallest' || target === 0) return yield* search(yield* inverseOfK(sector), count, 2000);
  if (target === 'largest' || target ** 2 >= bound) {
    const plain = yield* search(timesK(sector), count, 400);
    // Where the eigenvalues cluster at the top, as on a lattice, the bound lies close to it.
    return plain.complete ? plain : yield* search(yield* nearness(sector, Math.sqrt(bound), bound * 1e-9), count, 2000);
  }
  // Two eigenvalues that lie equally far on either side are one to the search, which mixes their vectors. So it is centred
  // a little off the target, and again further off if a mixture still shows.
  const width = Math.max(1e-7 * bound, Math.min(target, 1) / rank);
  let middle = target ** 2 + OFF_CENTRE * width;
  let apply = yield* nearness(sector, Math.sqrt(middle), width);
  // Nearness in σ² favours the lower side, so the search goes on until it has covered as much of the upper one.
  for (let wanted = count + 1, moves = 0; ; wanted += Math.ceil(wanted / 2)) {
    const { modes, complete } = yield* search(apply, wanted, 2000);
    const chosen = best(modes);
    const mixed = Math.max(...chosen.map(({ vector }) => measureMode(sector, vector).residual));
    const radius = Math.max(...modes.map(({ sigma }) => Math.abs(sigma ** 2 - middle)));
    if (complete && mixed > 1e-8 * Math.sqrt(bound) && moves++ < 2) {
      middle += 0.3 * OFF_CENTRE * Math.max(radius, mixed * target);
      apply = yield* nearness(sector, Math.sqrt(middle), width);
      continue;
    }
    if (!complete || modes.length < wanted) return { modes: chosen, complete };
    const below = middle > radius ? target - Math.sqrt(middle - radius) : Number.POSITIVE_INFINITY;
    const covered = Math.min(Math.sqrt(middle + radius) - target, below);
    const sure = distance(chosen[count - 1]) <= covered + 1e-9;
    if (sure) return { modes: chosen, complete };
    if (wanted > 4 * count + 20) {
      // A much repeated eigenvalue below is in the way. Centred between the two ends, the search is even in σ.
      const reach = distance(chosen[count - 1]);
      const centre = Math.sqrt((Math.max(0, target - reach) ** 2 + (target + reach) ** 2) / 2);
      const inside = yield* search(yield* nearness(sector, centre, Math.max(1e-7 * bound, 1 / rank)), wanted, 2000);
      const again = best(inside.modes);
      return {
        modes: again,
        complete: inside.complete && distance(inside.modes[inside.modes.length - 1]) >= reach - 1e-9,
      };
    }
  }
}

/** The sign that makes a mode's eigenvector of positive λ positive at its first entry of nearly the greatest size. */
function signOf({ arena, matrix, span }: Sector, { vector }: Mode): number {
  const [values, rowOf] = [arena.reals(vector, matrix.rowCount), arena.ints(matrix.rowOf, span.ownCount)];
  const largest = arena.kernels.largestMagnitude(vector, 0, matrix.rowCount);
  return Math.sign(values[rowOf.find((row) => Math.abs(values[row]) > 0.999 * largest) ?? 0]);
}

/** Its two coefficients. The eigenvector of −λ is γ times that of λ: its upper simplices change sign. */
export function eigenCoefficients(sector: Sector, mode: Mode, chirality: number): [number, number] {
  const size = Math.SQRT1_2 * signOf(sector, mode);
  return sector.number === 1 ? [size, chirality * size] : [chirality * size, size];
}

export function eigenvectorOf(space: Space, sector: Sector, mode: Mode, chirality: number): Spinor {
  return borrow(space.arena, (work) => {
    const out = work.zeros(space.size);
    sector.add(out, spinorOfModes(sector, [mode], [eigenCoefficients(sector, mode, chirality)], work));
    return space.unload(out);
  });
}
