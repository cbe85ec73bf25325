// Every method on a signal with unobserved values: x minimises ‖M(x − s̃)‖² + Σ τₙ‖(Dₙ − mₙ)xₙ‖², or is the Wiener
// filter's posterior mean. The gaps couple the sectors, so both are filtered, and learn their masses, together.
import { chooseSolver } from '../../solvers/choice.ts';
import { squaredImage } from '../../solvers/sector/projection.ts';
import type { Steps } from '../../steps.ts';
import { borrowing } from '../../wasm/scope.ts';
import { distanceFromTruth, projectionFailure } from '../dirac/dirac.ts';
import { Learner } from '../dirac/learning.ts';
import { inputShareOf, isEmpty, outcomeOf, type SectorOutcome } from '../job.ts';
import { parametersOf, wienerOutcome, withFit } from '../wiener/adaptive.ts';
import { type SectorFit, sidesOf } from '../wiener/spectra.ts';
import {
  addPart,
  type MaskedProblem,
  openPart,
  type Part,
  SOLVES_EXPECTED,
  WIENER_TOLERANCE,
  wienerParts,
} from './masked-problem.ts';

/** On one side alone the Rayleigh quotient is 0, a false fixed point, so learning starts from ‖Ds̃ₙ‖/‖s̃ₙ‖. */
function startOf({ sector, signal }: SectorFit, absent: boolean[]): number {
  if (sidesOf(sector.number, absent) === 'both') return signal.quotient;
  return Math.sqrt(squaredImage(sector, signal)) / signal.norm;
}

export function* filterWithGaps(problem: MaskedProblem, sectorFits: SectorFit[]): Steps<SectorOutcome[]> {
  const { space, job, gaps } = problem;
  const { settings } = job;
  const byWiener = settings.method === 'wiener';
  const tolerance = byWiener ? Math.max(settings.tolerance, WIENER_TOLERANCE) : settings.tolerance;
  const inputShare = inputShareOf(settings);
  problem.takeNormFrom(sectorFits);
  const parts = byWiener ? yield* wienerParts(sectorFits, job) : [];
  const learners = new Map<Part, Learner>();
  for (const one of byWiener ? [] : sectorFits) {
    const { tau, mass, initialMass } = parametersOf(one, job, true);
    const empty = isEmpty(one.signal.norm, job);
    const start = mass ?? initialMass ?? (empty ? 0 : startOf(one, gaps.absent));
    const { name: solver } = yield* chooseSolver(one.sector, settings.solver, {
      tau: tau || 1,
      mass: start,
      tolerance,
      signals: SOLVES_EXPECTED,
    });
    parts.push({ ...one, tau, mass: start, solver, residual: 0 });
    if (mass === undefined && !empty) learners.set(parts[parts.length - 1], new Learner(start, settings));
  }

  const errors = new Map(parts.map((part) => [part, [] as number[]]));
  const measure = function* (part: Part): Steps<void> {
    if (job.truth)
      errors
        .get(part)
        ?.push(
          ...(yield* distanceFromTruth(part.sector, job, [
            (out) => borrowing(space.arena, (work) => addPart(part, out, problem.whole, 0, tolerance, work)),
          ])),
        );
  };
  let error = yield* problem.fill(parts, inputShare, tolerance);
  for (const part of parts) yield* measure(part);
  for (let active = [...learners]; active.length > 0; ) {
    for (const [part, learner] of active) {
      learner.step(
        yield* borrowing(space.arena, function* (work) {
          return yield* (yield* openPart(part, problem.whole, tolerance, work)).rayleighQuotient(part.mass, part.tau);
        }),
      );
      part.mass = learner.mass;
    }
    const slowest = active.reduce((a, b) => (a[1].progress.fraction <= b[1].progress.fraction ? a : b));
    yield {
      ...slowest[1].progress,
      fraction: 0.95 * slowest[1].progress.fraction,
      sector: slowest[0].sector.number,
    };
    active = active.filter(([, learner]) => !learner.done);
    if (active.length > 0) error = yield* problem.fill(parts, inputShare, tolerance);
    for (const [part] of active) yield* measure(part);
  }
  yield { stage: 'filtering', fraction: 0.95 };
  yield* problem.apply(parts, job.output, problem.whole, inputShare, settings.tolerance / 2);

  return parts.map((part) => {
    const { sector, tau, mass, solver } = part;
    const learner = learners.get(part);
    const residual = Math.max(error, part.residual);
    const failures = [...(learner?.failure ? [learner.failure] : []), ...projectionFailure(part.signal, job)];
    if (!((byWiener ? error : residual) <= tolerance))
      failures.push(
        `inferring the unobserved values reached ${residual.toPrecision(2)}, not the tolerance ${tolerance}`,
      );
    const outcome = byWiener
      ? wienerOutcome(part, job, residual, failures)
      : outcomeOf({ sector: sector.number, mass, masses: learner?.masses ?? [mass], tau, solver, residual }, failures);
    if (job.truth) outcome.result.errors = errors.get(part);
    return withFit(outcome, part, job);
  });
}
