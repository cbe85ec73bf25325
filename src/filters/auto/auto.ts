// The methods for measured data: `laws`, and `auto`, which holds the laws against the spectral filters.
import { project } from '../../solvers/sector/projection.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { distanceFromTruth } from '../dirac/dirac.ts';
import { withoutValues, writeCompleted } from '../gaps/completed.ts';
import { refitWithGaps } from '../gaps/refit.ts';
import { type Filtered, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import { estimateJob, lawWarnings, noiseFindings, outliersAt, undeterminedWarning } from '../laws/findings.ts';
import { inspectOutput, widenAbsent } from '../laws/inspection.ts';
import type { LawEstimate } from '../laws/laws.ts';
import { filterPrepared } from '../spectral.ts';
import { parametersOf } from '../wiener/adaptive.ts';
import { simulateErrors } from '../wiener/error-bars.ts';
import { measureHarmonics, shrinkHarmonicPart } from '../wiener/harmonic.ts';
import type { Prepared } from '../wiener/prepared.ts';
import { levelsOf, type Studied, study } from '../wiener/study.ts';
import { chooseMethod, isPromising } from './choice.ts';
import { filterEvenly } from './even-dirac.ts';

function* prepare(space: Space, job: Job, estimate: LawEstimate, scope: Scope): Steps<Required<Prepared>> {
  const start = job.gaps?.scattered ? scope.reals(space.size) : job.input;
  if (job.gaps?.scattered) writeCompleted(space, job, estimate.mean, estimate.noise, start);
  const studied = yield* within(study(space, sectorsOf(space.complex), job, start, scope), 0, 0.4);
  const first = { studied, start, harmonics: yield* measureHarmonics(space, job, studied, start) };
  if (!job.gaps?.scattered || !isPromising(space, job, estimate, first)) return first;
  return yield* within(refitWithGaps(space, job, first, estimate.noise, scope), 0.4, 1);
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

function* filterByBands(
  space: Space,
  job: Job,
  method: 'wiener' | 'dirac',
  prepared: Required<Prepared>,
): Steps<SectorOutcome[]> {
  const { studied, harmonics } = prepared;
  const own = { ...job, truth: 0, settings: { ...job.settings, method } };
  if (method === 'wiener') return yield* filterPrepared(space, own, prepared);
  const outcomes = yield* filterEvenly(space, own, studied);
  yield* shrinkHarmonicPart(space, own, studied, harmonics, [job.output, job.input]);
  return outcomes;
}

export function* filterMeasured(space: Space, given: Job, scope: Scope): Steps<Filtered> {
  const { settings } = given;
  const estimate = yield* within(estimateJob(space, given, scope), 0, settings.method === 'auto' ? 0.5 : 0.95);
  const job = withoutValues(space, given, estimate.outliers, scope);
  const prepared =
    settings.method === 'auto' ? yield* within(prepare(space, job, estimate, scope), 0.5, 0.7) : undefined;
  const method = prepared ? yield* chooseMethod(space, job, estimate, prepared) : 'laws';

  let [ran, levels, deviation]: [SectorOutcome[], number[], number] = [[], estimate.noise, estimate.deviation];
  if (prepared && method !== 'laws') {
    const { studied, harmonics, start } = prepared;
    ran = yield* within(filterByBands(space, job, method, prepared), 0.7, 0.8);
    levels = job.noise.even ?? levelsOf(studied);
    if (settings.errorBars)
      deviation = yield* within(simulateErrors(space, job, studied, harmonics, start, scope), 0.8, 0.95);
  } else space.arena.copy(job.output, estimate.mean, space.size);

  const laws = yield* inspectOutput(space, job, levels[1], method === 'laws');
  if (settings.errorBars) widenAbsent(space, job, deviation);
  const noise = noiseFindings(space, job, levels);
  const outcomes: SectorOutcome[] = [];
  for (const [k, one] of prepared?.studied.entries() ?? [])
    outcomes.push(yield* describeSector(job, one, noise.noise ?? 0, ran[k]));
  const byLaws = method === 'laws';
  return {
    outcomes,
    deviation: settings.errorBars && deviation,
    findings: {
      method: byLaws && !estimate.structured ? 'none' : method,
      ...noise,
      outliers: outliersAt(space, estimate.outliers),
      laws,
      converged: !byLaws || estimate.sound,
      warnings: [...(byLaws ? lawWarnings(estimate, given) : []), ...undeterminedWarning(estimate)],
    },
  };
}
