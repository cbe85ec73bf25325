// Times at which next to nothing was read. The rows' tight relations among sensors then say nothing, and draws explore what is left too
// slowly. So a value's variance there is at least that of its sensor's departure from its cycle, less what the nearest reading tells.
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import type { Struct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import { runsOf, type Stretch } from './stretch.ts';

/** For each time, its distance from one that was read. */
function depthsOf(runs: Struct<'Runs'>, scope: Scope): Address {
  const depths = scope.ints(runs.length);
  seriesKernels(scope.arena).measureOutages(runs.at, SERIES.outage, depths);
  return depths;
}

/** The number of the cycle's steps that were an outage every time. */
export function unreadPhases(arena: Arena, stretch: Stretch): number {
  const { period, length } = stretch;
  if (period === 0) return 0;
  const depths = borrow(arena, (work) => [...arena.ints(depthsOf(runsOf(stretch, work), work), length)]);
  return period - new Set(depths.flatMap((depth, t) => (depth === 0 ? t % period : []))).size;
}

/** The least variance of each value, laid out as the runs. */
export function outageFloors(runs: Struct<'Runs'>, period: number, scope: Scope): Address {
  const [{ arena }, { count, length }, cycle] = [scope, runs, period || 1];
  const [floors, depths, work] = [scope.zeros(count * length), depthsOf(runs, scope), scope.reals(2 * cycle + length)];
  if (arena.ints(depths, length).some(Boolean))
    seriesKernels(arena).writeFloors(runs.at, depths, cycle, SERIES.lags, floors, work);
  return floors;
}
