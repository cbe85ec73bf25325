// The potential, the divergence and the curl of a spinor's links.
import { removeNullPart } from '../../solvers/sector/null-space.ts';
import type { Projected } from '../../solvers/sector/projection.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';

/** The links as flows, which are what adds up at a node; or as differences, which add up round a triangle. */
function linksAs(kind: 'flows' | 'differences', space: Space, spinor: Address, scope: Scope): Address {
  const { arena, complex, weights } = space;
  const { nodeCount, linkCount } = complex;
  if (!weights) return past(spinor, 8 * nodeCount);
  const links = scope.reals(linkCount);
  arena.kernels.squareRoots(links, past(weights, 8 * nodeCount), kind === 'differences', 0, linkCount);
  arena.kernels.multiplyEntries(links, links, past(spinor, 8 * nodeCount), 0, linkCount);
  return links;
}

/** What flows into each node, less what flows out. */
export function divergenceOf(space: Space, spinor: Address, scope: Scope): Address {
  const sums = scope.zeros(space.complex.nodeCount);
  borrow(space.arena, (work) => space.addBoundary(1, sums, linksAs('flows', space, spinor, work)));
  return sums;
}

export function curlOf(space: Space, spinor: Address, scope: Scope): Address {
  const sums = scope.zeros(space.complex.triangleCount);
  borrow(space.arena, (work) => space.addCoboundary(2, sums, linksAs('differences', space, spinor, work)));
  return sums;
}

/** Writes to a spinor's nodes the potential of a part in sector 1, with a weighted mean of zero in each component. */
export function* writePotential(sector: Sector, { potential }: Projected, spinor: Address): Steps<void> {
  const { arena, matrix, span, scaling } = sector;
  yield* removeNullPart(sector, potential, { target: 0, floor: 0 });
  arena.kernels.gather(spinor, potential, matrix.rowOf, 0, span.ownCount);
  if (scaling) arena.kernels.divideEntries(spinor, spinor, scaling, 0, span.ownCount);
}
