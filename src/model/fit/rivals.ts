// The laws often show that one of a few readings is faulty, but not which: the meters at one junction, or two readings of one value.
// The error bars of all of them then hold the chance that the wrong one was set aside.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import type { Gaussian } from '../gaussian/gaussian.ts';
import { EFFORT } from '../priors.ts';
import { readingsIn } from '../rows/model.ts';

/** That doubt, as a variance for each variable, or 0 if there is none. `outliers` runs by dimension. The Gaussian must be inverted, and is left so. */
export function* doubtOverRivals(gaussian: Gaussian, outliers: number[][], scope: Scope): Steps<Address> {
  const [{ arena, model, state }, { rows }] = [gaussian, gaussian.model];
  const listed = outliers
    .flatMap((list, k) => list.map((at) => readingsIn(model, k).begin + at))
    .filter((row) => row < rows.singles);
  if (listed.length === 0 || listed.length * rows.count > EFFORT.rivalWork) return 0;
  const [{ addRivalDoubt, writeMisses }, doubt] = [fitKernels(arena), scope.zeros(rows.variables)];
  yield* borrowing(arena, function* (work) {
    const [misses, shift] = [work.reals(2 * rows.singles), work.reals(rows.variables)];
    writeMisses(state.at, 0, 0, rows.singles, misses);
    yield* gaussian.solve();
    const [mean, targets] = [work.copyOf(state.solution, rows.variables), work.copyOf(rows.target, rows.count)];
    for (const row of listed) {
      const [miss, spread] = arena.reals(misses, 2 * rows.singles).subarray(2 * row);
      // Its row is all but switched off, so its target must move far to pull as a trusted reading would.
      arena.reals(rows.target, rows.count)[row] -= (arena.reals(rows.variance, rows.count)[row] * miss) / spread;
      yield* gaussian.refine();
      arena.kernels.combine(shift, 1, state.solution, -1, mean, 0, rows.variables);
      addRivalDoubt(rows.at, row, misses, shift, doubt);
      arena.copy(rows.target, targets, rows.count);
    }
  });
  yield* gaussian.settle();
  return doubt;
}
