// Fills in unobserved values. With F a filter for fully observed signals, x = F(s̃ + z) minimises the masked problem
// when z equals x in the gaps, so (I − F)z = Fs̃ there. That system is positive semi-definite, and conjugate gradients
// from zero find its solution of least norm.
import { offsetsOf } from '../../complex/spinor.ts';
import { ConjugateGradients } from '../../solvers/conjugate-gradients.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';

export interface Completion {
  /** 1 in the gaps to fill, and 0 elsewhere. */
  mask: Address;
  /** For each dimension, the weight that makes F symmetric. */
  weights: number[];
  /** out = F·x, with an error that may be `slack` times the usual one. */
  apply(out: Address, x: Address, slack: number): Steps<void>;
  /** A step this long needs the usual accuracy, and shorter ones less (Simoncini and Szyld, 2003). 0 if less saves nothing. */
  fullStep: number;
  /** The error wanted, and the residual that the errors of `apply` alone may leave. */
  target: number;
  floor: number;
  /** The share of its input that rounding alone leaves in the result of `apply`. */
  rounding: number;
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
  { mask, weights, apply, fullStep, target, floor, rounding, weakest, mostSteps }: Completion,
): Steps<number> {
  const { arena, size } = space;
  const { combine, dot, multiplyEntries } = arena.kernels;
  const offsets = offsetsOf(space.complex);
  const inner = (x: Address, y: Address): number =>
    weights.reduce((sum, weight, k) => sum + weight * dot(x, y, offsets[k], offsets[k + 1]), 0);
  return yield* borrowing(arena, function* (work) {
    const r = work.reals(size);
    const subtractFiltered = function* (out: Address, x: Address, sign: number, slack: number): Steps<void> {
      yield* apply(out, x, slack);
      combine(out, -sign, out, sign, x, 0, size);
      multiplyEntries(out, out, mask, 0, size);
    };
    let [least, steps, reach, longest, rough] = [weakest, 0, fullStep, 1 / weakest, false];
    const multiply = (out: Address, direction: Address): Steps<void> => {
      longest = Math.max(longest, cg.alphas.at(-1) ?? 0);
      const slack = reach && reach / (longest * Math.sqrt(inner(direction, direction)));
      rough ||= slack > 1;
      return subtractFiltered(out, direction, 1, Math.max(1, slack));
    };
    const cg = new ConjugateGradients({ size, multiply, inner }, whole, r, work);
    const reached = (): boolean => Math.sqrt(cg.energy) <= 0.1 * least * target;
    const goesOn = (): boolean => {
      if (reached() && cg.alphas.length > 0) least = Math.min(least, cg.leastRitzValue);
      return !(steps > 0 && reached()) && cg.energy > floor ** 2 && steps++ < mostSteps;
    };
    // The updated residual drifts by the products' errors. Where they were rough, or come near the target, a second round starts from the true one.
    for (let round = 0; round <= Number(rough || floor > 0.01 * least * target); round++, reach = 0) {
      yield* subtractFiltered(r, whole, -1, 1);
      cg.restart();
      yield* cg.iterate(goesOn, 1e14);
      least = Math.min(least, cg.leastRitzValue);
    }
    // I − F is found by subtraction, whose rounding the updated residual does not show.
    return (Math.sqrt(cg.energy) + rounding * Math.sqrt(inner(whole, whole))) / least;
  });
}
