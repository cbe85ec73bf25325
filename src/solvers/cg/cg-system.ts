// One sector laid out for assembly/iterate/cg.ts, which describes the arrays.

import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { LISTED } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, readStruct, type Struct } from '../../wasm/structure.ts';
import type { Sector } from '../sector/sector.ts';

export interface CgSystem extends Struct<'CgSystem'> {
  /** For the normalised operator, S at each slot, whose square is the weight; otherwise 0. */
  scaling: Address;
}

export function* layOutCg(sector: Sector, keep: Scope): Steps<CgSystem> {
  const { arena, boundaries, matrix } = sector;
  const { kernels } = arena;
  const { lowerCount, upperCount, entries } = sector.span;
  const boundary = boundaries.matrices[sector.number];
  const arity = sector.number === 1 ? 2 : boundary.ends ? 3 : LISTED;
  const members = arena.team.size;
  yield;
  return borrow(arena, (work) => {
    const order = work.ints(Math.max(upperCount, matrix.rowCount));
    const lowerSlot = arity === 2 ? matrix.rowOf : work.ints(lowerCount);
    const lists = arity === LISTED ? keep.ints(entries) : 0;
    const ordered = newStruct(work, 'CgOrder', { lowerCount, boundary: boundary.at, lists, order, lowerSlot });
    let assigned = lowerCount;
    if (arity === 2)
      kernels.orderLinks(lowerCount, upperCount, boundaries.ends, lowerSlot, order, work.ints(lowerCount + 1));
    else assigned = kernels.orderCells(ordered.at, matrix.rowCount, matrix.rowOf);

    const share = 8 * Math.ceil((assigned + 1) / (8 * members));
    const lowerEnd = members * share;
    const upperCapacity = upperCount + members + 1;
    const faces = past(keep.ints(arity * upperCapacity + 1), -4 * arity * lowerEnd);
    const source = keep.ints(lowerEnd + upperCapacity);
    const ranges = keep.ints(4 * members + 4);
    arena.ints(source, lowerEnd + upperCapacity).fill(-1);
    const capacity = lowerEnd + upperCapacity;
    const [scaling, weight]: Address[] = sector.scaling ? [keep.reals(capacity), keep.reals(capacity)] : [0, 0];
    const { at } = newStruct(keep, 'CgSystem', { arity, lowerEnd, faces, source, ranges, weight });
    kernels.layOutCg(at, ordered.at, members);
    const system = readStruct(arena, 'CgSystem', at);
    const { length } = system;
    if (scaling) {
      kernels.gatherSigned(scaling, sector.scaling, source, 0, length);
      arena.reals(scaling, length).set(arena.reals(scaling, length).map((value) => Math.abs(value) || 1));
      kernels.multiplyEntries(weight, scaling, scaling, 0, length);
    }
    return { ...system, scaling };
  });
}
