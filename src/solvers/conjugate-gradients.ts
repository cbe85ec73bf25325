// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952) on any positive semi-definite operator. The callers differ
// only in when they stop. The Dirac filter's own system has the same steps fused into one kernel, in cg/.
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import type { Arena } from '../wasm/arena.ts';
import type { Scope } from '../wasm/scope.ts';

export interface Operator {
  size: number;
  /** out = Ax. It may be work that pauses. */
  multiply(out: Address, x: Address): Steps<void> | undefined;
  /** x ← P⁻¹x. Default: none. */
  precondition?(x: Address): void;
  /** The inner product in which A is symmetric. Default: the plain one. */
  inner?(x: Address, y: Address): number;
}

/** A power of two below 1 and below the least eigenvalue of the Lanczos matrix that CG's coefficients define. */
export function leastRitzValue(alphas: number[], betas: number[]): number {
  const isBelow = (shift: number): boolean => {
    let pivot = 1;
    return alphas.every((alpha, k) => {
      const coupling = k > 0 ? betas[k - 1] / alphas[k - 1] : 0;
      pivot = 1 / alpha + coupling - shift - (k > 0 ? coupling / (alphas[k - 1] * pivot) : 0);
      return pivot > 0;
    });
  };
  let shift = 0.75;
  while (shift > 1e-16 && !isBelow(shift)) shift /= 2;
  return shift;
}

export class ConjugateGradients {
  /** rᵀP⁻¹r */
  energy = 0;
  /** The step lengths since the last restart. */
  alphas: number[] = [];
  private betas: number[] = [];
  private readonly arena: Arena;
  private readonly operator: Operator;
  private readonly vectors: Record<'x' | 'r' | 'direction' | 'product', Address>;

  /** It improves x, whose residual b − Ax is r. */
  constructor(operator: Operator, x: Address, r: Address, scope: Scope) {
    [this.arena, this.operator] = [scope.arena, operator];
    this.vectors = { x, r, direction: scope.reals(operator.size), product: scope.reals(operator.size) };
  }

  private inner(x: Address, y: Address): number {
    return this.operator.inner?.(x, y) ?? this.arena.kernels.dot(x, y, 0, this.operator.size);
  }

  /** Measures the energy, and returns P⁻¹r. */
  private precondition(): Address {
    const { r, product } = this.vectors;
    const z = this.operator.precondition ? product : r;
    if (z !== r) this.arena.copy(z, r, this.operator.size);
    this.operator.precondition?.(z);
    this.energy = Math.abs(this.inner(r, z));
    return z;
  }

  get leastRitzValue(): number {
    return leastRitzValue(this.alphas, this.betas);
  }

  /** Starts from the r that the caller has written, as the recurrence's own drifts. */
  restart(): void {
    this.arena.copy(this.vectors.direction, this.precondition(), this.operator.size);
    [this.alphas, this.betas] = [[], []];
  }

  /** Steps while `goesOn`, which is asked before each step, or until one would be longer than `longest`, and so be rounding. */
  *iterate(goesOn: () => boolean, longest = 1e16): Steps<void> {
    const { combine } = this.arena.kernels;
    const [{ x, r, direction, product }, { size }] = [this.vectors, this.operator];
    for (; goesOn(); yield) {
      const before = this.energy;
      yield* this.operator.multiply(product, direction) ?? [];
      const alpha = before / this.inner(direction, product);
      if (!(alpha > 0 && alpha < longest)) return;
      combine(x, 1, x, alpha, direction, 0, size);
      combine(r, 1, r, -alpha, product, 0, size);
      const z = this.precondition();
      this.alphas.push(alpha);
      this.betas.push(this.energy / before);
      combine(direction, 1, z, this.energy / before, direction, 0, size);
    }
  }
}
