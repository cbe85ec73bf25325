// The Dirac filter in one sector: x = (I + τ(D − m)²)⁻¹s̃ₙ, with m fixed or learned. At m = 0 it is the Hodge filter.

import { chooseSolver, openSolver } from '../../solvers/choice.ts';
import { type Projected, project } from '../../solvers/sector/projection.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import type { Problem, Solver, SolverName } from '../../solvers/solver.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import { inputShareOf, isEmpty, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import { settingsFor } from '../settings.ts';
import type { Chosen } from '../wiener/best-dirac.ts';
import { Learner } from './learning.ts';

/** Stands in for a solver where the filter changes nothing. */
function identity({ sector, signal }: Problem): Solver {
  return {
    *rayleighQuotient() {
      yield;
      return signal.quotient;
    },
    *addFiltered(out, _mass, _tau, inputShare) {
      yield;
      if (inputShare === 0) sector.add(out, signal);
      return 0;
    },
  };
}

export function* solverFor(name: SolverName, problem: Problem, unchanged: boolean): Steps<Solver> {
  return unchanged ? identity(problem) : yield* openSolver(name, problem);
}

export function projectionFailure({ error }: Projected, { settings, norm }: Job): string[] {
  if (error <= settings.tolerance * norm) return [];
  return [`the projection reached ${(error / norm).toPrecision(2)}, not the tolerance ${settings.tolerance}`];
}

/** The distance from the truth's part in the sector, in the caller's units, of what each of `adders` adds to a spinor. */
export function* distanceFromTruth(
  sector: Sector,
  job: Job,
  adders: ((out: Address) => Steps<unknown>)[],
): Steps<number[]> {
  const { arena, span } = sector;
  return yield* borrowing(arena, function* (work) {
    const [truth, x] = [work.zeros(span.count), work.reals(span.count)];
    sector.add(past(truth, -span.offset), yield* project(sector, job.truth, job.settings.tolerance, false, work));
    const distances: number[] = [];
    for (const add of adders) {
      arena.kernels.combine(x, -1, truth, 0, truth, 0, span.count);
      yield* add(past(x, -span.offset));
      distances.push(job.scale * Math.sqrt(arena.kernels.dot(x, x, 0, span.count)));
    }
    return distances;
  });
}

/** The parameters default to the caller's, whose τ must then be a number. `projected` spares the projection. */
export function* filterSector(sector: Sector, job: Job, chosen?: Chosen, projected?: Projected): Steps<SectorOutcome> {
  const { settings, signals } = job;
  const { tolerance } = settings;
  const { tau, mass: fixedMass, initialMass } = chosen ?? (settingsFor(settings, sector.number) as Chosen);
  const reach = Math.sqrt(sector.matrix.bound) + Math.abs(fixedMass ?? initialMass ?? 0);
  const unchanged = tau * reach ** 2 < Number.EPSILON / 16;
  // A chosen filter differs from signal to signal, so they share no factor.
  const workload = { tau: unchanged ? 1 : tau, mass: fixedMass, tolerance, signals: chosen ? 1 : signals };
  const { name, factored } = yield* chooseSolver(sector, settings.solver, workload);
  yield { stage: 'projecting', fraction: 0.05 };

  return yield* borrowing(sector.arena, function* (scope) {
    const signal = projected ?? (yield* project(sector, job.input, tolerance, factored, scope));
    const empty = isEmpty(signal.norm, job);
    const solver = yield* solverFor(name, { sector, signal, tolerance, scope }, empty || unchanged);
    const learner = new Learner(fixedMass ?? initialMass ?? (empty ? 0 : signal.quotient), settings);
    while (fixedMass === undefined && !empty && !learner.done) {
      learner.step(yield* solver.rayleighQuotient(learner.mass, tau));
      yield { ...learner.progress, fraction: 0.25 + 0.55 * learner.progress.fraction };
    }
    const { mass, masses, failure } = learner;
    yield { stage: 'filtering', fraction: fixedMass === undefined ? 0.8 : 0.4 };
    const residual = yield* solver.addFiltered(job.output, mass, tau, inputShareOf(settings));

    const failures = [...(failure ? [failure] : []), ...projectionFailure(signal, job)];
    if (!(residual <= tolerance))
      failures.push(`the solve reached ${residual.toPrecision(2)}, not the tolerance ${tolerance}`);
    const outcome = outcomeOf({ sector: sector.number, mass, masses, tau, solver: name, residual }, failures);
    if (job.truth) {
      const solved = masses.slice(0, masses.lastIndexOf(mass, -2) + 1 || masses.length);
      outcome.result.errors = yield* distanceFromTruth(
        sector,
        job,
        solved.map((at) => (out) => solver.addFiltered(out, at, tau, 0)),
      );
    }
    return outcome;
  });
}
