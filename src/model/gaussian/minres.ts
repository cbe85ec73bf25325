// MINRES (Paige and Saunders, 1975), for a symmetric matrix that need not be definite and a definite preconditioner M.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';

export interface SymmetricSystem {
  size: number;
  multiply(x: Address, out: Address): void;
  /** x ← M⁻¹x */
  precondition(x: Address): void;
}

/**
 * Adds the solution for `right`, which is used up, to x. Returns whether the residual's norm in M⁻¹ fell to what `goal` makes of
 * the first one.
 */
export function minres(
  arena: Arena,
  { size, multiply, precondition }: SymmetricSystem,
  [x, right]: Address[],
  goal: (first: number) => number,
  iterations: number,
): Steps<boolean> {
  const combine = (out: Address, a: number, u: Address, b: number, v: Address): void =>
    arena.kernels.combine(out, a, u, b, v, 0, size);
  return borrowing(arena, function* (work) {
    // The last two Lanczos vectors v, with z = M⁻¹v, and the last two directions.
    let [v, oldV, z, next] = [right, work.zeros(size), work.reals(size), work.reals(size)];
    let [direction, oldDirection] = [work.zeros(size), work.zeros(size)];
    const normOf = (vector: Address, image: Address): number => {
      arena.copy(image, vector, size);
      precondition(image);
      return Math.sqrt(Math.max(0, arena.kernels.dot(vector, image, 0, size)));
    };
    let [beta, oldBeta] = [normOf(v, z), 1];
    let [residual, cosine, oldCosine, sine, oldSine] = [beta, 1, 1, 0, 0];
    const enough = goal(beta);
    for (let step = 0; step < iterations && Math.abs(residual) > enough; step++, yield) {
      multiply(z, next);
      const alpha = arena.kernels.dot(next, z, 0, size) / beta ** 2;
      combine(oldV, -beta / oldBeta, oldV, 1 / beta, next);
      combine(oldV, 1, oldV, -alpha / beta, v);
      const nextBeta = normOf(oldV, next);
      const leading = cosine * alpha - oldCosine * sine * beta;
      const pivot = Math.hypot(leading, nextBeta);
      combine(oldDirection, (-oldSine * beta) / pivot, oldDirection, 1 / (beta * pivot), z);
      combine(oldDirection, 1, oldDirection, -(sine * alpha + oldCosine * cosine * beta) / pivot, direction);
      [oldCosine, oldSine, cosine, sine] = [cosine, sine, leading / pivot, nextBeta / pivot];
      combine(x, 1, x, cosine * residual, oldDirection);
      residual *= -sine;
      [v, oldV, z, next, direction, oldDirection] = [oldV, v, next, z, oldDirection, direction];
      [beta, oldBeta] = [nextBeta, beta];
    }
    return Math.abs(residual) <= enough;
  });
}
