// Fully observed signals at a fixed mass, two at a time, where the factors have no fill.
import { joinSpinor, type Spinor } from '../../complex/spinor.ts';
import { seededRandom } from '../../random.ts';
import { filterLanes, layOutLanes } from '../../solvers/direct/lanes.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { type FixedFilter, SOLVE_SHARE } from '../../solvers/solver.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import type { Placed } from '../../wasm/structure.ts';
import { filteredSectors, plainResult } from '../denoise.ts';
import { filterSector } from '../dirac/dirac.ts';
import { inputShareOf, outcomeOf } from '../job.ts';
import { type Settings, settingsFor } from '../options.ts';
import type { DenoiseResult } from '../result.ts';

/** Whether the options allow it. */
export function suitsPairs({ perSector, solver, errorBars }: Settings): boolean {
  return (
    !errorBars &&
    (solver === 'auto' || solver === 'direct') &&
    perSector.every(({ tau, mass }) => tau !== 'auto' && tau > 1e-9 && mass !== undefined)
  );
}

interface Stage {
  sector: Sector;
  lanes: Placed<'Lanes'>;
  filter: FixedFilter;
  /** A bound on the error for any signal, relative to its norm. */
  residual: number;
}

/**
 * The error is linear in the signal, and on random signs its norm is about the Frobenius norm of that map, which no unit
 * signal's error exceeds. So one probe, held against the solver that checks its residual, bounds them all.
 */
function measureError(space: Space, stage: Omit<Stage, 'residual'>, settings: Settings): Steps<number> {
  const { arena, size } = space;
  const { sector, lanes, filter } = stage;
  return borrowing(arena, function* (work) {
    const [input, random] = [work.reals(size), seededRandom(1)];
    const signs = arena.reals(input, size);
    for (let at = 0, bits = 0; at < size; at++, bits >>= 1) {
      if (at % 30 === 0) bits = Math.floor(random() * 2 ** 30);
      signs[at] = 1 - 2 * (bits & 1);
    }
    const [output, checked] = [0, 1].map(() => (filter.inputShare ? work.copyOf(input, size) : work.zeros(size)));
    const job = { input, raw: input, output: checked, scale: 1, norm: Math.sqrt(size), signals: 1 };
    const { result } = yield* filterSector(sector, {
      ...job,
      truth: 0,
      settings: { ...settings, solver: 'direct' },
      noise: { known: [], levels: 0 },
    });
    yield* filterLanes(sector, lanes, { input, output, stride: 0 }, filter);
    arena.kernels.combine(output, 1, output, -1, checked, 0, size);
    return 3 * (Math.sqrt(arena.kernels.dot(output, output, 0, size)) + result.residual * job.norm);
  });
}

const plans = new WeakMap<Space, { key: string; stages: Stage[] }>();

/** Empty if some sector does not suit. */
function* planStages(space: Space, settings: Settings): Steps<Stage[]> {
  const numbers = filteredSectors(space, settings);
  const [inputShare, stages]: [number, Stage[]] = [inputShareOf(settings), []];
  if (!inputShare && numbers.length < sectorsOf(space.complex).length) return [];
  for (const number of numbers) {
    const sector = yield* space.sector(number, settings.normalized);
    const lanes = yield* sector.once(layOutLanes);
    const filter = { ...settingsFor(settings, number), inputShare, tolerance: settings.tolerance } as FixedFilter;
    const residual = lanes ? yield* measureError(space, { sector, lanes, filter }, settings) : Number.NaN;
    if (!(lanes && residual <= SOLVE_SHARE * settings.tolerance)) return [];
    stages.push({ sector, lanes, filter, residual });
  }
  return stages;
}

/** Copies a signal in, unless it is bad, has gaps, or must be scaled. */
function loadPlain({ arena, complex, size, metric }: Space, signal: unknown, address: Address): boolean {
  try {
    joinSpinor(complex, signal, arena.reals(address, size));
  } catch {
    return false;
  }
  if (metric) arena.kernels.multiplyEntries(address, address, metric, 0, size);
  const squares = arena.kernels.dot(address, address, 0, size);
  return squares > 1e-160 && squares < 1e160;
}

/** The results of one or two signals, written to `into` where that has a spinor. One that does not suit gets none. */
export function* filterPair(
  space: Space,
  signals: unknown[],
  settings: Settings,
  into: (Spinor | undefined)[],
): Steps<(DenoiseResult | undefined)[]> {
  const { arena, size } = space;
  const key = JSON.stringify(settings);
  if (plans.get(space)?.key !== key) plans.set(space, { key, stages: yield* planStages(space, settings) });
  const stages = plans.get(space)?.stages ?? [];
  if (stages.length === 0) return [];
  return yield* borrowing(arena, function* (work) {
    const [input, stride] = [work.reals(signals.length * size), 8 * size * (signals.length - 1)];
    const plain = signals.map((signal, k) => loadPlain(space, signal, past(input, k * stride)));
    const output = inputShareOf(settings) ? input : work.zeros(signals.length * size);
    for (const { sector, lanes, filter } of plain.includes(true) ? stages : [])
      yield* filterLanes(sector, lanes, { input, output, stride }, filter);
    return plain.map((done, k) => {
      const sectors = stages.map(
        ({ sector, filter: { mass, tau }, residual }) =>
          outcomeOf({ sector: sector.number, mass, masses: [mass], tau, solver: 'direct', residual }, []).result,
      );
      return done ? plainResult(space.unload(past(output, k * stride), 1, into[k]), settings, sectors) : undefined;
    });
  });
}
