// Fills in unobserved values. With F a filter for fully observed signals, x = F(s̃ + z) minimises the masked problem
// when z equals x in the gaps, so (I − F)z = Fs̃ there. That system is positive semi-definite, and conjugate gradients
// from zero find its solution of least norm.
import { offsetsOf } from '../../complex/spinor.ts';
import { leastRitzValue } from '../../solvers/sector/semidefinite.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';

export interface Completion {
  /** 1 in the gaps to fill, and 0 elsewhere. */
  mask: Address;
  /** For each dimension, the weight that makes F symmetric. */
  weights: number[];
  /** out = F·x */
  apply(out: Address, x: Address): Steps<void>;
  /** The error wanted, and the residual that the errors of `apply` alone may leave. */
  target: number;
  floor: number;
  /**
   * The size of the weakest penalty, up to 1. Eigenvalues of that size leave so small a residual that the iteration's own
   * Ritz values miss them, long after those of size 1 have converged.
   */
  weakest: number;
  mostSteps: number;
}

/** Improves the values that `whole` has in the gaps, and returns their estimated error. */
export function* complete(
  space: Space,
  whole: Address,
  { mask, weights, apply, target, floor, weakest, mostSteps }: Completion,
): Steps<number> {
  const { arena, size } = space;
  const { combine, dot, multiplyEntries } = arena.kernels;
  const offsets = offsetsOf(space.complex);
  const inner = (x: Address, y: Address): number =>
    weights.reduce((sum, weight, k) => sum + weight * dot(x, y, offsets[k], offsets[k + 1]), 0);
  return yield* borrowing(arena, function* (work) {
    const [r, p, product] = [work.reals(size), work.reals(size), work.reals(size)];
    const subtractFiltered = function* (out: Address, x: Address, sign: number): Steps<void> {
      yield* apply(out, x);
      combine(out, -sign, out, sign, x, 0, size);
      multiplyEntries(out, out, mask, 0, size);
    };
    yield* subtractFiltered(r, whole, -1);
    arena.copy(p, r, size);
    const [alphas, betas]: number[][] = [[], []];
    let squares = inner(r, r);
    const leastEigenvalue = (): number => Math.min(weakest, leastRitzValue(alphas, betas));
    let ritz = weakest;
    for (let step = 0; step < mostSteps && squares > floor ** 2; step++) {
      yield* subtractFiltered(product, p, 1);
      const alpha = squares / inner(p, product);
      if (!(alpha > 0 && alpha < 1e14)) break;
      combine(whole, 1, whole, alpha, p, 0, size);
      combine(r, 1, r, -alpha, product, 0, size);
      const next = inner(r, r);
      alphas.push(alpha);
      betas.push(next / squares);
      combine(p, 1, r, next / squares, p, 0, size);
      squares = next;
      if (Math.sqrt(squares) > 0.1 * ritz * target) continue;
      ritz = leastEigenvalue();
      if (Math.sqrt(squares) <= 0.1 * ritz * target) break;
    }
    // I − F is found by subtraction, whose rounding the updated residual does not show.
    return (Math.sqrt(squares) + 8 * Number.EPSILON * Math.sqrt(inner(whole, whole))) / leastEigenvalue();
  });
}
