// The direct solver on signals that lie side by side (assembly/wide), with the projection in the same passes. It checks no
// residual: the caller bounds its error once for the factors.

import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { RECORD } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, readStruct, type Struct } from '../../wasm/structure.ts';
import { wideKernels } from '../../wasm/wide-kernels.ts';
import { complexNumber, times } from '../factor/complex-number.ts';
import { findNullSpace } from '../sector/null-space.ts';
import { exactFactor } from '../sector/preconditioner.ts';
import type { Sector } from '../sector/sector.ts';
import type { FixedFilter } from '../solver.ts';
import { shiftedFactor } from './direct.ts';

export interface Schedule extends Struct<'Schedule'> {
  /** The most cells in one range. */
  fullest: number;
}

/** One sector's filter, ready for blocks. */
export interface Stage {
  sector: Sector;
  schedule: Schedule;
  filter: FixedFilter;
}

/** Where a block's cells lie, as assembly/wide/block.ts describes. */
export type Cells = Pick<Struct<'Block'>, 'single' | 'run' | 'strips' | 'pitch' | 'source' | 'target' | 'whole'>;

/** A solve of the core pauses after about so many bytes of products. */
const BYTES_A_PIECE = 5e8;

/** Writes the two rows of each link, as assembly/wide/link-rows.ts has them. */
export function listLinkRows({ arena, matrix, span, boundaries, number }: Sector, ends: Address): void {
  const [{ ownCount, linkCount }, { at }] = [span, boundaries.matrices[number]];
  borrow(arena, (work) =>
    wideKernels(arena).listLinkRows(number === 1, at, matrix.rowOf, ownCount, linkCount, ends, work.ints(linkCount)),
  );
}

/** Undefined if the factor does not fit, or if the null space takes an iteration of its own. */
export function* scheduleOf(sector: Sector, keep: Scope): Steps<Schedule | undefined> {
  const { arena, matrix, span, boundaries, scaling } = sector;
  const nullSpace = yield* sector.once(findNullSpace);
  const real = nullSpace.constraints ? undefined : (yield* sector.once(exactFactor))?.factor;
  if (!real) return undefined;
  const [shifted, kernels] = [yield* sector.once(shiftedFactor), wideKernels(arena)];
  const ranges = kernels.countOfRanges(matrix.at);
  const [ownFirst, linkFirst] = [span.ownOffset, span.linkOffset].map((offset) => (span.offset + offset) / 8);
  const counted = newStruct(keep, 'Schedule', {
    ...{ ...span, ...nullSpace, ownFirst, linkFirst, ranges, matrix: matrix.at, groups: nullSpace.groupCount },
    ...{ real: real.periphery.at, shifted: shifted.periphery.at, realCore: real.core.at, shiftedCore: shifted.core.at },
    records: keep.ints(RECORD * matrix.rowCount),
    cells: keep.ints(span.count),
    cellStart: keep.ints(ranges + 1),
    looseStart: keep.ints(ranges + 1),
    gains: scaling && keep.reals(2 * span.count),
  });
  return borrow(arena, (work) => {
    const ends = work.ints(2 * span.linkCount);
    listLinkRows(sector, ends);
    kernels.countRanges(counted.at, ends);
    const loose = keep.ints(3 * arena.ints(counted.looseStart, ranges + 1)[ranges]);
    const schedule = newStruct(keep, 'Schedule', { ...readStruct(arena, 'Schedule', counted.at), loose });
    kernels.listRanges(schedule.at, ends, past(scaling, -span.offset), boundaries.metric);
    const starts = arena.ints(schedule.cellStart, ranges + 1);
    return { ...schedule, fullest: starts.reduce((most, end, at) => Math.max(most, end - (starts[at - 1] ?? 0)), 0) };
  });
}

/** The runs that a strip keeps between the two passes. */
export const keptRuns = ({ kept, groups }: Schedule): number => 3 * kept + groups + 1;

/** A block with the work space for one stage. */
export function newBlock({ sector, schedule, filter }: Stage, cells: Cells, work: Scope): Struct<'Block'> {
  return newStruct(work, 'Block', {
    ...cells,
    local: work.bytes(cells.run * wideKernels(sector.arena).rangeBytes()),
    kept: work.zeros((keptRuns(schedule) * cells.run * cells.strips) / 8),
    filter: work.realsFrom([filter.mass, 1 / Math.sqrt(filter.tau), filter.inputShare]),
  });
}

/** The cells of one range. */
export function cellsIn({ sector, schedule }: Stage, range: number): { indices: Address; count: number } {
  const [begin, end] = sector.arena.ints(past(schedule.cellStart, 4 * range), 2);
  return { indices: past(schedule.cells, 4 * begin), count: end - begin };
}

/**
 * Filters the sector of a block's spinors. Its target must hold `inputShare` times its source, and be the source if that is 1.
 * Each range is passed twice, and `around` may fetch its cells before a pass, and put them back after the second.
 */
export function* sweep(
  { sector, schedule, filter }: Stage,
  block: Struct<'Block'>,
  around = (_range: number, _upwards: boolean, pass: () => void): void => pass(),
): Steps<void> {
  const [{ passRange, solveStrip }, z] = [
    wideKernels(sector.arena),
    complexNumber(filter.mass, 1 / Math.sqrt(filter.tau)),
  ];
  const factor = yield* sector.once(shiftedFactor);
  yield* factor.factorShifted(times(z, z));
  const take = (range: number, upwards: boolean): void =>
    around(range, upwards, () => passRange(schedule.at, block.at, range, upwards));
  // A pause costs more than a narrow range.
  const rangesAPiece = Math.ceil(4096 / (block.run * block.strips));
  for (let range = 0; range < schedule.ranges; range++) {
    take(range, false);
    if (range % rangesAPiece === 0) yield;
  }
  for (let strip = 0; strip < block.strips; strip++)
    for (let step = 0; step < 2 * factor.pattern.nodes; yield)
      step = solveStrip(schedule.at, block.at, strip, step, BYTES_A_PIECE);
  for (let range = schedule.ranges - 1; range >= 0; range--) {
    take(range, true);
    if (range % rangesAPiece === 0) yield;
  }
}
