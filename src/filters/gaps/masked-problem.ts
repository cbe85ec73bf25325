// A signal with gaps, and the filters that fill them.

import { offsetsOf } from '../../complex/spinor.ts';
import { filterHighDegree } from '../../solvers/cg/shifted.ts';
import { chooseSolver } from '../../solvers/choice.ts';
import { linkDimension, rowDimension } from '../../solvers/sector/boundaries.ts';
import { project } from '../../solvers/sector/projection.ts';
import { type Gaps, type Space, sectorsOf } from '../../solvers/sector/space.ts';
import type { Solver, SolverName } from '../../solvers/solver.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { solverFor } from '../dirac/dirac.ts';
import { inputShareOf, type Job } from '../job.ts';
import { addProjection } from '../parts/decompose.ts';
import { type Harmonic, shrinkHarmonicPart } from '../wiener/harmonic.ts';
import type { SectorFit } from '../wiener/spectra.ts';
import { openWiener, rowScaleOf, type Wiener } from '../wiener/wiener.ts';
import { complete } from './completion.ts';

/** One sector's filter: Wiener's if there is one, and otherwise Dirac's. */
export interface Part extends SectorFit {
  wiener?: Wiener;
  tau: number;
  mass: number;
  solver: SolverName;
  residual: number;
}

export const SOLVES_EXPECTED = 32;
const MOST_STEPS = 2000;

/** The Wiener filter is fitted to a few per cent, so its gaps need not be exact. */
export const WIENER_TOLERANCE = 1e-3;

/** Each dimension's unit, in the links': the fits give the ratio of each sector's two sides. */
export function unitsOf({ complex }: Space, sectorFits: SectorFit[]): number[] {
  const units = complex.counts.map(() => 1);
  for (const number of sectorsOf(complex)) {
    const fit = sectorFits.find(({ sector }) => sector.number === number)?.fit;
    units[rowDimension(number)] = units[linkDimension(number)] * (fit ? rowScaleOf(fit) : 1);
  }
  return units;
}

export function* wienerParts(sectorFits: SectorFit[], { gaps }: Job): Steps<Part[]> {
  const parts: Part[] = [];
  for (const one of sectorFits) {
    const wiener = one.fit && (yield* openWiener(one.sector, one.fit, Boolean(gaps?.scattered)));
    parts.push({ ...one, wiener, tau: 0, mass: 0, solver: 'cg', residual: 0 });
  }
  return parts;
}

/** Projects `input` into the part's `signal`, and opens its solver. Both live in `scope`. */
export function* openPart(part: Part, input: Address, tolerance: number, scope: Scope): Steps<Solver> {
  const { sector } = part;
  const signal = yield* project(sector, input, tolerance, part.solver === 'direct' && part.tau > 0, scope);
  part.signal = signal;
  return yield* solverFor(part.solver, { sector, signal, tolerance, scope }, part.tau === 0 || signal.norm < 1e-100);
}

export function* addPart(
  part: Part,
  out: Address,
  input: Address,
  inputShare: number,
  tolerance: number,
  scope: Scope,
): Steps<void> {
  const solver = yield* openPart(part, input, tolerance, scope);
  if (part.wiener) yield* part.wiener.addFiltered(out, part.signal, inputShare);
  part.residual = part.wiener?.error ?? (yield* solver.addFiltered(out, part.mass, part.tau, inputShare));
}

export class MaskedProblem {
  /** The input, with the best values so far in its gaps. */
  readonly whole: Address;
  readonly space: Space;
  readonly job: Job;
  readonly gaps: Gaps;
  /** The gaps in dimensions that are partly observed. */
  readonly scattered: Address;
  /** Given these, the harmonic part is shrunk. */
  harmonics?: Harmonic[];
  /** The norm that the Wiener filter's tolerance refers to. An offset must not count in it. */
  roughNorm: number;

  constructor(space: Space, job: Job, scope: Scope) {
    const gaps = job.gaps ?? { count: 0, mask: scope.zeros(space.size), absent: [], scattered: 0 };
    [this.space, this.job, this.gaps] = [space, job, gaps];
    this.roughNorm = job.norm;
    this.whole = scope.copyOf(job.input, space.size);
    this.scattered = scope.copyOf(gaps.mask, space.size);
    const offsets = offsetsOf(space.complex);
    for (const k of space.complex.counts.keys())
      if (gaps.absent[k]) space.arena.reals(this.scattered, space.size).fill(0, offsets[k], offsets[k + 1]);
  }

