// The error of the Dirac filter f over many masses and values of τ. With d = s̃ − t for the truth t,
//   ‖f·s̃ − t‖² = s̃ᵀf²s̃ − s̃ᵀf·s̃ − tᵀf·t + dᵀf·d + ‖t‖²
// so three runs of Chebyshev moments, each half a solve, answer every pair.
import { ChebyshevSolver } from '../../solvers/chebyshev/chebyshev.ts';
import { measureSpinor, type Projected, projectSurely } from '../../solvers/sector/projection.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';

function difference(sector: Sector, one: Projected, other: Projected, scope: Scope): Projected {
  const { rowCount } = sector.matrix;
  const [rows, potential, product] = (['rows', 'potential', 'product'] as const).map((key) => {
    const out = scope.reals(rowCount);
    sector.arena.kernels.combine(out, 1, one[key], -1, other[key], 0, rowCount);
    return out;
  });
  return measureSpinor(sector, { rows, potential }, product);
}

/** For each τ, the error at each mass. Their squares are right to `tolerance` times the signals' squared norms. */
export function sweepSteps(
  space: Space,
  sector: Sector,
  signals: unknown[],
  masses: number[],
  taus: number[],
  tolerance: number,
): Steps<Float64Array[]> {
  return borrowing(space.arena, function* (scope) {
    const [noisy, known] = [space.load(signals[0], scope), space.load(signals[1], scope, 'truth')];
    const scale = Math.max(noisy.scale, known.scale);
    const parts: Projected[] = [];
    for (const { address, scale: own } of [noisy, known]) {
      if (own !== scale) space.arena.kernels.combine(address, own / scale, address, 0, address, 0, space.size);
      parts.push(yield* projectSurely(sector, address, tolerance, scope));
    }
    parts.push(difference(sector, parts[0], parts[1], scope));
    const solvers: ChebyshevSolver[] = [];
    for (const signal of parts) solvers.push(yield* ChebyshevSolver.open({ sector, signal, tolerance, scope }));
    const errors = taus.map(() => new Float64Array(masses.length));
    for (const [row, tau] of taus.entries()) {
      for (const [column, mass] of masses.entries()) {
        const forms: { once: number; twice: number }[] = [];
        for (const [k, solver] of solvers.entries()) forms.push(yield* solver.forms(mass, tau, k === 0));
        const squares = forms[0].twice - forms[0].once - forms[1].once + forms[2].once + parts[1].norm ** 2;
        errors[row][column] = scale * Math.sqrt(Math.max(0, squares));
      }
      yield { stage: 'filtering', fraction: (row + 1) / taus.length, sector: sector.number };
    }
    return errors;
  });
}
