// A signal with gaps, and the filters that fill them.
import { offsetsOf } from '../../complex/spinor.ts';
import { chooseSolver } from '../../solvers/choice.ts';
import type { SectorNumber } from '../../solvers/sector/boundaries.ts';
import { type Projected, project } from '../../solvers/sector/projection.ts';
import { type Gaps, type Space, sectorsOf } from '../../solvers/sector/space.ts';
import type { Solver, SolverName } from '../../solvers/solver.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/arena.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { addProjection } from '../decompose.ts';
import { solverFor } from '../dirac/dirac.ts';
import type { Job } from '../job.ts';
import type { Studied } from '../wiener/adaptive.ts';
import { rowScaleOf, type Wiener } from '../wiener/wiener.ts';
import { complete } from './completion.ts';

/** One sector's filter: Wiener's if there is one, and otherwise Dirac's. */
export interface Part extends Studied {
  wiener?: Wiener;
  tau: number;
  mass: number;
  solver: SolverName;
  residual: number;
}

export const SOLVES_EXPECTED = 32;
const MOST_STEPS = 2000;

export class MaskedProblem {
  /** The input, with the best values so far in its gaps. */
  readonly whole: Address;
  readonly space: Space;
  readonly job: Job;
  readonly gaps: Gaps;
  /** The gaps in dimensions that are partly observed. */
  readonly scattered: Address;
  /** The norm that rough tolerances refer to. */
  roughNorm: number;

  constructor(space: Space, job: Job, gaps: Gaps, scope: Scope) {
    [this.space, this.job, this.gaps] = [space, job, gaps];
    this.roughNorm = job.norm;
    this.whole = scope.copyOf(job.input, space.size);
    this.scattered = scope.copyOf(gaps.mask, space.size);
    const offsets = offsetsOf(space.complex);
    for (const k of [0, 1, 2])
      if (gaps.absent[k]) space.arena.reals(this.scattered, space.size).fill(0, offsets[k], offsets[k + 1]);
  }

  /** Projects `input`, and lends `body` the part's solver for it. */
  *solving<Result>(
    part: Part,
    input: Address,
    tolerance: number,
    body: (solver: Solver, signal: Projected) => Steps<Result>,
  ): Steps<Result> {
    const { sector } = part;
    return yield* borrowing(sector.arena, function* (scope) {
      const signal = yield* project(sector, input, tolerance, part.solver === 'direct' && part.tau > 0, scope);
      return yield* body(
        yield* solverFor(part.solver, { sector, signal, tolerance, scope }, part.tau === 0 || signal.norm < 1e-100),
        signal,
      );
    });
  }

  *addPart(part: Part, out: Address, input: Address, drop: number, tolerance: number): Steps<void> {
    yield* this.solving(part, input, tolerance, function* (solver, signal) {
      part.signal = signal;
      if (part.wiener) yield* part.wiener.addFiltered(out, signal, drop);
      part.residual = part.wiener?.error ?? (yield* solver.addFiltered(out, part.mass, part.tau, drop));
    });
  }

  *apply(parts: Part[], out: Address, input: Address, drop: number, tolerance: number): Steps<void> {
    const { space, job } = this;
    if (drop) space.arena.copy(out, input, space.size);
    else space.arena.clear(out, space.size);
    for (const part of parts) yield* this.addPart(part, out, input, drop, tolerance);
    for (const number of drop
      ? []
      : sectorsOf(space.complex).filter((n) => !parts.some(({ sector }) => sector.number === n))) {
      yield* addProjection(space, number, { input, output: out, norm: job.norm }, { ...job.settings, tolerance });
    }
  }

  /** Fills the gaps of `whole`, and returns their error relative to the input's norm. */
  *fill(parts: Part[], drop: number, tolerance: number, mostSteps = MOST_STEPS): Steps<number> {
    const byWiener = parts.some(({ wiener }) => wiener);
    const norm = byWiener ? this.roughNorm : this.job.norm;
    // The Wiener filter infers a whole dimension by itself.
    if (byWiener && this.gaps.scattered === 0) return 0;
    const inner = Math.max(1e-14, 1e-3 * tolerance * Math.min(1, ...parts.map(({ tau }) => tau || 1)));
    const weightOf = (number: SectorNumber): number => {
      const part = parts.find(({ sector }) => sector.number === number);
      return part?.wiener && part.fit ? rowScaleOf(part.fit) ** -2 : 1;
    };
    const error = yield* complete(this.space, this.whole, {
      mask: byWiener ? this.scattered : this.gaps.mask,
      weights: [weightOf(1), 1, weightOf(2)],
      apply: (out, x) => this.apply(parts, out, x, drop, inner),
      target: tolerance * norm,
      floor: inner * norm,
      mostSteps,
    });
    return error && error / norm;
  }

  /**
   * Takes the harmonic part out of the observed values, and returns it. An offset such as a mean temperature would
   * otherwise make every gap a spike, and mislead the fit and the start of learning. A Hodge filter fills the gaps for this.
   */
  *takeHarmonicPart(scope: Scope): Steps<Address> {
    const { space, job, gaps, whole } = this;
    const { arena, size } = space;
    const { combine, dot, multiplyEntries } = arena.kernels;
    const parts: Part[] = [];
    for (const number of sectorsOf(space.complex)) {
      const sector = yield* space.sector(number, job.settings.normalized);
      const solver = yield* chooseSolver(sector, job.settings.solver, {
        tau: 1,
        mass: 0,
        tolerance: 1e-6,
        signals: SOLVES_EXPECTED,
      });
      parts.push({
        sector,
        signal: yield* project(sector, whole, 0.1, false, scope),
        tau: 1,
        mass: 0,
        solver,
        residual: 0,
      });
    }
    yield* this.fill(parts, 1, 1e-6, 50);
    const harmonic = scope.zeros(size);
    const tolerance = Math.max(1e-14, job.settings.tolerance / 100);
    for (const { sector } of parts)
      yield* addProjection(
        space,
        sector.number,
        { input: whole, output: harmonic, norm: job.norm },
        { ...job.settings, tolerance },
      );
    combine(harmonic, 1, whole, -1, harmonic, 0, size);
    combine(job.input, 1, job.input, -1, harmonic, 0, size);
    multiplyEntries(whole, job.input, gaps.mask, 0, size);
    combine(job.input, 1, job.input, -1, whole, 0, size);
    arena.copy(whole, job.input, size);
    this.roughNorm = Math.max(1e-6 * job.norm, Math.sqrt(dot(whole, whole, 0, size)));
    return harmonic;
  }
}
