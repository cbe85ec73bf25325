// Two signals at a time, where the factors have no fill. Their numbers then fit the cache, which beats a wider block in rows.
import { joinSpinor, type Spinor } from '../../complex/spinor.ts';
import { filterLanes, layOutLanes } from '../../solvers/direct/lanes.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import type { Struct } from '../../wasm/structure.ts';
import { wideKernels } from '../../wasm/wide-kernels.ts';
import type { Settings } from '../settings.ts';
import { type Fixed, isPlain, type Plan, provePlan } from './plan.ts';

export interface PairStage extends Fixed {
  lanes: Struct<'Lanes'>;
}

/** Undefined if some sector does not suit. */
export function* planPairs(space: Space, all: Fixed[], settings: Settings): Steps<Plan<PairStage> | undefined> {
  const [{ arena, size }, stages] = [space, [] as PairStage[]];
  for (const fixed of all) {
    const lanes = yield* fixed.sector.once(layOutLanes);
    if (!lanes) return undefined;
    stages.push({ ...fixed, lanes });
  }
  return yield* provePlan(space, stages, settings, function* (input, output) {
    wideKernels(arena).drawProbes(input, Math.ceil(size / 4), 0);
    arena.kernels.combine(output, stages[0].filter.inputShare, input, 0, input, 0, size);
    for (const { sector, lanes, filter } of stages)
      yield* filterLanes(sector, lanes, { input, output, stride: 0 }, filter);
  });
}

/** Copies a signal in, unless it is bad, has gaps, or must be scaled. */
function loadPlain({ arena, complex, size, metric }: Space, signal: unknown, address: Address): boolean {
  try {
    joinSpinor(complex, signal, arena.reals(address, size));
  } catch {
    return false;
  }
  if (metric) arena.kernels.multiplyEntries(address, address, metric, 0, size);
  return isPlain(arena.kernels.dot(address, address, 0, size));
}

/** One or two signals, filtered into `into` where that has a spinor. One that does not suit gives none. */
export function filterPair(
  space: Space,
  stages: PairStage[],
  signals: unknown[],
  into: (Spinor | undefined)[],
): Steps<(Spinor | undefined)[]> {
  const { arena, size } = space;
  return borrowing(arena, function* (work) {
    const [input, stride] = [work.reals(signals.length * size), 8 * size * (signals.length - 1)];
    const plain = signals.map((signal, k) => loadPlain(space, signal, past(input, k * stride)));
    const output = stages[0].filter.inputShare ? input : work.zeros(signals.length * size);
    for (const { sector, lanes, filter } of plain.includes(true) ? stages : [])
      yield* filterLanes(sector, lanes, { input, output, stride }, filter);
    return plain.map((done, k) => (done ? space.unload(past(output, k * stride), 1, into[k]) : undefined));
  });
}
