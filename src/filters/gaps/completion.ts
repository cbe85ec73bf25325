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
  /** out = F·x, with an error that may be `slack` times the usual one. */
  apply(out: Address, x: Address, slack: number): Steps<void>;
  /** A step this long needs the usual accuracy, and shorter ones less (Simoncini and Szyld, 2003). 0 if less saves nothing. */
  fullStep: number;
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
  { mask, weights, apply, fullStep, target, floor, weakest, mostSteps }: Completion,
): Steps<number> {
  const { arena, size } = space;
  const { combine, dot, multiplyEntries } = arena.kernels;
  const offsets = offsetsOf(space.complex);
  const inner = (x: Address, y: Address): number =>
    weights.reduce((sum, weight, k) => sum + weight * dot(x, y, offsets[k], offsets[k + 1]), 0);
  return yield* borrowing(arena, function* (work) {
    const [r, p, product] = [work.reals(size), work.reals(size), work.reals(size)];
    const subtractFiltered = function* (out: Address, x: Address, sign: number, slack: number): Steps<void> {
      yield* apply(out, x, slack);
      combine(out, -sign, out, sign, x, 0, size);
      multiplyEntries(out, out, mask, 0, size);
    };
    let [squares, least, steps] = [0, weakest, 0];

    /** Iterates from the true residual. Returns whether a product was rough, so that the updated residual may have drifted. */
    function* iterate(reach: number): Steps<boolean> {
      yield* subtractFiltered(r, whole, -1, 1);
      arena.copy(p, r, size);
      squares = inner(r, r);
      const [alphas, betas]: number[][] = [[], []];
      const reached = (): boolean => Math.sqrt(squares) <= 0.1 * least * target;
      let [longest, rough] = [1 / weakest, false];
      for (let done = steps > 0 && reached(); !done && steps < mostSteps && squares > floor ** 2; steps++) {
        const slack = reach && reach / (longest * Math.sqrt(inner(p, p)));
        rough ||= slack > 1;
        yield* subtractFiltered(product, p, 1, Math.max(1, slack));
        const alpha = squares / inner(p, product);
        if (!(alpha > 0 && alpha < 1e14)) break;
        combine(whole, 1, whole, alpha, p, 0, size);
        combine(r, 1, r, -alpha, product, 0, size);
        const next = inner(r, r);
        alphas.push(alpha);
        betas.push(next / squares);
        combine(p, 1, r, next / squares, p, 0, size);
        [squares, longest] = [next, Math.max(longest, alpha)];
        if (reached()) least = Math.min(least, leastRitzValue(alphas, betas));
        done = reached();
      }
      least = Math.min(least, leastRitzValue(alphas, betas));
      return rough;
    }
    if (yield* iterate(fullStep)) yield* iterate(0);
    // I − F is found by subtraction, whose rounding the updated residual does not show.
    return (Math.sqrt(squares) + 8 * Number.EPSILON * Math.sqrt(inner(whole, whole))) / least;
  });
}
