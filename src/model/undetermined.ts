// What the readings leave open: a variance that grows when the vague laws are loosened is bounded by those alone.
import type { Steps } from '../steps.ts';
import { type Address, past } from '../wasm/address.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import type { Scope } from '../wasm/scope.ts';
import { gapsOf, observedIn } from './data.ts';
import type { Gaussian } from './gaussian/gaussian.ts';
import { PRIORS } from './priors.ts';
import type { RowGroup } from './rows/plan.ts';

/** The variances of the variables, with those of these groups multiplied by `factor`. */
export function* variancesWith(
  gaussian: Gaussian,
  groups: RowGroup[],
  factor: number,
  careful: boolean,
  scope: Scope,
): Steps<Address> {
  const [before, out] = [[...gaussian.parameters], scope.reals(gaussian.model.rows.variables)];
  for (const { parameter } of groups) gaussian.parameters[parameter] *= factor;
  yield* gaussian.settle();
  yield* gaussian.writeVariances(out, careful);
  gaussian.parameters.set(before);
  return out;
}

/** For each dimension, the gaps of which the readings say next to nothing. */
export function* findUndetermined(
  gaussian: Gaussian,
  variance: Address,
  careful: boolean,
  scope: Scope,
): Steps<number[][]> {
  const { arena, model } = gaussian;
  const { data, values, groups } = model;
  const found: number[][] = [];
  let loosened: Address = 0;
  for (const k of observedIn(data)) {
    const { count } = data[k];
    const [gaps, list] = [gapsOf(data[k], scope), scope.ints(count)];
    found[k] = [];
    if (!arena.reals(gaps, count).includes(1)) continue;
    loosened ||= yield* variancesWith(
      gaussian,
      groups.filter(({ vague }) => vague),
      PRIORS.loosening,
      careful,
      scope,
    );
    const [own, loose] = [variance, loosened].map((all) => past(all, 8 * values[k]));
    const [wide, growth] = [PRIORS.undetermined, 1 + PRIORS.undetermined * (PRIORS.loosening - 1)];
    const listed = fitKernels(arena).listUndetermined(
      gaps,
      own,
      loose,
      count,
      wide,
      k > 0 ? PRIORS.quiet : 0,
      growth,
      list,
    );
    found[k] = [...arena.ints(list, listed)];
  }
  return found;
}
