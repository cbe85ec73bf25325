// The methods for measured data: `laws`, and `auto`, which holds the laws against the spectral filters.
import { offsetsOf } from '../../complex/spinor.ts';
import { project } from '../../solvers/sector/projection.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { distanceFromTruth } from '../dirac/dirac.ts';
import { simulateErrors } from '../error-bars.ts';
import { withoutValues, writeCompleted } from '../gaps/completed.ts';
import { refitWithGaps } from '../gaps/refit.ts';
import { type Filtered, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import {
  estimateJob,
  inUserUnits,
  lawWarnings,
  noiseFindings,
  observedDimensions,
  outliersAt,
  undeterminedWarning,
} from '../laws/findings.ts';
import { inspectOutput, spreadOf, widenAbsent } from '../laws/inspection.ts';
import type { LawEstimate } from '../laws/laws.ts';
import { loadNoise } from '../noise/given.ts';
import type { DenoiseResult } from '../result.ts';
import { filterPrepared } from '../spectral.ts';
import { parametersOf } from '../wiener/adaptive.ts';
import { measureHarmonics, shrinkHarmonicPart } from '../wiener/harmonic.ts';
import type { Prepared } from '../wiener/prepared.ts';
import { levelsOf, type Studied, study } from '../wiener/study.ts';
import { bandsBeatLaws, chooseSpectral, isClearBand, isPromising, lowerLevels } from './choice.ts';
import { filterEvenly } from './even-dirac.ts';

function* prepare(space: Space, job: Job, start: Address, scope: Scope, rough = false): Steps<Required<Prepared>> {
  const studied = yield* study(space, sectorsOf(space.complex), job, start, scope, rough);
  return { studied, start, harmonics: yield* measureHarmonics(space, job, studied, start) };
}

/** With gaps the laws usually win, so a rough fit comes first, and a fine one only if that is promising. */
function* prepareWithGaps(space: Space, job: Job, estimate: LawEstimate, scope: Scope): Steps<Required<Prepared>> {
  const start = scope.reals(space.size);
  writeCompleted(space, job, estimate.mean, estimate.noise, start);
  const rough = observedDimensions(space, job).length === 1;
  let prepared = yield* within(prepare(space, job, start, scope, rough), 0, 0.2);
  const quieter = lowerLevels(job, estimate, prepared, 0.9).some(Boolean);
  if (!quieter && !isPromising(space, job, estimate, prepared)) return prepared;
  if (rough) prepared = yield* within(prepare(space, job, start, scope), 0.2, 0.4);
  return job.gaps?.scattered
    ? yield* within(refitWithGaps(space, job, prepared, estimate.noise, scope), 0.4, 1)
    : prepared;
}

/** Whichever method ran, a sector reports the best Dirac filter, which a program may pass on to a batch. */
function* describeSector(job: Job, one: Studied, noise: number, ran?: SectorOutcome): Steps<SectorOutcome> {
  const { sector } = one;
  const { tau, mass = 0 } = parametersOf(one, job, Boolean(job.gaps));
  const best = { sector: sector.number, tau, mass, masses: [mass] };
  const { result, warnings } = ran ?? outcomeOf({ ...best, solver: 'direct', residual: 0, noise }, []);
  if (job.truth) {
    result.errors = yield* borrowing(sector.arena, (work) =>
      distanceFromTruth(sector, job, [
        function* (out) {
          sector.add(out, yield* project(sector, job.output, job.settings.tolerance, false, work));
        },
      ]),
    );
  }
  return { result: { ...result, ...best }, warnings };
}

/** What one method left in the job's output. */
interface Verdict {
  method: DenoiseResult['method'];
  /** The spectral filter's outcomes, if one ran. */
  ran: SectorOutcome[];
  levels: number[];
}

function* filterByBands(space: Space, job: Job, prepared: Required<Prepared>): Steps<Verdict> {
  const { studied, harmonics } = prepared;
  const method = chooseSpectral(space, job, prepared);
  const own = { ...job, truth: 0 as const, settings: { ...job.settings, method } };
  const ran = yield* method === 'wiener' ? filterPrepared(space, own, prepared) : filterEvenly(space, own, studied);
  if (method === 'dirac') yield* shrinkHarmonicPart(space, own, studied, harmonics, [job.output, job.input]);
  return { method, ran, levels: job.noise.even ?? levelsOf(studied) };
}

/** Whether nothing that was taken from the input is larger than Gaussian noise would be, and than a hundredth of the signal. */
function tookOnlyNoise(space: Space, job: Job, levels: number[]): boolean {
  const { arena, size, complex } = space;
  const offsets = offsetsOf(complex);
  return borrow(arena, (work) => {
    const taken = work.reals(size);
    arena.kernels.combine(taken, 1, job.input, -1, job.output, 0, size);
    const reach = Math.sqrt(2 * Math.log(size)) + 1.5;
    const least = 1e-6 * job.norm;
    return levels.every(
      (level, k) =>
        arena.kernels.largestMagnitude(taken, offsets[k], offsets[k + 1]) <=
        Math.max(reach * level, 0.01 * spreadOf(space, job.input, k), least),
    );
  });
}

/** `estimate` is absent if the laws were not needed, and `prepared` if only they were asked for. */
function* account(
  space: Space,
  job: Job,
  { method, ran, levels }: Verdict,
  { estimate, prepared }: { estimate?: LawEstimate; prepared?: Required<Prepared> },
  scope: Scope,
): Steps<Filtered> {
  const byLaws = method === 'laws' || method === 'none';
  const laws = yield* inspectOutput(space, job, levels[1], byLaws);
  const noise = noiseFindings(space, job, byLaws ? inUserUnits(space, levels) : levels);
  const outcomes: SectorOutcome[] = [];
  for (const [k, one] of prepared?.studied.entries() ?? [])
    outcomes.push(yield* describeSector(job, one, noise.noise ?? 0, ran[k]));
  let deviation = job.settings.errorBars && estimate?.deviation;
  if (job.settings.errorBars && prepared && !byLaws)
    deviation = yield* within(
      simulateErrors(space, job, prepared.studied, prepared.harmonics, prepared.start, scope),
      0.8,
      1,
    );
  if (deviation) widenAbsent(space, job, deviation);
  const warnings = estimate
    ? [...(byLaws ? lawWarnings(space, job, estimate) : []), ...undeterminedWarning(estimate)]
    : [];
  const outliers = outliersAt(space, estimate?.outliers ?? []);
  return {
    outcomes,
    deviation,
    findings: { method, ...noise, outliers, laws, converged: !byLaws || estimate?.sound, warnings },
  };
}

export function* filterMeasured(space: Space, given: Job, scope: Scope): Steps<Filtered> {
  const { arena, size } = space;
  const auto = given.settings.method === 'auto';
  let prepared = auto && !given.gaps ? yield* within(prepare(space, given, given.input, scope), 0, 0.2) : undefined;
  if (prepared && isClearBand(given, prepared)) {
    const verdict = yield* within(filterByBands(space, given, prepared), 0.2, 0.3);
    if (tookOnlyNoise(space, given, verdict.levels)) return yield* account(space, given, verdict, { prepared }, scope);
    arena.copy(given.output, given.input, size);
  }
  let estimate = yield* within(estimateJob(space, given, scope), auto ? 0.3 : 0, auto ? 0.6 : 1);
  const job = withoutValues(space, given, estimate.outliers, scope);
  if (auto && job.gaps) prepared = yield* within(prepareWithGaps(space, job, estimate, scope), 0.6, 0.7);
  if (prepared && (yield* bandsBeatLaws(space, job, estimate, prepared))) {
    const verdict = yield* within(filterByBands(space, job, prepared), 0.7, 0.8);
    return yield* account(space, job, verdict, { estimate, prepared }, scope);
  }
  const lower = prepared ? lowerLevels(job, estimate, prepared, 0.4) : [];
  if (lower.some(Boolean)) {
    const noise = loadNoise(
      space,
      inUserUnits(
        space,
        lower.map((level) => level ?? 0),
      ).map((level) => level || undefined),
      { scale: 1, gaps: given.gaps },
      scope,
    );
    estimate = yield* within(estimateJob(space, { ...given, noise }, scope), 0.7, 0.8);
  }
  arena.copy(job.output, estimate.mean, size);
  const verdict: Verdict = { method: estimate.structured ? 'laws' : 'none', ran: [], levels: estimate.noise };
  return yield* account(space, job, verdict, { estimate, prepared }, scope);
}