  takeNormFrom(sectorFits: SectorFit[]): void {
    const squares = sectorFits.map(
      ({ signal, fit }) => signal.rowSquares / (fit ? rowScaleOf(fit) : 1) ** 2 + signal.linkSquares,
    );
    this.roughNorm =
      Math.sqrt(squares.reduce((sum, part) => sum + part, this.harmonics?.[1].squares ?? 0)) || this.job.norm;
  }

  /** Puts the observed values of `values` into `whole`, and zero in its gaps. */
  observe(values: Address): void {
    const { arena, size } = this.space;
    arena.kernels.multiplyEntries(this.whole, values, this.gaps.mask, 0, size);
    arena.kernels.combine(this.whole, 1, values, -1, this.whole, 0, size);
  }

  *apply(parts: Part[], out: Address, input: Address, inputShare: number, tolerance: number): Steps<void> {
    const { space, harmonics } = this;
    // The last filtering, and any whose harmonic part is shrunk, must leave each part's projection behind.
    const whole = harmonics || out === this.job.output;
    const job = { ...this.job, input, output: out, settings: { ...this.job.settings, tolerance } };
    if (inputShare) space.arena.copy(out, input, space.size);
    else space.arena.clear(out, space.size);
    const passed = sectorsOf(space.complex).filter((n) => !parts.some(({ sector }) => sector.number === n));
    for (const number of inputShare ? [] : passed) yield* addProjection(space, number, job, job.settings);
    yield* borrowing(space.arena, function* (work) {
      for (const part of parts) {
        const iterative = !part.wiener && part.solver !== 'direct';
        const quick = !whole && iterative;
        const residual = quick
          ? yield* filterHighDegree(space, part.sector.number, job.settings, out, input, {
              ...part,
              inputShare,
              tolerance,
            })
          : undefined;
        if (residual === undefined) yield* addPart(part, out, input, inputShare, tolerance, work);
      }
      if (harmonics) yield* shrinkHarmonicPart(space, job, parts, harmonics, [out, input]);
    });
  }

  /** Writes the Wiener filter's estimate from `whole`, and returns the error in its gaps. */
  *estimate(parts: Part[], out: Address, tolerance: number): Steps<number> {
    const inputShare = inputShareOf(this.job.settings);
    const error = yield* this.fill(parts, inputShare, tolerance, 200);
    yield* this.apply(parts, out, this.whole, inputShare, 1e-3 * tolerance);
    return error;
  }

  /** Fills the gaps of `whole`, and returns their error relative to the input's norm. */
  *fill(parts: Part[], inputShare: number, tolerance: number, mostSteps = MOST_STEPS): Steps<number> {
    const byWiener = parts.some(({ wiener }) => wiener);
    const norm = byWiener ? this.roughNorm : this.job.norm;
    // The Wiener filter infers a whole dimension by itself.
    if (byWiener && this.gaps.scattered === 0) return 0;
    const penalties = parts.map(({ tau, mass, sector }) => tau * Math.min(1, sector.matrix.bound + mass ** 2) || 1);
    const weakest = Math.min(1, ...penalties);
    const inner = Math.max(1e-14, 1e-3 * tolerance * weakest);
    const roughest = Math.max(inner, 1e-4 * weakest);
    const error = yield* complete(this.space, this.whole, {
      mask: byWiener ? this.scattered : this.gaps.mask,
      weights: unitsOf(this.space, byWiener ? parts : []).map((unit) => unit ** -2),
      apply: (out, x, slack) => this.apply(parts, out, x, inputShare, Math.min(slack * inner, roughest)),
      fullStep: byWiener || parts.every(({ solver }) => solver === 'direct') ? 0 : norm,
      target: tolerance * norm,
      floor: inner * norm,
      // Where the harmonic part is dropped, the projections' own rounding stays in the result.
      rounding: inputShare ? 8 * Number.EPSILON : 2e-14,
      weakest,
      mostSteps,
    });
    return error && error / norm;
  }

  /**
   * Takes the harmonic part out of the observed values, and returns it. An offset such as a mean temperature would
   * otherwise make every gap a spike, and mislead the fit and the start of learning. A Hodge filter fills the gaps for this.
   */
  *takeHarmonicPart(scope: Scope): Steps<Address> {
    const { space, job, whole } = this;
    const { arena, size } = space;
    const { combine } = arena.kernels;
    const parts: Part[] = [];
    for (const number of sectorsOf(space.complex)) {
      const sector = yield* space.sector(number, job.settings.normalized);
      const { name: solver } = yield* chooseSolver(sector, job.settings.solver, {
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
    borrow(arena, (work) => {
      const rest = work.reals(size);
      combine(rest, 1, job.input, -1, harmonic, 0, size);
      this.observe(rest);
    });
    return harmonic;
  }
}
