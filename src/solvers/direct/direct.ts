// Solves through the resolvent (see resolvent.ts). Eliminating the links leaves (K − z²M)u = zMa + p, which is complex
// symmetric and needs no pivoting, since K/z − z has a definite imaginary part.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { tooLarge } from '../../wasm/arena.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { complexNumber, minus, over, plus, scaled, times } from '../factor/complex-number.ts';
import { Factor } from '../factor/factor.ts';
import { analyse, BYTES_AN_ENTRY } from '../factor/pattern.ts';
import type { Pattern } from '../factor/shape.ts';
import { removeNullPart } from '../sector/null-space.ts';
import type { Sector } from '../sector/sector.ts';
import { type Problem, quotientTolerance, SOLVE_SHARE, type Solver } from '../solver.ts';
import { quotientOf, type Sample } from './resolvent.ts';
import { massAhead, nearestTo, quotientFrom, SAMPLES_USED } from './samples.ts';

const REFINEMENTS = 5;
const SMALL_Z = 0.1;
/** Below this many rows, a solve is cheaper than interpolating between solves. */
const ROWS_TO_INTERPOLATE = 1500;

/** The pattern of the sector's factor. Refuses one that does not fit. */
export function* requirePattern(sector: Sector): Steps<Pattern> {
  const { pattern, entries } = yield* analyse(sector, Number.POSITIVE_INFINITY, 1);
  if (pattern) return pattern;
  const bytes = sector.arena.used + BYTES_AN_ENTRY * entries;
  throw tooLarge(
    `the direct solver's factor of sector ${sector.number}`,
    bytes,
    '; the solvers auto, chebyshev and cg need no factor',
  );
}

export function* shiftedFactor(sector: Sector, keep: Scope): Steps<Factor> {
  return new Factor(sector.matrix, yield* requirePattern(sector), true, keep);
}

export class DirectSolver implements Solver {
  /** The systems solved so far. */
  solves = 0;
  private readonly problem: Problem;
  private readonly factor: Factor;
  private readonly system: Struct<'ShiftedSystem'>;
  private solvedFor = { mass: Number.NaN, width: Number.NaN };
  private samples: Sample[] = [];
  /** The last masses whose quotients were asked for, the newest first. */
  private asked: number[] = [];
  private centred = false;

  private constructor(problem: Problem, factor: Factor) {
    this.problem = problem;
    this.factor = factor;
    const { scope, sector, signal } = problem;
    this.system = newStruct(scope, 'ShiftedSystem', {
      matrix: sector.matrix.at,
      a: signal.rows,
      p: signal.product,
      potential: signal.potential,
      u: scope.reals(2 * sector.matrix.rowCount),
    });
  }

  static *open(problem: Problem): Steps<DirectSolver> {
    return new DirectSolver(problem, yield* problem.sector.once(shiftedFactor));
  }

  private *solve(mass: number, width: number): Steps<void> {
    if (this.solvedFor.mass === mass && this.solvedFor.width === width) return;
    const z = complexNumber(mass, width);
    this.problem.sector.arena.kernels.resolventSource(this.system.at, mass, width);
    yield* this.factor.factorShifted(times(z, z), this.system.u);
    this.solvedFor = { mass, width };
    this.solves++;
  }

  /** Improves u while its residual, relative to the signal's norm, is above `goal` and falling. Returns the last. */
  private refine(goal: number): number {
    const { u, at } = this.system;
    const { mass, width } = this.solvedFor;
    const { sector, signal } = this.problem;
    const { kernels } = sector.arena;
    const { rowCount } = sector.matrix;
    return borrow(sector.arena, (work) => {
      const r = work.reals(2 * rowCount);
      for (let round = 0, before = Number.POSITIVE_INFINITY; ; round++) {
        const squares = kernels.resolventResidual(at, r, mass, width);
        const residual = Math.sqrt(squares) / signal.norm;
        if (residual <= goal || !(residual < before / 4) || round === REFINEMENTS) return residual;
        this.factor.solve(r);
        kernels.combine(u, 1, u, 1, r, 0, 2 * rowCount);
        before = residual;
      }
    });
  }

  *rayleighQuotient(mass: number, tau: number): Steps<number> {
    const { sector, signal, tolerance } = this.problem;
    const { arena, matrix } = sector;
    const width = 1 / Math.sqrt(tau);
    const allowed = quotientTolerance(tolerance, tau);
    if (width !== this.solvedFor.width) this.samples = [];
    this.asked = [mass, ...this.asked.slice(0, 2)];
    const known = quotientFrom(this.samples, mass, width, allowed);
    if (known !== undefined) return known;

    const rounding = Number.EPSILON * matrix.bound * tau;
    const noise = Number.EPSILON * (8 + Math.sqrt(matrix.rowCount) / 4) + rounding / Math.sqrt(matrix.rowCount);
    for (const at of new Set([massAhead(this.samples, this.asked, width, allowed), mass])) {
      yield* this.solve(at, width);
      if (rounding > allowed) this.refine(1e-3 * allowed);
      if (matrix.rowCount < ROWS_TO_INTERPOLATE) continue;
      const sample = this.sample(noise);
      this.samples = [sample, ...nearestTo(mass, this.samples).slice(0, 2 * SAMPLES_USED)];
      const own = quotientOf(sample, mass, width);
      const found =
        at !== mass ? quotientFrom(this.samples, mass, width, allowed) : own.error <= allowed ? own.value : undefined;
      if (found !== undefined) return found;
    }

    if (!this.centred && Math.hypot(mass, width) < SMALL_Z) {
      // Any potential gives the same links, but its part in the null space would be divided by z.
      const floor = 4e-15 * Math.sqrt(arena.kernels.dot(signal.potential, signal.potential, 0, matrix.rowCount));
      yield* removeNullPart(sector, signal.potential, { target: floor, floor });
      this.centred = true;
    }
    return arena.kernels.resolventQuotient(this.system.at, mass, width);
  }

  /** F = aᵀMu + (pᵀu − ‖b‖²)/z and F′ = 2uᵀMu + (2aᵀMu − F)/z, at the z that was last solved for. */
  private sample(noise: number): Sample {
    const { sector, signal } = this.problem;
    const { arena } = sector;
    const { mass, width } = this.solvedFor;
    const z = complexNumber(mass, width);
    const [au, pu, uu] = borrow(arena, (work) => {
      const out = work.reals(6);
      arena.kernels.resolventSums(this.system.at, out);
      const sums = arena.reals(out, 6);
      return [0, 2, 4].map((at) => complexNumber(sums[at], sums[at + 1]));
    });
    const value = plus(au, over(minus(pu, complexNumber(signal.linkSquares)), z));
    const slope = plus(scaled(uu, 2), over(minus(scaled(au, 2), value), z));
    const scale = width / signal.norm ** 2;
    return {
      mass,
      value: scaled(value, scale),
      slope: scaled(slope, scale * width),
      valueError: noise,
      slopeError: noise,
    };
  }

  *addFiltered(out: Address, mass: number, tau: number, inputShare: number): Steps<number> {
    const { sector, tolerance } = this.problem;
    const { rowCount } = sector.matrix;
    const width = 1 / Math.sqrt(tau);
    yield* this.solve(mass, width);
    const residual = this.refine(SOLVE_SHARE * tolerance);
    borrow(sector.arena, (work) => {
      const [rows, potential] = [work.reals(rowCount), work.reals(rowCount)];
      sector.arena.kernels.resolventFilter(this.system.at, rows, potential, mass, width, inputShare);
      sector.add(out, { rows, potential });
    });
    return residual;
  }
}
