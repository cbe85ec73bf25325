// Solves (I + τ(D − m)²)x = s̃ₙ as written, by conjugate gradients, starting from the previous solution.
// The matrix is at least I, so the error is at most the residual.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, borrowing } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { type Problem, passesAPiece, quotientTolerance, SOLVE_SHARE, type Solver } from '../solver.ts';
import { type CgSystem, layOutCg } from './cg-system.ts';

const ROUNDS = 6;

export class CgSolver implements Solver {
  /** The steps taken so far. */
  steps = 0;
  private readonly problem: Problem;
  private readonly system: CgSystem;
  private readonly right: Address;
  private readonly x: Address;
  private readonly r: Address;
  private readonly p: Address;
  private readonly sums: Address;
  private readonly state: Address;
  private correction: Address = 0;
  private started = false;

  private constructor(problem: Problem, system: CgSystem) {
    const { scope, sector, signal } = problem;
    const { arena } = sector;
    const { length } = system;
    this.problem = problem;
    this.system = system;
    this.right = scope.reals(length);
    borrow(arena, (work) => {
      const span = work.zeros(sector.span.count);
      sector.add(past(span, -sector.span.offset), signal);
      arena.kernels.gatherSigned(this.right, span, system.source, 0, length);
    });
    if (system.scaling) arena.kernels.multiplyEntries(this.right, this.right, system.scaling, 0, length);
    this.x = scope.zeros(length);
    this.r = scope.reals(length);
    this.p = scope.reals(length);
    this.sums = scope.zeros(2 * system.lowerEnd);
    this.state = scope.reals(2);
  }

  static *open(problem: Problem): Steps<CgSolver> {
    return new CgSolver(problem, yield* problem.sector.once(layOutCg, problem.sector.arena.team.size));
  }

  private inner(one: Address, other: Address): number {
    const { arena } = this.problem.sector;
    const { length, weight } = this.system;
    if (!weight) return arena.kernels.dot(one, other, 0, length);
    return borrow(arena, (work) => {
      const unweighted = work.reals(length);
      arena.kernels.divideEntries(unweighted, one, weight, 0, length);
      return arena.kernels.dot(unweighted, other, 0, length);
    });
  }

  private norm(vector: Address): number {
    return Math.sqrt(this.inner(vector, vector));
  }

  /** out = (D − m)x */
  private shift(out: Address, x: Address, mass: number): void {
    this.problem.sector.arena.kernels.cgShiftedProduct(this.system.at, out, x, mass);
  }

  /** Computes r afresh from x, since the recurrence's r drifts, and returns its norm. */
  private trueResidual(mass: number, tau: number): number {
    const { x, r, p, right } = this;
    const { arena } = this.problem.sector;
    const { length } = this.system;
    if (this.started) {
      this.shift(p, x, mass);
      this.shift(r, p, mass);
      arena.kernels.combine(r, -tau, r, -1, x, 0, length);
      arena.kernels.combine(r, 1, r, 1, right, 0, length);
    } else {
      arena.copy(r, right, length);
    }
    return this.norm(r);
  }

  /** Adds to `x` the solution for the right-hand side r. Returns the norm of the recurrence's last residual. */
  private *iterate(x: Address, residual: number, goal: number, mass: number, tau: number): Steps<number> {
    const { arena, matrix } = this.problem.sector;
    const { at, length } = this.system;
    const { r, p, state, sums } = this;
    const rootCondition = Math.sqrt(1 + tau * (Math.sqrt(matrix.bound) + Math.abs(mass)) ** 2);
    // Twice what theory asks for; and rounding seldom stretches the n steps of exact arithmetic a hundredfold.
    const limit = Math.min(rootCondition * Math.log((2 * rootCondition * residual) / goal), 100 * length) + 100;
    const piece = passesAPiece(3 * length);
    arena.copy(p, r, length);
    arena.reals(state, 2).set([residual ** 2, 0]);
    this.started = true;
    this.steps += yield* borrowing(arena, function* (work) {
      const run = newStruct(work, 'CgRun', { system: at, x, r, p, sums, state });
      for (let taken = 0; ; yield) {
        const count = Math.min(piece, Math.ceil(limit - taken));
        const steps = arena.team.run('cgIterate', run.at, count, goal ** 2, mass, tau);
        taken += steps;
        if (steps < count || !(taken < limit)) return taken;
      }
    });
    return Math.sqrt(arena.reals(state, 1)[0]);
  }

  /** Brings x within `goal` of the solution if it can, and returns a bound on the error. */
  *solve(mass: number, tau: number, goal: number): Steps<number> {
    const { arena } = this.problem.sector;
    const { length } = this.system;
    let residual = this.trueResidual(mass, tau);
    if (residual <= goal) return residual;
    const left = yield* this.iterate(this.x, residual, 0.98 * goal, mass, tau);
    residual = this.trueResidual(mass, tau);
    if (residual <= goal || left > goal) return residual;
    // At large τ the rounding of x alone leaves a residual far above the error. Solving for the correction measures it.
    this.correction ||= this.problem.scope.reals(length);
    let error = residual;
    for (let round = 1; round < ROUNDS && error > goal; round++) {
      arena.clear(this.correction, length);
      const rest = yield* this.iterate(this.correction, residual, 0.25 * goal, mass, tau);
      arena.kernels.combine(this.x, 1, this.x, 1, this.correction, 0, length);
      residual = this.trueResidual(mass, tau);
      error = Math.min(residual, rest + this.norm(this.correction));
      if (rest > goal) break;
    }
    return error;
  }

  *rayleighQuotient(mass: number, tau: number): Steps<number> {
    const { x, p } = this;
    const { tolerance, signal } = this.problem;
    const relative = Math.max(1e-13, quotientTolerance(tolerance, tau));
    // The quotient needs x to a relative accuracy, and ‖x‖ is known only once x is.
    let size = this.started ? this.norm(x) : signal.norm;
    let error = Number.POSITIVE_INFINITY;
    for (let round = 0; round < ROUNDS && error > 2 * relative * size; round++) {
      const goal = relative * (size || error);
      error = yield* this.solve(mass, tau, goal);
      size = this.norm(x);
      if (error > goal) break;
    }
    if (!(error <= Math.max(tolerance * signal.norm, 2 * relative * size))) return Number.NaN;
    this.shift(p, x, 0);
    return this.inner(x, p) / size ** 2;
  }

  *addFiltered(out: Address, mass: number, tau: number, inputShare: number): Steps<number> {
    const { sector, signal, tolerance } = this.problem;
    const { kernels } = sector.arena;
    const { length, source, scaling } = this.system;
    const error = yield* this.solve(mass, tau, SOLVE_SHARE * tolerance * signal.norm);
    kernels.combine(this.p, 1, this.x, -inputShare, this.right, 0, length);
    if (scaling) kernels.divideEntries(this.p, this.p, scaling, 0, length);
    kernels.scatterSigned(past(out, sector.span.offset), this.p, source, 0, length);
    return error / signal.norm;
  }
}
