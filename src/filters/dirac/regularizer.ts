// The filter (I + τQ)⁻¹ for a general regulariser Q = Σ aⱼDʲ, by conjugate gradients. Q must be positive semi-definite
// on the sector's eigenvalues, but need not be between them.
import { DiracError } from '../../errors.ts';
import { boundSpectrum } from '../../solvers/chebyshev/slices.ts';
import { ConjugateGradients } from '../../solvers/conjugate-gradients.ts';
import { multiply } from '../../solvers/sector/matrix.ts';
import type { Projected } from '../../solvers/sector/projection.ts';
import type { RowSpinor, Sector } from '../../solvers/sector/sector.ts';
import { findModes, type Target } from '../../spectrum/eigenpairs.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';

const evaluate = (coefficients: number[], x: number): number => coefficients.reduceRight((sum, a) => sum * x + a, 0);

/** Where a polynomial changes sign in (from, to). It is monotonic between the points where its derivative does. */
function crossings(coefficients: number[], from: number, to: number): number[] {
  if (coefficients.length < 2) return [];
  const turns = [
    from,
    ...crossings(
      coefficients.slice(1).map((a, j) => a * (j + 1)),
      from,
      to,
    ),
    to,
  ];
  return turns.slice(1).flatMap((end, k) => {
    let [low, high] = [turns[k], end];
    const negative = evaluate(coefficients, low) < 0;
    if (negative === evaluate(coefficients, high) < 0) return [];
    for (let round = 0; round < 60; round++) {
      const middle = (low + high) / 2;
      if (evaluate(coefficients, middle) < 0 === negative) low = middle;
      else high = middle;
    }
    return [low];
  });
}

/** Refuses a Q that is negative at an eigenvalue. Only the stretches where it is negative are searched. */
export function* checkRegularizer(sector: Sector, coefficients: number[]): Steps<void> {
  const top = Math.sqrt(yield* sector.once(boundSpectrum));
  for (const sign of [1, -1]) {
    // Rounding must not condemn a Q that only touches zero.
    const lifted = coefficients.map((a, j) => a * sign ** j + 1e-8 * Math.abs(a));
    const ends = [0, ...crossings(lifted, 0, top), top];
    for (const [k, to] of ends.slice(1).entries()) {
      const middle = (ends[k] + to) / 2;
      if (evaluate(lifted, middle) >= 0) continue;
      const target: Target = to === top ? 'largest' : k === 0 ? 'smallest' : middle;
      const { modes, complete } = yield* borrowing(sector.arena, (work) => findModes(sector, target, 1, work));
      if (complete && evaluate(lifted, modes[0].sigma) >= 0) continue;
      const lambda = sign * (complete ? modes[0].sigma : middle);
      const where = complete
        ? `at the eigenvalue ${lambda.toPrecision(6)}`
        : `at ${lambda.toPrecision(6)}, where an eigenvalue may lie,`;
      throw new DiracError(
        'invalid-option',
        `the regularizer is ${evaluate(coefficients, lambda).toPrecision(3)} ${where} of sector ${sector.number}; expected it to be at least 0 on the whole spectrum`,
      );
    }
  }
}

/** Returns x, in `scope`, and the norm of its true residual relative to the signal's, which bounds its error. */
export function* solveRegularized(
  sector: Sector,
  signal: Projected,
  polynomial: number[],
  tolerance: number,
  scope: Scope,
): Steps<{ x: RowSpinor; residual: number }> {
  const { arena, matrix } = sector;
  const { combine, divideEntries, dot, multiplyEntries } = arena.kernels;
  const { rowCount: n, measure } = matrix;
  // A vector holds (a, potential), on which D is (M⁻¹K·potential, a).
  const [right, x, r, spare] = Array.from({ length: 4 }, () => scope.zeros(2 * n));
  const links = (vector: Address): Address => past(vector, 8 * n);
  arena.copy(right, signal.rows, n);
  arena.copy(links(right), signal.potential, n);
  const inner = (one: Address, other: Address): number => {
    multiplyEntries(spare, one, measure, 0, n);
    multiply(arena, matrix, links(spare), links(one));
    return dot(spare, other, 0, 2 * n);
  };
  const apply = (out: Address, vector: Address): undefined => {
    combine(out, polynomial[polynomial.length - 1], vector, 0, vector, 0, 2 * n);
    for (let j = polynomial.length - 2; j >= 0; j--) {
      multiply(arena, matrix, spare, links(out));
      divideEntries(spare, spare, measure, 0, n);
      arena.copy(links(spare), out, n);
      combine(out, 1, spare, polynomial[j], vector, 0, 2 * n);
    }
  };
  const goal = (0.5 * tolerance * signal.norm) ** 2;
  const cg = new ConjugateGradients({ size: 2 * n, multiply: apply, inner }, x, r, scope);
  const restart = (): void => {
    apply(r, x);
    combine(r, 1, right, -1, r, 0, 2 * n);
    cg.restart();
  };
  restart();
  for (let round = 0; round < 3 && cg.energy > goal; round++) {
    yield* cg.iterate(() => cg.alphas.length < 20_000 && cg.energy > goal);
    restart();
  }
  return { x: { rows: x, potential: links(x) }, residual: cg.energy && Math.sqrt(cg.energy) / signal.norm };
}
