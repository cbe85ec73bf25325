// One signal through all sectors: s̃ = s̃₁ + s̃₂ + … + harmonic becomes x₁ + x₂ + … + harmonic.

import { listOf, namedOf } from '../complex/dimensions.ts';
import type { Spinor } from '../complex/spinor.ts';
import { filterHighDegree } from '../solvers/cg/shifted.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import { refuseIfTooLarge } from '../solvers/sector/memory.ts';
import { type Space, sectorsOf } from '../solvers/sector/space.ts';
import { type Steps, within } from '../steps.ts';
import { borrowing, type Scope } from '../wasm/scope.ts';
import { filterSector } from './dirac/dirac.ts';
import { type Filtered, inputShareOf, type Job, outcomeOf, type SectorOutcome, type SectorWorker } from './job.ts';
import { loadNoise, refuseUneven, withoutUseless } from './noise/given.ts';
import { fittedFilters } from './on-demand.ts';
import { addProjection } from './parts/decompose.ts';
import type { DenoiseResult } from './result.ts';
import { checkDimensions, isAdaptive, isSpectral, type Settings, settingsFor } from './settings.ts';

/** A sector with fewer rows may need another's noise level. */
const ROWS_TO_STAND_ALONE = 3000;

export function filteredSectors(space: Space, { sector }: Settings): SectorNumber[] {
  return sectorsOf(space.complex).filter((number) => number === (sector ?? number));
}

export function openJob(
  space: Space,
  signal: unknown,
  settings: Settings,
  signals: number,
  scope: Scope,
  truth?: unknown,
): Job {
  checkDimensions(space.complex, settings);
  const loaded = space.load(withoutUseless(space.complex, signal, settings.noise), scope, 'signal', true);
  const { address: input, raw, scale, norm, gaps } = loaded;
  const noise = loadNoise(space, settings.noise, loaded, scope);
  // The laws take levels in the user's units, and the spectral fits after the metric, so they cannot share them.
  if (space.metric && !isSpectral(settings)) noise.even = undefined;
  if (noise.levels && !noise.even && isSpectral(settings)) refuseUneven(settings.method);
  const output = inputShareOf(settings) ? scope.copyOf(input, space.size) : scope.zeros(space.size);
  const known = truth === undefined ? undefined : space.load(truth, scope, 'truth');
  if (known)
    space.arena.kernels.combine(known.address, known.scale / scale, known.address, 0, known.address, 0, space.size);
  return { input, raw, output, truth: known?.address ?? 0, scale, norm, settings, signals, noise, gaps };
}

/** Filters one sector of a fully observed signal, with no help from the other. */
export function* filterAlone(space: Space, number: SectorNumber, job: Job): Steps<SectorOutcome> {
  if (isAdaptive(job.settings, number)) return yield* (yield* fittedFilters()).filterFittedAlone(space, number, job);
  yield { stage: 'ordering', fraction: 0 };
  const { tau, mass } = settingsFor(job.settings, number) as { tau: number; mass?: number };
  if (mass !== undefined && !job.truth && job.signals === 1) {
    const filter = { mass, tau, inputShare: inputShareOf(job.settings), tolerance: job.settings.tolerance };
    const residual = yield* filterHighDegree(space, number, job.settings, job.output, job.input, filter);
    if (residual !== undefined)
      return outcomeOf({ sector: number, mass, masses: [mass], tau, solver: 'cg', residual }, []);
  }
  const sector = yield* space.sector(number, job.settings.normalized);
  return yield* within(filterSector(sector, job), 0.15, 1);
}

/** Whether each sector can be filtered by itself. */
export function isSeparable({ complex }: Space, { gaps, settings }: Job): boolean {
  const small = Math.min(complex.nodeCount, ...complex.counts.slice(2)) < ROWS_TO_STAND_ALONE;
  const fitted = settings.perSector.some(({ tau }) => tau === 'auto');
  return isSpectral(settings) && !(gaps || settings.errorBars || settings.harmonic === 'shrink' || (small && fitted));
}

