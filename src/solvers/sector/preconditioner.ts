// What the projection solves with: an exact factor of K where fill is low, and an approximate one elsewhere.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Scope } from '../../wasm/scope.ts';
import { factorApproximately } from '../factor/approximate.ts';
import { Factor } from '../factor/factor.ts';
import { analyse, startAnalysis } from '../factor/pattern.ts';
import type { Matrix } from './matrix.ts';
import type { Sector } from './sector.ts';

export interface Preconditioner {
  /** x ← P⁻¹x */
  solve(x: Address): void;
  /** By how much the estimate of the error that it gives may fall short. */
  safetyFactor: number;
  /** An eigenvalue of P⁻¹A this small may hide from the iteration. Default: none does. */
  hidden?: number;
}

/** A very weak link can pass for no link at all, where pivots are replaced or hubs left out. */
const hiddenIn = ({ leastWeight }: Matrix): number => Math.min(1, 1e3 * leastWeight);

export function* exactFactor(sector: Sector, keep: Scope): Steps<(Preconditioner & { factor: Factor }) | undefined> {
  const { pattern } = yield* analyse(sector, Number.POSITIVE_INFINITY, 1);
  if (!pattern) return undefined;
  const factor = new Factor(sector.matrix, pattern, false, keep);
  yield* factor.factorSingular();
  const { matrix } = sector;
  return {
    factor,
    solve: (x) => factor.solve(x),
    safetyFactor: matrix.hubCount > 0 ? 30 : 1,
    hidden: hiddenIn(matrix),
  };
}

function* approximateFactor({ matrix }: Sector, keep: Scope): Steps<Preconditioner> {
  // With hubs it only resembles K, and carries no guarantee.
  return {
    solve: yield* factorApproximately(matrix, keep),
    safetyFactor: matrix.hubCount > 0 ? 300 : 2,
    hidden: matrix.hubCount > 0 ? hiddenIn(matrix) : 1,
  };
}

/** `factored` says that the direct solver has been chosen, so that the pattern is paid for. */
export function* preconditionerOf(sector: Sector, factored: boolean): Steps<Preconditioner> {
  const { rowCount, coreRow, hubCount, edgeCount } = sector.matrix;
  const worthOrdering =
    (yield* sector.once(startAnalysis)).stacked || hubCount > 0 || rowCount - coreRow <= Math.max(2000, rowCount / 10);
  const workLimit = 1e6 + (hubCount > 0 ? 2000 : 500) * edgeCount;
  const exact = factored || (worthOrdering && (yield* analyse(sector, workLimit, 0.5)).pattern !== undefined);
  return (exact ? yield* sector.once(exactFactor) : undefined) ?? (yield* sector.once(approximateFactor));
}
