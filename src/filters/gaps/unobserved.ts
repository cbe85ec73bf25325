// Every method on a signal with unobserved values: x minimises ‖M(x − s̃)‖² + Σ τₙ‖(Dₙ − mₙ)xₙ‖², or is the Wiener
// filter's posterior mean. The gaps couple the sectors, so both are filtered, and learn their masses, together.
import { offsetsOf } from '../../complex/spinor.ts';
import { seededRandom } from '../../random.ts';
import { chooseSolver } from '../../solvers/choice.ts';
import type { SectorNumber } from '../../solvers/sector/boundaries.ts';
import { squaredImage } from '../../solvers/sector/projection.ts';
import type { Gaps, Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { distanceFromTruth, projectionFailure } from '../dirac/dirac.ts';
import { Learner } from '../dirac/learning.ts';
import { dropOf, isEmpty, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import { isAdaptive } from '../options.ts';
import { parametersOf, type Studied, sidesOf, study, wienerOutcome, withFit } from '../wiener/adaptive.ts';
import { openWiener } from '../wiener/wiener.ts';
import { MaskedProblem, type Part, SOLVES_EXPECTED } from './masked-problem.ts';

/** Rounds of fitting a model to the signal as the last model completed it. */
const FITTING_ROUNDS = 5;

function* wienerParts(studied: Studied[], contracting: boolean): Steps<Part[]> {
  const parts: Part[] = [];
  for (const one of studied)
    parts.push({
      ...one,
      wiener: one.fit && (yield* openWiener(one.sector, one.fit, contracting)),
      tau: 0,
      mass: 0,
      solver: 'cg',
      residual: 0,
    });
  return parts;
}

/**
 * Fits the sectors. Scattered gaps are first zero, which acts as more noise. Each later round fills them from the last
 * fit and adds seeded noise, at a level that is corrected for what the last round added.
 */
function* studyWithGaps(problem: MaskedProblem, numbers: SectorNumber[], scope: Scope): Steps<Studied[]> {
  const { space, job, gaps, whole } = problem;
  const { arena, size } = space;
  const given = job.settings.noise && job.settings.noise / job.scale;
  const rounds = gaps.scattered > 0 && numbers.some((number) => isAdaptive(job.settings, number)) ? FITTING_ROUNDS : 1;
  const offsets = offsetsOf(space.complex);
  const missing = gaps.scattered / (size - gaps.count + gaps.scattered);
  const sample = scope.copyOf(whole, size);
  let added: number[] | undefined;
  for (let round = 1; round < rounds; round++) {
    yield { stage: 'fitting', fraction: (round - 1) / rounds };
    const levels = yield* borrowing(arena, function* (work) {
      const studied = yield* within(
        study(space, numbers, job, sample, gaps, round > 1 ? given : undefined, work),
        (round - 1) / rounds,
        (round - 1) / rounds,
      );
      yield* problem.fill(yield* wienerParts(studied, true), 1, 0.02, 25);
      const [first, second] = [1, 2].map(
        (number) => studied.find(({ sector }) => sector.number === number)?.fit?.noise,
      );
      const onLinks = [first, second].flatMap((noise) => (noise ? [noise[1]] : []));
      return [first?.[0] ?? 0, Math.hypot(...onLinks) / Math.sqrt(onLinks.length || 1), second?.[0] ?? 0];
    });
    const before = added;
    added = levels.map(
      (level, k) =>
        given ??
        Math.sqrt(Math.max(level ** 2 / 25, (level ** 2 - missing * (before?.[k] ?? level) ** 2) / (1 - missing))),
    );
    const random = seededRandom(1);
    const [values, filled, mask] = [sample, whole, problem.scattered].map((address) => arena.reals(address, size));
    for (const k of [0, 1, 2]) {
      for (let at = offsets[k]; at < offsets[k + 1]; at++)
        if (mask[at]) values[at] = filled[at] + (random() < 0.5 ? added[k] : -added[k]);
    }
  }
  arena.copy(whole, job.input, size);
  return yield* within(study(space, numbers, job, sample, gaps, given, scope), 1 - 1 / rounds, 1);
}

/** On one side alone the Rayleigh quotient is 0, a false fixed point, so learning starts from ‖Ds̃ₙ‖/‖s̃ₙ‖. */
function startOf({ sector, signal }: Studied, absent: boolean[]): number {
  if (sidesOf(sector.number, absent) === 'both') return signal.quotient;
  return Math.sqrt(squaredImage(sector, signal)) / signal.norm;
}

export function* filterWithGaps(space: Space, numbers: SectorNumber[], job: Job, gaps: Gaps): Steps<SectorOutcome[]> {
  const { settings } = job;
  const byWiener = settings.method === 'wiener';
  // The Wiener filter is fitted to a few per cent, so its gaps need not be exact.
  const tolerance = byWiener ? Math.max(settings.tolerance, 1e-3) : settings.tolerance;
  const drop = dropOf(settings);
  return yield* borrowing(space.arena, function* (scope) {
    const problem = new MaskedProblem(space, job, gaps, scope);
    const harmonic = drop && gaps.scattered ? yield* problem.takeHarmonicPart(scope) : 0;
    const studied = yield* within(studyWithGaps(problem, numbers, scope), 0, 0.3);
    const parts = byWiener ? yield* wienerParts(studied, gaps.scattered > 0) : [];
    const learners = new Map<Part, Learner>();
    for (const one of byWiener ? [] : studied) {
      const { tau, mass, initialMass } = parametersOf(one, job, true);
      const empty = isEmpty(one.signal.norm, job);
      const start = mass ?? initialMass ?? (empty ? 0 : startOf(one, gaps.absent));
      const solver = yield* chooseSolver(one.sector, settings.solver, {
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
              (out) => problem.addPart(part, out, problem.whole, 0, tolerance),
            ])),
          );
    };
    let error = yield* problem.fill(parts, drop, tolerance);
    for (const part of parts) yield* measure(part);
    for (let active = [...learners]; active.length > 0; ) {
      for (const [part, learner] of active) {
        learner.step(
          yield* problem.solving(part, problem.whole, tolerance, (solver) =>
            solver.rayleighQuotient(part.mass, part.tau),
          ),
        );
        part.mass = learner.mass;
      }
      const slowest = active.reduce((a, b) => (a[1].progress.fraction <= b[1].progress.fraction ? a : b));
      yield {
        ...slowest[1].progress,
        fraction: 0.3 + 0.65 * slowest[1].progress.fraction,
        sector: slowest[0].sector.number,
      };
      active = active.filter(([, learner]) => !learner.done);
      if (active.length > 0) error = yield* problem.fill(parts, drop, tolerance);
      for (const [part] of active) yield* measure(part);
    }
    yield { stage: 'filtering', fraction: 0.95 };
    yield* problem.apply(parts, job.output, problem.whole, drop, settings.tolerance / 2);
    if (harmonic) space.arena.kernels.combine(job.output, 1, job.output, 1, harmonic, 0, space.size);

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
        : outcomeOf(
            { sector: sector.number, mass, masses: learner?.masses ?? [mass], tau, solver, residual },
            failures,
          );
      if (job.truth) outcome.result.errors = errors.get(part);
      return withFit(outcome, part, job);
    });
  });
}