/** What the result needs later lives in `scope`. */
export function* filterAll(space: Space, job: Job, scope: Scope, sectorWorker?: SectorWorker): Steps<Filtered> {
  const numbers = filteredSectors(space, job.settings);
  if (!isSeparable(space, job)) return yield* (yield* fittedFilters()).filterFitted(space, numbers, job, scope);
  const helper = numbers.length > 1 ? sectorWorker : undefined;
  const [own, end] = helper ? [numbers.slice(0, -1), 0.95] : [numbers, 1];
  try {
    const last = helper?.start(numbers[own.length], job);
    const outcomes: SectorOutcome[] = [];
    for (const [k, number] of own.entries())
      outcomes.push(
        yield* within(filterAlone(space, number, job), (end * k) / own.length, (end * (k + 1)) / own.length, number),
      );
    return { outcomes: last ? [...outcomes, yield* last] : outcomes };
  } finally {
    helper?.cancel();
  }
}

/** The root mean square of the sectors' noise levels, weighted by their sizes. */
function overallNoise({ complex }: Space, sectors: DenoiseResult['sectors']): { noise?: number } {
  const known = sectors.filter(({ noise }) => noise !== undefined);
  const largest = Math.max(...known.map(({ noise }) => noise ?? 0));
  if (!(largest > 0)) return known.length > 0 ? { noise: 0 } : {};
  let [squares, count] = [0, 0];
  for (const { sector, noise = 0 } of known) {
    const weight =
      noise > 0 ? (sector === 1 ? complex.nodeCount : Math.min(complex.counts[sector], complex.counts[sector - 1])) : 0;
    squares += weight * (noise / largest) ** 2;
    count += weight;
  }
  return { noise: largest * Math.sqrt(squares / count) };
}

/** The result of a fully observed signal, of which there is nothing to tell. */
export function plainResult(signal: Spinor, settings: Settings, sectors: DenoiseResult['sectors']): DenoiseResult {
  const [method, outliers] = [
    settings.method as DenoiseResult['method'],
    namedOf(listOf(signal).map((): number[] => [])),
  ];
  return { signal, method, sectors, unobserved: 0, filled: 0, outliers, converged: true, warnings: [] };
}

/** `into` is a spinor of Float64Arrays to write the result to, if there is one to spare. */
export function* finishJob(space: Space, job: Job, filtered: Filtered, into?: Spinor): Steps<DenoiseResult> {
  const { settings, gaps } = job;
  const { outcomes, findings, deviation } = filtered;
  const warnings = [...new Set([...outcomes.flatMap((outcome) => outcome.warnings), ...(findings?.warnings ?? [])])];
  if (space.complex.linkCount === 0 && space.size > 0)
    warnings.push('The complex has no links, so nothing was filtered.');
  const sectors = outcomes.map((outcome) => outcome.result);
  let converged = sectors.every((sector) => sector.converged) && findings?.converged !== false;
  const passed = sectorsOf(space.complex).filter((number) => !filteredSectors(space, settings).includes(number));
  for (const number of inputShareOf(settings) || gaps ? [] : passed) {
    if (yield* addProjection(space, number, job, settings)) continue;
    converged = false;
    warnings.push(`Sector ${number} did not converge: the projection missed the tolerance ${settings.tolerance}.`);
  }
  const signal = space.unload(job.output, job.scale, into, { address: job.input, raw: job.raw });
  return {
    ...plainResult(signal, settings, sectors),
    unobserved: gaps?.count ?? 0,
    filled: gaps?.scattered ?? 0,
    ...overallNoise(space, sectors),
    ...findings,
    converged,
    warnings,
    ...(deviation && { deviation: space.unload(deviation, job.scale) }),
  };
}

export function* denoiseSteps(
  space: Space,
  signal: unknown,
  settings: Settings,
  truth?: unknown,
  sectorWorker?: SectorWorker,
): Steps<DenoiseResult> {
  refuseIfTooLarge(space.complex, filteredSectors(space, settings), settings.solver);
  return yield* borrowing(space.arena, function* (scope) {
    const job = openJob(space, signal, settings, 1, scope, truth);
    const result = yield* finishJob(space, job, yield* filterAll(space, job, scope, sectorWorker));
    yield { stage: 'done', fraction: 1 };
    return result;
  });
}
