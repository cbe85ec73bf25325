// The projection s̃ₙ = DₙDₙ⁺s̃. On the rows it removes the null space of K; on the links it is Cᵀu with Ku = Cb.
import { bettiNumbers } from '../../complex/betti.ts';
import { DiracError } from '../../errors.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { multiply } from './matrix.ts';
import { removeNullPart } from './null-space.ts';
import { type Preconditioner, preconditionerOf } from './preconditioner.ts';
import type { RowSpinor, Sector } from './sector.ts';
import { goalFor, type SemidefiniteSystem, solveSemidefinite } from './semidefinite.ts';

/** A signal's part in one sector. */
export interface Projected extends RowSpinor {
  /** K·potential, which is C times the part on the links. */
  product: Address;
  /** The squared norms on the rows and on the links. */
  rowSquares: number;
  linkSquares: number;
  norm: number;
  /** s̃ₙᵀDs̃ₙ / s̃ₙᵀs̃ₙ */
  quotient: number;
  /** The estimated distance from the exact projection. */
  error: number;
}

/** K, ready for solveSemidefinite. */
export function semidefiniteSystem({ arena, matrix }: Sector, preconditioner: Preconditioner): SemidefiniteSystem {
  // No graph on n vertices, signed or grounded, with weights of at least w, has an eigenvalue in (0, 3w/2n²).
  const gap = matrix.hubCount > 0 ? 0 : (0.7 * Math.sqrt(3 * matrix.leastWeight)) / matrix.rowCount;
  return { size: matrix.rowCount, preconditioner, gap, multiply: (out, x) => multiply(arena, matrix, out, x) };
}

/** Completes a spinor of the sector whose product with K is known. */
export function measureSpinor(sector: Sector, spinor: RowSpinor, product: Address, error = 0): Projected {
  const { dot, weightedSquares } = sector.arena.kernels;
  const { rowCount, measure } = sector.matrix;
  const rowSquares = weightedSquares(spinor.rows, measure, 0, rowCount);
  const linkSquares = Math.max(0, dot(product, spinor.potential, 0, rowCount));
  const squares = rowSquares + linkSquares;
  const quotient = squares > 0 ? (2 * dot(spinor.rows, product, 0, rowCount)) / squares : 0;
  return {
    rows: spinor.rows,
    potential: spinor.potential,
    product,
    rowSquares,
    linkSquares,
    norm: Math.sqrt(squares),
    quotient,
    error,
  };
}

/**
 * Where every cycle of the upper cells is a boundary, their null part is their part in the next sector, which is often far
 * easier to find. Takes it from `rows`, which are in row order, and returns the error.
 */
function removeBoundaries(
  sector: Sector,
  above: Sector,
  rows: Address,
  cells: Address,
  tolerance: number,
): Steps<number> {
  const { arena, matrix, scaling, span } = sector;
  const { combine, multiplyEntries, scatter } = arena.kernels;
  return borrowing(arena, function* (work) {
    const [values, inRows] = [work.zeros(above.span.count), work.zeros(matrix.rowCount)];
    const spinor = past(values, -above.span.offset);
    arena.copy(values, cells, span.ownCount);
    const part = yield* project(above, spinor, tolerance, false, work);
    arena.clear(values, span.ownCount);
    above.add(spinor, part);
    if (scaling) multiplyEntries(values, values, past(scaling, span.ownOffset), 0, span.ownCount);
    scatter(inRows, values, matrix.rowOf, 0, span.ownCount);
    combine(rows, 1, rows, -1, inRows, 0, matrix.rowCount);
    return part.error;
  });
}

/** Projects a whole spinor. The result lives in `scope`. `factored` is as in preconditionerOf. */
export function* project(
  sector: Sector,
  spinor: Address,
  tolerance: number,
  factored: boolean,
  scope: Scope,
): Steps<Projected> {
  const { arena, matrix, span } = sector;
  const { kernels } = arena;
  const { rowCount: size, hubCount } = matrix;
  const highDegree = factored ? undefined : sector.highDegree;
  // What lasts is built before what is lent, which leaves no holes in the arena.
  if (!highDegree) yield* preconditionerOf(sector, factored);
  const [rows, product, potential] = [scope.reals(size), scope.reals(size), scope.reals(size)];
  sector.read(spinor, rows, product);

  const [own, links] = [span.ownOffset, span.linkOffset].map((offset) => past(spinor, span.offset + offset));
  const rowGoal = goalFor(arena, own, span.ownCount, tolerance);
  const {
    number,
    boundaries: { complex },
  } = sector;
  const filled =
    rowGoal.floor && !highDegree && number > 1 && number < complex.dimension && bettiNumbers(complex)[number] === 0;
  const rowError = filled
    ? yield* removeBoundaries(sector, yield* sector.above(), rows, own, tolerance)
    : rowGoal.floor && (yield* removeNullPart(sector, rows, rowGoal));
  const goal = goalFor(arena, links, span.linkCount, tolerance);
  let linkError = highDegree
    ? yield* sector.inRowOrder(potential, 0, (own) => highDegree.findPotential(own, links, goal))
    : Number.NaN;
  if (linkError <= goal.target) multiply(arena, matrix, product, potential);
  else
    linkError = yield* borrowing(arena, function* (work) {
      const system = semidefiniteSystem(sector, yield* preconditionerOf(sector, factored));
      const r = work.reals(size);
      const error = yield* solveSemidefinite(arena, system, { x: potential, b: product, r }, goal);
      kernels.combine(product, 1, product, -1, r, 0, size);
      return error;
    });
  if (hubCount > 0) kernels.clearHubs(potential, matrix.measure, size);
  return measureSpinor(sector, { rows, potential }, product, Math.hypot(rowError, linkError));
}

/** For callers that have no way to report a projection that fell short. */
export function* projectSurely(sector: Sector, spinor: Address, tolerance: number, scope: Scope): Steps<Projected> {
  const part = yield* project(sector, spinor, tolerance, false, scope);
  const { offset, count } = sector.span;
  const error = part.error / Math.sqrt(sector.arena.kernels.dot(past(spinor, offset), past(spinor, offset), 0, count));
  if (!(part.error > 0 && error > Math.max(tolerance, 1e-8))) return part;
  throw new DiracError(
    'not-converged',
    `the projection on sector ${sector.number} reached ${error.toPrecision(2)}, not the tolerance ${tolerance}`,
  );
}

/** ‖Ds̃ₙ‖², which is aᵀKa + pᵀM⁻¹p. */
export function squaredImage({ arena, matrix }: Sector, { rows, product }: Projected): number {
  const { dot, divideEntries } = arena.kernels;
  const { rowCount, measure } = matrix;
  return borrow(arena, (work) => {
    const out = work.reals(rowCount);
    multiply(arena, matrix, out, work.copyOf(rows, rowCount));
    const onLinks = dot(out, rows, 0, rowCount);
    divideEntries(out, product, measure, 0, rowCount);
    return onLinks + dot(out, product, 0, rowCount);
  });
}
