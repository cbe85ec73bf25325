// A few signals of a batch. One bad signal does not lose the others.
import { DiracError } from '../errors.ts';
import { filterLanes } from '../solvers/direct/lanes.ts';
import { refuseIfTooLarge } from '../solvers/sector/memory.ts';
import type { Space } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import { borrowing } from '../wasm/scope.ts';
import { filterAll, filteredSectors, finishJob, openJob } from './denoise.ts';
import { filterSector } from './dirac/dirac.ts';
import { dropOf, type Job, outcomeOf, type SectorOutcome } from './job.ts';
import type { Settings } from './options.ts';
import type { BatchResult } from './result.ts';

/** Whether two signals can share each pass. */
export function usesLanes({ perSector, solver, errorBars }: Settings): boolean {
  return (
    !errorBars &&
    (solver === 'auto' || solver === 'direct') &&
    perSector.every(({ tau, mass }) => tau !== 'auto' && tau > 1e-9 && mass !== undefined)
  );
}

export function failureOf(index: number, error: unknown): BatchResult {
  if (!(error instanceof DiracError) || error.code !== 'invalid-signal') throw error;
  return { index, converged: false, error: new DiracError(error.code, `signal ${index}: ${error.message}`) };
}

function* filterTogether(space: Space, jobs: Job[], settings: Settings): Steps<SectorOutcome[][]> {
  const outcomes = jobs.map((): SectorOutcome[] => []);
  for (const number of jobs.length > 0 ? filteredSectors(space, settings) : []) {
    const sector = yield* space.sector(number, settings.normalized);
    const { tau, mass } = settings.perSector[number - 1] as { tau: number; mass: number };
    const thin = sector.matrix.thin === sector.matrix.rowCount;
    const residuals = thin
      ? yield* filterLanes(sector, jobs, { mass, tau, drop: dropOf(settings), tolerance: settings.tolerance })
      : [];
    for (const [k, job] of jobs.entries()) {
      const residual = residuals[k];
      const fixed = { sector: number, mass, tau, solver: 'direct' } as const;
      outcomes[k].push(
        residual === undefined
          ? yield* filterSector(sector, job)
          : outcomeOf({ ...fixed, masses: [mass], residual }, []),
      );
    }
  }
  return outcomes;
}

/** Filters one or two signals, each with its index in the batch. With `reuse`, results overwrite the inputs' arrays. */
export function* batchSteps(
  space: Space,
  group: [number, unknown][],
  settings: Settings,
  signals: number,
  reuse = false,
): Steps<BatchResult[]> {
  refuseIfTooLarge(space.complex, filteredSectors(space, settings), settings.solver);
  return yield* borrowing(space.arena, function* (scope) {
    const jobs = group.map(([index, signal]) => {
      try {
        return openJob(space, signal, settings, signals, scope);
      } catch (error) {
        return failureOf(index, error);
      }
    });
    const together = jobs.filter((job): job is Job => 'input' in job && !job.gaps && usesLanes(settings));
    const shared = yield* filterTogether(space, together, settings);
    const results: BatchResult[] = [];
    for (const [k, job] of jobs.entries()) {
      const [index, signal] = group[k];
      if (!('input' in job)) results.push(job);
      else {
        const outcomes = shared[together.indexOf(job)];
        const filtered = outcomes ? { outcomes } : yield* filterAll(space, job, scope);
        results.push({ index, ...(yield* finishJob(space, job, filtered, reuse ? signal : undefined)) });
      }
    }
    return results;
  });
}
