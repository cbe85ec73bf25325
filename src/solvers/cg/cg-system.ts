// One sector laid out for assembly/iterate/cg.ts, which describes the arrays.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/arena.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import type { Sector } from '../sector/sector.ts';

export interface CgSystem {
  arity: number;
  /** The lower simplices are [0, lowerEnd) and the upper ones [lowerEnd, length), both with padding. */
  lowerEnd: number;
  length: number;
  faces: Address;
  source: Address;
  ranges: Address;
  /** For the normalised operator, S and S² at each place; otherwise 0. */
  scaling: Address;
  weight: Address;
}

export function* layOutCg(sector: Sector, keep: Scope): Steps<CgSystem> {
  const { arena, boundaries, matrix } = sector;
  const { kernels } = arena;
  const { lowerCount, upperCount } = sector.span;
  const arity = sector.number + 1;
  const members = arena.team.size;
  yield;
  return borrow(arena, (work) => {
    const order = work.ints(Math.max(upperCount, matrix.rowCount));
    const lowerPlace = arity === 2 ? matrix.rowOf : work.ints(lowerCount);
    let placed = lowerCount;
    if (arity === 2)
      kernels.orderLinks(lowerCount, upperCount, boundaries.ends, lowerPlace, order, work.ints(lowerCount + 1));
    else
      placed = kernels.orderTriangles(
        lowerCount,
        upperCount,
        matrix.rowCount,
        boundaries.faces,
        matrix.rowOf,
        order,
        lowerPlace,
      );

    const share = 8 * Math.ceil((placed + 1) / (8 * members));
    const lowerEnd = members * share;
    const upperRoom = upperCount + members + 1;
    // The address wraps round, as the kernels' sums do.
    const faces = (keep.ints(arity * upperRoom) - 4 * arity * lowerEnd) >>> 0;
    const source = keep.ints(lowerEnd + upperRoom);
    const ranges = keep.ints(4 * members + 4);
    arena.ints(source, lowerEnd + upperRoom).fill(-1);
    const given = arity === 2 ? boundaries.ends : boundaries.faces;
    const length = kernels.layOutCg(
      arity,
      lowerCount,
      upperCount,
      given,
      boundaries.ends,
      order,
      lowerPlace,
      members,
      share,
      faces,
      source,
      ranges,
    );

    const [scaling, weight] = sector.scaling ? [keep.reals(length), keep.reals(length)] : [0, 0];
    if (scaling) {
      kernels.gatherSigned(scaling, sector.scaling, source, 0, length);
      arena.reals(scaling, length).set(arena.reals(scaling, length).map((value) => Math.abs(value) || 1));
      kernels.multiplyEntries(weight, scaling, scaling, 0, length);
    }
    return { arity, lowerEnd, length, faces, source, ranges, scaling, weight };
  });
}
