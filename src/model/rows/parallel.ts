// Parallel links carry like values: xᵢ − xⱼ ≈ 0. Signed values are compared in one direction, as two circuits between the same
// buses are. Values that cannot be negative are compared each in its own, as the two ways of a road are.

import { SimplexTable } from '../../complex/build/simplex-table.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { type Cells, facesWithoutSigns } from '../data.ts';

export interface ParallelLinks {
  /** One real a link: 1 for the first between two nodes, and 0 for the others. */
  firsts: Address;
  /** One cell for each of the others, whose faces are that link and the one before it. */
  pairs: Cells;
}

export function parallelLinks(links: Cells, unsigned: boolean, scope: Scope): ParallelLinks | undefined {
  if (!links.parallel) return undefined;
  const [{ arena }, { count: all }] = [scope, links];
  const [firsts, lists] = [scope.reals(all), { start: scope.ints(all + 1), face: scope.ints(2 * all) }];
  const count = borrow(arena, (work) => {
    const ends = arena.ints(facesWithoutSigns(links, true, work), 2 * all).slice();
    const codes = work.intsFrom(new SimplexTable(work, 2, all).enter(ends));
    const { at } = newStruct(work, 'BoundaryMatrix', lists);
    return fitKernels(arena).pairParallel(codes, all, unsigned, at, firsts, work.ints(all));
  });
  const boundary = newStruct(scope, 'BoundaryMatrix', { count, ...lists });
  return { firsts, pairs: { count, boundary, weights: 0, typicalWeight: 1, flows: false, cut: 0, terminals: 0 } };
}
