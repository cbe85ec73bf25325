// Whether the signals of a batch at a fixed mass can share their passes, and how exact they then are.
import { chooseSolver } from '../../solvers/choice.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { type FixedFilter, SOLVE_SHARE } from '../../solvers/solver.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { filteredSectors } from '../denoise.ts';
import { filterSector } from '../dirac/dirac.ts';
import { inputShareOf, type Job, outcomeOf } from '../job.ts';
import type { SectorResult } from '../result.ts';
import { type Settings, settingsFor } from '../settings.ts';

export interface Fixed {
  sector: Sector;
  filter: FixedFilter;
}

export interface Plan<Stage extends Fixed> {
  stages: Stage[];
  /** A bound on the error for any signal, relative to its norm. */
  residual: number;
}

/** A signal whose squares lie outside this range has a gap or a bad value, or must be scaled. */
export const isPlain = (squares: number, single = false): boolean =>
  single ? squares > 1e-20 && squares < 1e30 : squares > 1e-160 && squares < 1e160;

/** The sectors to filter, or undefined unless the direct solver does all the work. `signals` is how many share the set-up. */
export function* directSectors(space: Space, settings: Settings, signals: number): Steps<Fixed[] | undefined> {
  const [numbers, inputShare, { tolerance }] = [filteredSectors(space, settings), inputShareOf(settings), settings];
  if (numbers.length === 0 || (!inputShare && numbers.length < sectorsOf(space.complex).length)) return undefined;
  const all: Fixed[] = [];
  for (const number of numbers) {
    const sector = yield* space.sector(number, settings.normalized);
    const filter = { ...settingsFor(settings, number), inputShare, tolerance } as FixedFilter;
    if ((yield* chooseSolver(sector, settings.solver, { ...filter, signals })).name !== 'direct') return undefined;
    all.push({ sector, filter });
  }
  return all;
}

/**
 * The plan, unless its error may pass the tolerance. That error is linear in the signal, and on white noise its norm is about
 * the Frobenius norm of that map, which no unit signal's error exceeds. So one probe, held against the solver that checks its
 * residual, bounds them all. `probe` writes such noise, and what the stages make of it.
 */
export function provePlan<Stage extends Fixed>(
  { arena, size }: Space,
  stages: Stage[],
  settings: Settings,
  probe: (input: Address, output: Address, work: Scope) => Steps<void>,
): Steps<Plan<Stage> | undefined> {
  return borrowing(arena, function* (work) {
    const [input, output] = [work.reals(size + 3), work.reals(size)];
    yield* borrowing(arena, (own) => probe(input, output, own));
    const checked = inputShareOf(settings) ? work.copyOf(input, size) : work.zeros(size);
    const job: Job = {
      ...{ input, raw: input, output: checked, scale: 1, norm: Math.sqrt(size), signals: 1, truth: 0 },
      ...{ settings: { ...settings, solver: 'direct' }, noise: { known: [], levels: 0 } },
    };
    let error = 0;
    for (const { sector } of stages) error += (yield* filterSector(sector, job)).result.residual * job.norm;
    arena.kernels.combine(output, 1, output, -1, checked, 0, size);
    const residual = 3 * (Math.sqrt(arena.kernels.dot(output, output, 0, size)) + error);
    return residual <= SOLVE_SHARE * settings.tolerance ? { stages, residual } : undefined;
  });
}

/** What each signal reports of its sectors. */
export const sectorsIn = ({ stages, residual }: Plan<Fixed>): SectorResult[] =>
  stages.map(
    ({ sector, filter: { mass, tau } }) =>
      outcomeOf({ sector: sector.number, mass, masses: [mass], tau, solver: 'direct', residual }, []).result,
  );
