// The approximate Cholesky factor of a signed graph Laplacian, as assembly/factor/approximate-factor.ts describes.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';

/** Returns x ← (LDLᵀ)⁻¹x. The matrix is not needed afterwards. */
export function* factorApproximately(
  matrix: Pick<Struct<'SectorMatrix'>, 'at' | 'rowCount' | 'edgeCount'>,
  keep: Scope,
): Steps<(x: Address) => void> {
  const { arena } = keep;
  const { kernels } = arena;
  const { rowCount, edgeCount } = matrix;
  const inverse = keep.reals(rowCount);
  let capacity = 2 * edgeCount + rowCount;
  let factor = keep.bytes(16 * capacity);
  const entryCount = yield* borrowing(arena, function* (work) {
    const state = work.intsFrom([rowCount, 0, 0]);
    const { at } = newStruct(work, 'Elimination', {
      state,
      inverse,
      halves: work.bytes(32 * edgeCount),
      head: work.ints(rowCount),
      degree: work.ints(rowCount),
      alive: work.ints(rowCount),
      excess: work.reals(rowCount),
      touched: work.zeros((rowCount + 1) >> 1),
      position: work.ints(rowCount),
      star: work.bytes(16 * rowCount),
      suffix: work.reals(rowCount + 1),
    });
    kernels.linkHalfEdges(at, matrix.at);
    for (let alive = rowCount; ; yield) {
      kernels.eliminateSweep(at, factor, capacity);
      const [left, written] = arena.ints(state, 2);
      if (left === 0) return written;
      if (left === alive) {
        capacity = Math.ceil(1.5 * capacity);
        factor = keep.enlarge(factor, 16 * capacity);
      }
      alive = left;
    }
  });
  return (x) => kernels.solveApproximate(x, factor, entryCount, inverse, rowCount);
}
