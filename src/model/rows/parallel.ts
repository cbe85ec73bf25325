// Parallel links carry like values: xᵢ − xⱼ ≈ 0. Signed values are compared in one direction, as two circuits between the same
// buses are. Values that cannot be negative are compared each in its own, as the two ways of a road are.
import { SimplexTable } from '../../complex/build/simplex-table.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import type { Cells } from '../data.ts';
import { viewOf } from '../sample.ts';

export interface ParallelLinks {
  /** One real a link: 1 for the first between two nodes, and 0 for the others. */
  firsts: Address;
  /** One cell for each of the others, whose faces are that link and the one before it. */
  pairs: Cells;
}

export function parallelLinks(links: Cells, unsigned: boolean, scope: Scope): ParallelLinks | undefined {
  if (!links.parallel) return undefined;
  const { arena } = scope;
  const ends = viewOf(arena, links).face.map((code) => code >> 1);
  const codes = borrow(arena, (work) => new SimplexTable(work, 2, links.count).enter(ends));
  const [firsts, last, faces] = [new Float64Array(links.count), new Int32Array(links.count).fill(-1), [] as number[]];
  for (const [link, code] of codes.entries()) {
    const own = 2 * link + (unsigned ? 0 : code & 1);
    if (last[code >> 1] < 0) firsts[link] = 1;
    else faces.push(last[code >> 1], own ^ 1);
    last[code >> 1] = own;
  }
  const count = faces.length / 2;
  const start = scope.intsFrom(new Int32Array(count + 1).map((_, pair) => 2 * pair));
  const boundary = newStruct(scope, 'BoundaryMatrix', { count, start, face: scope.intsFrom(faces) });
  return {
    firsts: scope.realsFrom(firsts),
    pairs: { count, boundary, weights: 0, typicalWeight: 1, flows: false, cut: 0, terminals: 0 },
  };
}
