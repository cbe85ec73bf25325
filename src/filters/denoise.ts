// One signal through both sectors: s̃ = s̃₁ + s̃₂ + harmonic becomes x₁ + x₂ + harmonic.
import type { SectorNumber } from '../solvers/boundaries.ts';
import { refuseIfTooLarge } from '../solvers/memory.ts';
import { project } from '../solvers/projection.ts';
import { type Space, sectorsOf } from '../solvers/space.ts';
import { type Steps, within } from '../steps.ts';
import { borrowing } from '../wasm/scope.ts';
import { filterSector, type Job, type SectorOutcome } from './dirac.ts';
import type { CommonSettings, Settings } from './options.ts';
import type { Decomposition, DenoiseResult } from './result.ts';

function* runSector(space: Space, number: SectorNumber, job: Job): Steps<SectorOutcome> {
  yield { stage: 'ordering', fraction: 0 };
  const sector = yield* space.sector(number, job.settings.normalized);
  return yield* within(filterSector(sector, job), 0.15, 1);
}

/** Adds the input's part in a sector to `output`, and returns whether it met the tolerance. */
function* addProjection(
  space: Space,
  number: SectorNumber,
  job: Omit<Job, 'settings' | 'signals'>,
  settings: CommonSettings,
): Steps<boolean> {
  const sector = yield* space.sector(number, settings.normalized);
  return yield* borrowing(space.arena, function* (scope) {
    const part = yield* project(sector, job.input, settings.tolerance, false, scope);
    sector.add(job.output, part);
    return part.error <= settings.tolerance * job.norm;
  });
}

export function* denoiseSteps(space: Space, signal: unknown, settings: Settings, signals = 1): Steps<DenoiseResult> {
  const present = sectorsOf(space.complex);
  const filtered = present.filter((number) => number === (settings.sector ?? number));
  refuseIfTooLarge(space.complex, filtered, settings.solver);
  return yield* borrowing(space.arena, function* (scope) {
    const { address: input, scale, norm } = space.load(signal, scope);
    const keep = settings.harmonic === 'keep';
    const job = {
      input,
      output: keep ? scope.copyOf(input, space.size) : scope.zeros(space.size),
      norm,
      settings,
      signals,
    };
    const outcomes: SectorOutcome[] = [];
    for (const [k, number] of filtered.entries()) {
      outcomes.push(
        yield* within(runSector(space, number, job), k / filtered.length, (k + 1) / filtered.length, number),
      );
    }
    const warnings = outcomes.flatMap((outcome) => outcome.warnings);
    let converged = outcomes.every((outcome) => outcome.result.converged);
    for (const number of keep ? [] : present.filter((other) => !filtered.includes(other))) {
      if (yield* addProjection(space, number, job, settings)) continue;
      converged = false;
      warnings.push(`Sector ${number} did not converge: the projection missed the tolerance ${settings.tolerance}.`);
    }
    yield { stage: 'done', fraction: 1 };
    return {
      signal: space.unload(job.output, scale),
      sectors: outcomes.map((outcome) => outcome.result),
      converged,
      warnings,
    };
  });
}

export function* decomposeSteps(space: Space, signal: unknown, settings: CommonSettings): Steps<Decomposition> {
  const { arena, size } = space;
  return yield* borrowing(arena, function* (scope) {
    const { address: input, scale, norm } = space.load(signal, scope);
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
    return { sector1, sector2, harmonic, converged };
  });
}
