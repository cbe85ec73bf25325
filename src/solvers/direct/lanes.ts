// The direct solver on two signals at once (assembly/wide/lanes.ts), with the projection in the same passes. It checks
// no residual: the caller bounds its error once for the factors.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { wideKernels } from '../../wasm/wide-kernels.ts';
import { complexNumber, times } from '../factor/complex-number.ts';
import { findNullSpace } from '../sector/null-space.ts';
import { exactFactor } from '../sector/preconditioner.ts';
import type { Sector } from '../sector/sector.ts';
import type { FixedFilter } from '../solver.ts';
import { shiftedFactor } from './direct.ts';
import { listLinkRows } from './wide.ts';

/** Undefined unless every row is peripheral, and the upper cells hold no cycle. */
export function* layOutLanes(sector: Sector, keep: Scope): Steps<Struct<'Lanes'> | undefined> {
  const { arena, matrix, span, number, scaling } = sector;
  const { rowCount: rows, start, edges } = matrix;
  const exact = matrix.coreRow === rows ? yield* sector.once(exactFactor) : undefined;
  const nullSpace = exact && (yield* sector.once(findNullSpace));
  if (!nullSpace || (number > 1 && nullSpace.groupCount > 0)) return undefined;
  const shifted = yield* sector.once(shiftedFactor);
  const lanes = newStruct(keep, 'Lanes', {
    ...{ ...nullSpace, rows, start, edges, links: span.linkCount, groups: nullSpace.groupCount },
    ...{
      entry: exact.factor.periphery.entry,
      pivot: exact.factor.periphery.pivot,
      shiftedEntry: shifted.periphery.entry,
      shiftedPivot: shifted.periphery.pivot,
    },
    simplexOf: keep.ints(rows),
    linkRows: keep.ints(2 * span.linkCount),
    linkScale: scaling && keep.copyOf(past(scaling, span.linkOffset), span.linkCount),
    ownScale: scaling && keep.filled(span.ownCount, 1),
    potential: keep.reals(2 * rows + 2),
    u: keep.reals(4 * rows),
    levels: keep.reals(2 * nullSpace.groupCount),
  });
  const { kernels } = arena;
  if (scaling) kernels.divideEntries(lanes.ownScale, lanes.ownScale, past(scaling, span.ownOffset), 0, span.ownCount);
  listLinkRows(sector, lanes.linkRows);
  wideKernels(arena).layOutLanes(lanes.at, matrix.rowOf, span.ownCount);
  return lanes;
}

/**
 * Filters the sector of two spinors, `stride` bytes apart. `output` must hold `inputShare` times the input on the links, and
 * may be the input itself.
 */
export function* filterLanes(
  sector: Sector,
  { at }: Struct<'Lanes'>,
  { input, output, stride }: { input: Address; output: Address; stride: number },
  { mass, tau, inputShare }: FixedFilter,
): Steps<void> {
  const kernels = wideKernels(sector.arena);
  const { offset, ownOffset, linkOffset } = sector.span;
  const [own, links, z] = [offset + ownOffset, offset + linkOffset, complexNumber(mass, 1 / Math.sqrt(tau))];
  yield* (yield* sector.once(shiftedFactor)).factorShifted(times(z, z));
  kernels.readLanes(at, past(input, own), past(input, links), stride, mass, z.im);
  kernels.solveLanes(at);
  kernels.writeLanes(at, past(output, own), past(output, links), past(input, links), stride, mass, z.im, inputShare);
}
