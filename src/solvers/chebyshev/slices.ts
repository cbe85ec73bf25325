// K laid out for assembly/iterate/chebyshev.ts, with a safe bound on its spectrum.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Pointer } from '../../wasm/structure.ts';
import type { Sector } from '../sector/sector.ts';

export interface Slices {
  plan: Pointer<'SlicedMatrix'>;
  /** Each row's slot in a vector of pairs. */
  slotOf: Address;
  slots: number;
  bound: number;
}

const POWER_STEPS = 6;

/** A number that no eigenvalue of D² exceeds, and which is seldom far above the largest. An underestimate would diverge. */
export function* boundSpectrum({ arena, matrix }: Sector): Steps<number> {
  const { kernels } = arena;
  const { rowCount, diagonal, measure, at } = matrix;
  return yield* borrowing(arena, function* (work) {
    const [x, spare] = [work.reals(rowCount), work.reals(rowCount)];
    kernels.combine(x, 1, diagonal, 1, measure, 0, rowCount);
    let { bound } = matrix;
    for (let step = 0; step < POWER_STEPS; step++) {
      if (matrix.hubCount > 0) kernels.fillHubs(at, x, true);
      bound = Math.min(bound, kernels.boundSpectrum(at, x, spare));
      yield;
    }
    return bound * (1 + 1e-9);
  });
}

/** Cuts the slices [begin, end) into `members` runs of about equal cost, and returns the cuts. */
function balance(shape: Int32Array, begin: number, end: number, members: number): number[] {
  const costTo = (slice: number): number => shape[3 * slice] - shape[3 * begin] + 6 * (slice - begin);
  const cuts = [begin];
  for (let member = 1, slice = begin; member < members; member++) {
    while (costTo(slice) < (member * costTo(end)) / members) slice++;
    cuts.push(slice);
  }
  return [...cuts, end];
}

export function* sliceMatrix(sector: Sector, keep: Scope): Steps<Slices> {
  const { arena, matrix, scaling } = sector;
  const { kernels } = arena;
  const { rowCount, diagonal, measure, at } = matrix;
  const members = arena.team.size;
  const bound = yield* sector.once(boundSpectrum);
  return borrow(arena, (work) => {
    const slotOf = keep.ints(rowCount);
    const shape = keep.ints(3 * ((rowCount >> 2) + 3));
    const [counts, sizes] = [work.ints(2 * rowCount), work.ints(3)];
    kernels.measureSlices(at, counts, slotOf, shape, work.ints(257), sizes);
    const [ordinary, slices, steps] = arena.ints(sizes, 3);
    const slots = 4 * slices + 1;
    const columns = keep.ints(4 * steps);
    const weights = scaling && keep.zeros(4 * steps);
    kernels.fillSlices(at, counts, slotOf, shape, slices, columns, weights);

    const centre = keep.zeros(slots);
    const ratio = work.reals(rowCount);
    kernels.divideEntries(ratio, diagonal, measure, 0, rowCount);
    kernels.scatter(centre, ratio, slotOf, 0, rowCount);
    const slotMeasure = scaling && keep.zeros(slots);
    if (scaling) kernels.scatter(slotMeasure, measure, slotOf, 0, rowCount);

    const view = arena.ints(shape, 3 * slices + 3);
    const [rows, hubs] = [balance(view, 0, ordinary, members), balance(view, ordinary, slices, members)];
    const ranges = rows.slice(1).flatMap((end, member) => [rows[member], end, hubs[member], hubs[member + 1]]);
    const plan = newStruct(keep, 'SlicedMatrix', {
      shape,
      columns,
      weights,
      centre,
      measure: slotMeasure,
      ranges: keep.intsFrom(ranges),
      shares: keep.bytes(64 * members),
    });
    return { plan: plan.at, slotOf, slots, bound };
  });
}
