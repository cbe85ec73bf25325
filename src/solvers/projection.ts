// The projection s̃ₙ = DₙDₙ⁺s̃. On the rows it removes the null space of K; on the links it is Cᵀu with Ku = Cb.
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/arena.ts';
import { borrowing, type Scope } from '../wasm/scope.ts';
import { multiply } from './matrix.ts';
import { removeNullPart } from './null-space.ts';
import { preconditionerOf } from './preconditioner.ts';
import type { RowSpinor, Sector } from './sector.ts';
import { solveSemidefinite } from './semidefinite.ts';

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

/** The share of the tolerance that each projection aims to use. */
const SHARE = 0.05;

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
  const preconditioner = yield* preconditionerOf(sector, factored);
  const [rows, product, potential] = [scope.reals(size), scope.reals(size), scope.reals(size)];
  sector.read(spinor, rows, product);
  const goalFor = (offset: number, count: number) => {
    const values = spinor + span.offset + offset;
    const norm = Math.sqrt(kernels.dot(values, values, 0, count));
    return { target: SHARE * tolerance * norm, floor: 4e-15 * norm };
  };

  const rowError = yield* removeNullPart(sector, rows, goalFor(span.ownOffset, span.ownCount));
  const linkError = yield* borrowing(arena, function* (work) {
    // No graph on n vertices, signed or grounded, with weights of at least 1/3, has an eigenvalue in (0, 1/2n²).
    const system = {
      size,
      preconditioner,
      gap: hubCount > 0 ? 0 : 0.7 / size,
      multiply: multiply.bind(undefined, arena, matrix),
    };
    const r = work.reals(size);
    const error = yield* solveSemidefinite(
      arena,
      system,
      { x: potential, b: product, r },
      goalFor(span.linkOffset, span.linkCount),
    );
    kernels.combine(product, 1, product, -1, r, 0, size);
    return error;
  });
  if (hubCount > 0) kernels.clearHubs(potential, matrix.measure, size);
  return measureSpinor(sector, { rows, potential }, product, Math.hypot(rowError, linkError));
}
