// A Gaussian with an exact factor, which also gives the evidence and its derivatives.
import * as large from '../../solvers/factor/large.ts';
import type { Cost, Pattern } from '../../solvers/factor/shape.ts';
import { MULTIPLICATIONS_A_PIECE, newCoreFactor, tracePattern } from '../../solvers/factor/symbolic.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { MEMORY_LIMIT } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import type { Struct } from '../../wasm/structure.ts';
import { sumsOf } from '../data.ts';
import type { Model } from '../rows/model.ts';
import { Gaussian, sizeOf } from './gaussian.ts';

/** The memory that the ordering or the factor takes for an index, for an entry of K, and for one of the factor. */
const BYTES = { index: 200, edge: 40, entry: 20 };

/** An engine or a batch remembers the orders of so many models. */
const ORDERS_KEPT = 16;

/** Gaps and values do not change a model's graph, so the next signal mostly finds its order ready. */
function* traceModel(model: Model, limits: Cost, work: Scope, keep: Scope): Steps<Pattern | undefined> {
  const [{ arena, rows }, size] = [model, sizeOf(model)];
  const graph = { size, base: 0, edges: work.ints(2 * rows.entries), edgeCount: rows.entries };
  const key = `${size} ${fitKernels(arena).listEdges(rows.at, graph.edges)} ${limits.work}`;
  const [known, cost] = [arena.orders.get(key), { entries: 0, work: 0 }];
  // An empty order stands for one that proved too dear.
  if (known?.length === 0) return undefined;
  const writeOrder = (out: Address): boolean => {
    arena.ints(out, size).set(known ?? []);
    return true;
  };
  let order = known;
  const keepOrder = (found: Address): void => {
    order ??= arena.ints(found, size).slice();
  };
  const pattern = yield* tracePattern(graph, cost, limits, keep, { large, writeOrder: known && writeOrder, keepOrder });
  arena.orders.delete(key);
  if (order || cost.work > limits.work) arena.orders.set(key, order ?? new Int32Array());
  for (const old of [...arena.orders.keys()].slice(0, -ORDERS_KEPT)) arena.orders.delete(old);
  return pattern;
}

export class FactoredGaussian extends Gaussian {
  private readonly factor: Struct<'CoreFactor'>;
  private readonly pattern: Pattern;
  private readonly front: Address;
  private readonly residual: Address;
  private readonly work: Address;

  private constructor(model: Model, pattern: Pattern, scope: Scope) {
    super(model, scope);
    const { size, diagonal } = this.state;
    [this.residual, this.work] = [scope.reals(size), scope.reals(2 * size)];
    const { tallest = 0 } = pattern.supernodes ?? {};
    [this.pattern, this.front] = [pattern, scope.zeros(2 * tallest * (tallest + 3))];
    this.factor = newCoreFactor(pattern, 16, diagonal, scope);
  }

  /** Undefined if a factorisation would take more than `workLimit` multiplications, or not fit. */
  static *open(model: Model, workLimit: number, scope: Scope): Steps<FactoredGaussian | undefined> {
    const { arena, rows } = model;
    const size = sizeOf(model);
    const entryLimit = (MEMORY_LIMIT - arena.used - BYTES.index * size - BYTES.edge * rows.entries) / BYTES.entry;
    if (entryLimit < rows.entries) return undefined;
    const pattern = yield* borrowing(arena, (work) =>
      traceModel(model, { entries: entryLimit, work: workLimit }, work, scope),
    );
    return pattern && new FactoredGaussian(model, pattern, scope);
  }

  /** Returns the log evidence, or NaN if rounding ruined the factor. */
  *solve(): Steps<number> {
    const kernels = fitKernels(this.arena);
    const { at, size, solution } = this.state;
    kernels.updateVariances(this.model.rows.at);
    kernels.loadFactor(this.model.rows.at, this.factor.at);
    for (let node = 0; node < this.pattern.nodes; yield)
      node = kernels.factorPairs(this.factor.at, node, MULTIPLICATIONS_A_PIECE);
    this.arena.clear(solution, size);
    yield* this.refine();
    yield* this.refine();
    const evidence = kernels.logEvidence(at);
    this.converged = !Number.isNaN(evidence);
    return evidence;
  }

  *refine(): Steps<void> {
    const kernels = fitKernels(this.arena);
    kernels.writeResidual(this.state.at, this.residual);
    kernels.correctSolution(this.state.at, this.factor.at, this.residual, this.work);
    yield;
  }

  /** Between `solve` and `invert`: the evidence's curvature among these parameters. */
  information(indices: number[]): number[][] {
    const { arena, model, state, factor } = this;
    const { sharedInformation, singleInformation, writeSensitivity } = fitKernels(arena);
    const isCoupling = (parameter: number): boolean => model.couplings.includes(parameter);
    const found: number[][] = indices.map(() => []);
    borrow(arena, (work) => {
      const sensitivities = indices.map(() => work.reals(2 * state.size));
      for (const [i, one] of indices.entries()) {
        writeSensitivity(state.at, factor.at, one, isCoupling(one), sensitivities[i]);
        for (const [j, other] of indices.slice(0, i + 1).entries()) {
          const own = one >> 1 === other >> 1 && !isCoupling(one) ? singleInformation(state.at, one, other) : 0;
          found[i][j] = found[j][i] = own + sharedInformation(factor.at, sensitivities[i], sensitivities[j]);
        }
      }
    });
    return found;
  }

  *invert(): Steps<void> {
    for (let node = this.pattern.nodes; node > 0; yield)
      node = fitKernels(this.arena).invertPairs(this.factor.at, node, MULTIPLICATIONS_A_PIECE, this.front);
  }

  /** After `invert`: the evidence's slope in each parameter. */
  slopes(): number[] {
    const { arena, model, state, factor } = this;
    return sumsOf(arena, model.names.length, (out) => fitKernels(arena).evidenceSlopes(state.at, factor.at, out));
  }

  *writeVariances(out: Address): Steps<void> {
    fitKernels(this.arena).takePosterior(this.state.diagonal, out, this.model.rows.variables);
    yield;
  }
}
