// The direct solver on two signals at once (assembly/factor/lanes.ts), with the projection in the same passes.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';
import { complex, times } from '../factor/complex-number.ts';
import { removeNullPart } from '../sector/null-space.ts';
import { exactFactor } from '../sector/preconditioner.ts';
import { goalFor } from '../sector/projection.ts';
import type { Sector } from '../sector/sector.ts';
import { SOLVE_SHARE } from '../solver.ts';
import { shiftedFactor } from './direct.ts';

export interface Lane {
  input: Address;
  output: Address;
}

/**
 * Adds x − drop·s̃ₙ to the output of one or two lanes, and returns their relative residuals. Nothing is refined here:
 * a lane that misses the tolerance is left untouched, and gets no residual. Every row of the sector must be thin.
 */
export function* filterLanes(
  sector: Sector,
  lanes: Lane[],
  { mass, tau, drop, tolerance }: { mass: number; tau: number; drop: number; tolerance: number },
): Steps<(number | undefined)[]> {
  const { arena, matrix, span } = sector;
  const { kernels } = arena;
  const { rowCount, start, edges, measure } = matrix;
  const exact = yield* sector.once(exactFactor);
  if (!exact) return [];
  const shifted = yield* sector.once(shiftedFactor);
  const width = 1 / Math.sqrt(tau);
  yield* shifted.factorShifted(times(complex(mass, width), complex(mass, width)));
  return yield* borrowing(arena, function* (work) {
    const spinors = [0, 1].map(() => ({ rows: work.reals(rowCount), potential: work.reals(rowCount) }));
    const checks: { rowsDone: boolean; linkTarget: number }[] = [];
    for (const [k, { input }] of lanes.entries()) {
      sector.read(input, spinors[k].rows, spinors[k].potential);
      const goal = goalFor(arena, input + span.offset + span.ownOffset, span.ownCount, tolerance);
      const rowsDone = (yield* removeNullPart(sector, spinors[k].rows, goal)) <= goal.target;
      checks.push({
        rowsDone,
        linkTarget: goalFor(arena, input + span.offset + span.linkOffset, span.linkCount, tolerance).target,
      });
    }
    if (lanes.length === 1) for (const array of Object.values(spinors[1])) arena.clear(array, rowCount);
    const sides = [spinors[0].rows, spinors[0].potential, spinors[1].rows, spinors[1].potential] as const;
    const [x, r, out] = [work.reals(6 * rowCount), work.reals(6 * rowCount), work.reals(6)];
    const { entry, pivot } = exact.factor;
    kernels.laneSource(x, ...sides, mass, width, measure, rowCount);
    kernels.laneForward(x, entry, pivot, shifted.entry, shifted.pivot, rowCount, start, edges);
    kernels.laneBackward(x, r, entry, shifted.entry, rowCount, start, edges, matrix.value);
    kernels.laneFinish(
      out,
      x,
      r,
      ...sides,
      mass,
      width,
      drop,
      entry,
      pivot,
      rowCount,
      start,
      edges,
      matrix.ground,
      measure,
    );
    const sums = arena.reals(out, 6).map(Math.sqrt);
    return lanes.map(({ output }, k) => {
      const residual = sums[4 + k] / sums[k];
      const projected = checks[k].rowsDone && exact.doubt * sums[2 + k] <= checks[k].linkTarget;
      if (!(projected && residual <= SOLVE_SHARE * tolerance)) return undefined;
      sector.add(output, spinors[k]);
      return residual;
    });
  });
}
