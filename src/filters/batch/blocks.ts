// The plan for signals that lie side by side.
import { type Cells, newBlock, type Stage, scheduleOf, sweep } from '../../solvers/direct/wide.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { wideKernels } from '../../wasm/wide-kernels.ts';
import type { Settings } from '../settings.ts';
import { type Fixed, type Plan, provePlan } from './plan.ts';

/** Four random spinors, and what the filter makes of them, each as 4 f32 a cell. */
export interface Probes {
  given: Address;
  filtered: Address;
}

/** Filters whole spinors that lie side by side, `run` bytes a cell, and returns where they then are. */
export function* filterWhole(
  space: Space,
  stages: Stage[],
  source: Address,
  run: number,
  scope: Scope,
): Steps<Address> {
  const target = stages[0].filter.inputShare ? source : scope.zeros((run * space.size) / 8);
  const cells: Cells = { single: 0, run, strips: 1, pitch: run, source, target, whole: 1 };
  for (const stage of stages) yield* borrowing(space.arena, (work) => sweep(stage, newBlock(stage, cells, work)));
  return target;
}

/** Undefined if some sector does not suit. `probes` are written if they are given. */
export function* planBlocks(
  space: Space,
  all: Fixed[],
  settings: Settings,
  probes?: Probes,
): Steps<Plan<Stage> | undefined> {
  const [{ arena, size, metric }, stages] = [space, [] as Stage[]];
  for (const fixed of all) {
    const schedule = yield* fixed.sector.once(scheduleOf);
    if (!schedule) return undefined;
    stages.push({ ...fixed, schedule });
  }
  const { drawProbes, takeFirstProbe, narrow } = wideKernels(arena);
  return yield* provePlan(space, stages, settings, function* (input, output, work) {
    const block = work.reals(4 * size);
    drawProbes(block, size, metric);
    takeFirstProbe(input, block, size, metric);
    if (probes) narrow(probes.given, block, 4 * size);
    const filtered = yield* filterWhole(space, stages, block, 32, work);
    takeFirstProbe(output, filtered, size, metric);
    if (probes) narrow(probes.filtered, filtered, 4 * size);
  });
}
