// One model with its factor: the evidence for given strengths, the posterior mean, and the variances.

import { tracePattern } from '../../solvers/factor/pattern.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { type Arena, MEMORY_LIMIT, tooLarge } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import type { Scope } from '../../wasm/scope.ts';
import { type Placed, place } from '../../wasm/structure.ts';
import { PLACES, type Strengths } from './strengths.ts';

export type Laws = Placed<'Laws'>;

/** What a filter took from the observed values of one dimension. */
export interface Residuals {
  count: number;
  /** Σ(output − input)² */
  squares: number;
  /** Σ(1 − ∂output/∂input) */
  freedom: number;
}

/** Generalised cross-validation. The parameters that were learned count against it. */
export function predictionError({ count, squares, freedom }: Residuals, parameters: number): number {
  return (squares * count) / (freedom * Math.max(0.1, 1 - parameters / count)) ** 2;
}

const MULTIPLICATIONS_A_PIECE = 1e7;
/** An entry's row and its pair of values, in a quarter of the free memory. */
const BYTES_AN_ENTRY = 4 * 20;

export class Posterior {
  readonly arena: Arena;
  readonly laws: Laws;
  readonly factor: Placed<'CoreFactor'>;
  readonly state: Placed<'Posterior'>;
  /** The multiplications of one factorisation. */
  readonly work: number;
  /** False if rounding ruined the factor of the last `settle`. */
  sound = true;
  private readonly sums: Address;

  private constructor(laws: Laws, factor: Placed<'CoreFactor'>, work: number, scope: Scope) {
    [this.arena, this.laws, this.factor, this.work] = [scope.arena, laws, factor, work];
    this.sums = scope.reals(PLACES);
    this.state = place(scope, 'Posterior', {
      laws: laws.at,
      factor: factor.at,
      strengths: scope.reals(PLACES),
      solution: scope.reals(laws.size),
      work: scope.reals(2 * laws.size),
    });
  }

  /** Undefined if a factorisation would take more than `workLimit` multiplications. */
  static *open(laws: Laws, workLimit: number, scope: Scope): Steps<Posterior | undefined> {
    const { size, edges, entries } = laws;
    const graph = { size, base: 0, edges, edgeCount: entries };
    const entryLimit = (MEMORY_LIMIT - scope.arena.used) / BYTES_AN_ENTRY;
    const pattern = yield* tracePattern(graph, { entries: 0, work: 0 }, entryLimit, workLimit, scope);
    if (!pattern && workLimit === Number.POSITIVE_INFINITY) throw tooLarge('this job', MEMORY_LIMIT + 2 ** 20);
    if (!pattern) return undefined;
    const factor = place(scope, 'CoreFactor', {
      ...pattern,
      size,
      lower: scope.reals(2 * pattern.entries),
      pivot: scope.reals(2 * size),
      inverse: scope.reals(2 * size),
      work: scope.reals(2 * size),
      lists: scope.ints(4 * size),
    });
    return new Posterior(laws, factor, pattern.work, scope);
  }

  /** Factors and solves. Returns the log-evidence, or NaN if rounding ruined the factor. */
  *solve(strengths: Strengths): Steps<number> {
    const kernels = fitKernels(this.arena);
    this.arena.reals(this.state.strengths, PLACES).set(strengths);
    kernels.loadPosterior(this.state.at);
    for (let column = 0; column < this.laws.size; yield)
      column = kernels.factorPairs(this.factor.at, column, MULTIPLICATIONS_A_PIECE);
    return kernels.solvePosterior(this.state.at);
  }

  /** Between `solve` and `invert`: the evidence's curvature among these places. */
  information(places: number[]): number[][] {
    return places.map((one) => {
      fitKernels(this.arena).informationRow(this.state.at, one, this.sums);
      const row = this.arena.reals(this.sums, PLACES);
      return places.map((other) => row[other]);
    });
  }

  /** After `solve`: turns the factor into variances. */
  *invert(): Steps<void> {
    for (let column = this.laws.size; column > 0; yield)
      column = fitKernels(this.arena).invertPairs(this.factor.at, column, MULTIPLICATIONS_A_PIECE);
  }

  /** Solves and inverts. */
  *settle(strengths: Strengths): Steps<void> {
    this.sound = !Number.isNaN(yield* this.solve(strengths));
    yield* this.invert();
  }

  /** After `invert`: each dimension's residuals. */
  residuals(): Residuals[] {
    this.arena.clear(this.sums, PLACES);
    fitKernels(this.arena).sumResiduals(this.state.at, this.sums);
    return [0, 3, 6].map((at) => {
      const [count, squares, freedom] = this.arena.reals(past(this.sums, 8 * at), 3);
      return { count, squares, freedom };
    });
  }

  /** After `invert`: the evidence's slope at each place. */
  slopes(): number[] {
    fitKernels(this.arena).evidenceSlopes(this.state.at, this.sums);
    return [...this.arena.reals(this.sums, PLACES)];
  }
}
