// Splits a signal into its two sectors and its harmonic part.
import { DIMENSIONS } from '../complex/spinor.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import { project } from '../solvers/sector/projection.ts';
import { type Space, sectorsOf } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import { borrowing } from '../wasm/scope.ts';
import type { Job } from './job.ts';
import type { CommonSettings } from './options.ts';
import type { Decomposition } from './result.ts';

/** Adds the input's part in a sector to `output`, and returns whether it met the tolerance. */
export function* addProjection(
  space: Space,
  number: SectorNumber,
  job: Pick<Job, 'input' | 'output' | 'norm'>,
  settings: CommonSettings,
): Steps<boolean> {
  const sector = yield* space.sector(number, settings.normalized);
  return yield* borrowing(space.arena, function* (scope) {
    const part = yield* project(sector, job.input, settings.tolerance, false, scope);
    sector.add(job.output, part);
    return part.error <= settings.tolerance * job.norm;
  });
}

export function* decomposeSteps(space: Space, signal: unknown, settings: CommonSettings): Steps<Decomposition> {
  const { arena, size } = space;
  return yield* borrowing(arena, function* (scope) {
    // Each dimension splits by itself, so one that is left out can stay unobserved.
    const { address: input, scale, norm, gaps } = space.loadWhole(signal, scope);
    const parts = [scope.zeros(size), scope.zeros(size)];
    let converged = true;
    for (const number of sectorsOf(space.complex)) {
      yield { stage: 'projecting', fraction: (number - 1) / 2, sector: number };
      converged =
        (yield* addProjection(space, number, { input, output: parts[number - 1], norm }, settings)) && converged;
    }
    for (const part of parts) arena.kernels.combine(input, 1, input, -1, part, 0, size);
    yield { stage: 'done', fraction: 1 };
    const [sector1, sector2, harmonic] = [...parts, input].map((part) => space.unload(part, scale));
    for (const part of [sector1, sector2, harmonic]) {
      for (const [k, dimension] of DIMENSIONS.entries()) if (gaps?.absent[k]) part[dimension].fill(Number.NaN);
    }
    return { sector1, sector2, harmonic, converged };
  });
}
