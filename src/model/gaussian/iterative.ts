// A Gaussian whose factor would be too dear. Its mean is still that of the whole model, by MINRES. The preconditioner has one
// block for each run of like variables or rows, which is a graph Laplacian with an approximate Cholesky factor.
import { factorApproximately } from '../../solvers/factor/approximate.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { EFFORT } from '../priors.ts';
import type { Model } from '../rows/model.ts';
import { Gaussian } from './gaussian.ts';
import { minres, type SymmetricSystem } from './minres.ts';

export class IterativeGaussian extends Gaussian {
  private readonly messages: Address;
  private fresh = true;

  constructor(model: Model, scope: Scope) {
    super(model, scope);
    this.messages = scope.reals(2 * model.rows.entries);
  }

  private *openSystem(scope: Scope): Steps<SymmetricSystem> {
    const { arena, model } = this;
    const { rows, runs } = model;
    const { size } = this.state;
    const kernels = fitKernels(arena);
    const [diagonal, pivots] = [scope.reals(size), scope.zeros(size)];
    kernels.writeDiagonal(rows.at, this.state.diagonal);
    kernels.takePosterior(this.state.diagonal, diagonal, size);
    const blocks: ((x: Address) => void)[] = [];
    for (const { begin, end } of runs) {
      const solve = yield* borrowing(arena, function* (work) {
        const rowCount = end - begin;
        const fields = {
          rowCount,
          edges: work.ints(rows.entries),
          value: work.reals(rows.entries >> 1),
          ground: work.reals(rowCount),
          measure: work.filled(rowCount, 1),
        };
        const edgeCount = yield* borrowing(arena, function* (brief) {
          yield;
          const { at } = newStruct(brief, 'SectorMatrix', fields);
          return kernels.writeBlock(rows.at, diagonal, pivots, at, begin, brief.reals(3 * size));
        });
        if (edgeCount === 0) return undefined;
        return yield* factorApproximately(newStruct(work, 'SectorMatrix', { ...fields, edgeCount }), scope);
      });
      blocks.push((x) => (solve ? solve(past(x, 8 * begin)) : arena.kernels.divideEntries(x, x, pivots, begin, end)));
    }
    return {
      size,
      multiply: (x, out) => kernels.multiplyPosterior(rows.at, diagonal, x, out),
      precondition(x) {
        for (const block of blocks) block(x);
      },
    };
  }

  private *improve(goal: (first: number) => number): Steps<void> {
    const { arena, state } = this;
    const self = this;
    this.converged = yield* borrowing(arena, function* (work) {
      const system = yield* self.openSystem(work);
      const residual = work.reals(state.size);
      fitKernels(arena).writeResidual(state.at, residual);
      return yield* minres(arena, system, [state.solution, residual], goal, EFFORT.iterations);
    });
  }

  *solve(): Steps<number> {
    fitKernels(this.arena).updateVariances(this.model.rows.at);
    yield* this.improve(() => EFFORT.residual * Math.sqrt(this.state.size));
    return Number.NaN;
  }

  refine(): Steps<void> {
    return this.improve((first) => EFFORT.residual * first);
  }

  *invert(): Steps<void> {
    fitKernels(this.arena).propagateVariances(this.state.at, this.messages, this.fresh, EFFORT.sweeps);
    this.fresh = false;
    yield;
  }

  /** Belief propagation misses what a loop or a wide gap leaves open. The errors of a few random draws show that. */
  *writeVariances(out: Address, careful: boolean): Steps<void> {
    const { arena, model, state } = this;
    const { variables, at } = model.rows;
    const kernels = fitKernels(arena);
    kernels.takePosterior(state.diagonal, out, variables);
    if (!careful) return;
    const self = this;
    yield* borrowing(arena, function* (work) {
      const kept = work.copyOf(state.diagonal, 2 * state.size);
      const system = yield* self.openSystem(work);
      arena.copy(state.diagonal, kept, 2 * state.size);
      const [draw, right, sampled] = [kept, past(kept, 8 * state.size), work.zeros(variables)];
      const enough = Math.sqrt(EFFORT.residual * state.size);
      for (let seed = 0; seed < EFFORT.draws; seed++) {
        arena.clear(draw, state.size);
        kernels.drawErrors(at, seed, right);
        yield* minres(arena, system, [draw, right], () => enough, EFFORT.iterations);
        arena.kernels.multiplyEntries(draw, draw, draw, 0, variables);
        arena.kernels.combine(sampled, 1, sampled, 1 / EFFORT.draws, draw, 0, variables);
      }
      kernels.raiseEntries(out, sampled, variables);
    });
  }
}
