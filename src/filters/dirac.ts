// The Dirac filter in one sector: x = (I + τ(D − m)²)⁻¹s̃ₙ, with m fixed or learned. At m = 0 it is the Hodge filter.
import { chooseSolver, openSolver } from '../solvers/choice.ts';
import { project } from '../solvers/projection.ts';
import type { Sector } from '../solvers/sector.ts';
import type { Problem, Solver } from '../solvers/solver.ts';
import { type Steps, within } from '../steps.ts';
import type { Address } from '../wasm/arena.ts';
import { borrowing } from '../wasm/scope.ts';
import { type Learning, learnMass } from './learning.ts';
import type { Settings } from './options.ts';
import type { SectorResult } from './result.ts';

/** One signal on its way through the sectors. Both spinors are whole, and in the arena. */
export interface Job {
  input: Address;
  /** Starts as the input, or as zero if the harmonic part is dropped. Each sector adds its share. */
  output: Address;
  /** The input's norm. */
  norm: number;
  settings: Settings;
  /** How many signals share the set-up. */
  signals: number;
}

export interface SectorOutcome {
  result: SectorResult;
  warnings: string[];
}

/** Stands in for a solver where the filter changes nothing. */
function identity({ sector, signal }: Problem): Solver {
  return {
    *rayleighQuotient() {
      yield;
      return signal.quotient;
    },
    *addFiltered(out, _mass, _tau, drop) {
      yield;
      if (drop === 0) sector.add(out, signal);
      return 0;
    },
  };
}

export function* filterSector(sector: Sector, job: Job): Steps<SectorOutcome> {
  const { settings } = job;
  const { tolerance } = settings;
  const { tau, mass: fixedMass, initialMass } = settings.perSector[sector.number - 1];
  const unchanged =
    tau * (Math.sqrt(sector.matrix.bound) + Math.abs(fixedMass ?? initialMass ?? 0)) ** 2 < Number.EPSILON / 16;
  const name = yield* chooseSolver(sector, settings.solver, {
    tau: unchanged ? 1 : tau,
    mass: fixedMass,
    tolerance,
    signals: job.signals,
  });
  yield { stage: 'projecting', fraction: 0.05 };

  return yield* borrowing(sector.arena, function* (scope) {
    const signal = yield* project(sector, job.input, tolerance, name === 'direct', scope);
    // A part this small may be nothing but the rounding of the others, and no mass can be learned from it.
    const empty = signal.norm <= Math.max(1e-3 * tolerance, 1e-14) * job.norm;
    const problem = { sector, signal, tolerance, scope };
    const solver = empty || unchanged ? identity(problem) : yield* openSolver(name, problem);

    const start = fixedMass ?? initialMass ?? (empty ? 0 : signal.quotient);
    const { masses, mass, failure }: Learning =
      fixedMass !== undefined || empty
        ? { masses: [start], mass: start }
        : yield* within(
            learnMass((at) => solver.rayleighQuotient(at, tau), start, settings),
            0.25,
            0.8,
          );
    yield { stage: 'filtering', fraction: fixedMass === undefined ? 0.8 : 0.4 };
    const residual = yield* solver.addFiltered(job.output, mass, tau, settings.harmonic === 'keep' ? 1 : 0);

    const failures = failure ? [failure] : [];
    if (!(residual <= tolerance))
      failures.push(`the solve reached ${residual.toPrecision(2)}, not the tolerance ${tolerance}`);
    if (!(signal.error <= tolerance * job.norm)) {
      failures.push(
        `the projection reached ${(signal.error / job.norm).toPrecision(2)}, not the tolerance ${tolerance}`,
      );
    }
    return {
      result: {
        sector: sector.number,
        mass,
        masses,
        tau,
        iterations: masses.length - 1,
        converged: failures.length === 0,
        solver: name,
        residual,
      },
      warnings: failures.map((text) => `Sector ${sector.number} did not converge: ${text}.`),
    };
  });
}
