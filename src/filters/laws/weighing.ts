// With weights, the model's variables are those on which D is symmetric, and the noise, which is even in the user's
// units, is scaled with them. Only the weights' ratios within a dimension matter: the couplings take up the rest.
import { offsetsOf } from '../../complex/spinor.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import type { Scope } from '../../wasm/scope.ts';
import type { Laws } from './posterior.ts';

/** For each dimension, the geometric mean of a positive spinor; 1 if that is absent. */
export function typicalOf({ arena, complex }: Space, values: Address): number[] {
  const offsets = offsetsOf(complex);
  return [0, 1, 2].map((k) => {
    const [begin, end] = offsets.slice(k);
    return values && end > begin ? Math.exp(fitKernels(arena).sumLogarithms(values, begin, end) / (end - begin)) : 1;
  });
}

/** The weights with a geometric mean of 1 in each dimension, or 0. */
export function relativeWeights(space: Space, scope: Scope): Address {
  const { arena, complex, weights, size } = space;
  const [offsets, relative] = [offsetsOf(complex), weights && scope.reals(size)];
  for (const [k, typical] of weights ? typicalOf(space, weights).entries() : [])
    arena.kernels.combine(relative, 1 / typical, weights, 0, weights, offsets[k], offsets[k + 1]);
  return relative;
}

/** Multiplies the model's values by the metric, scaled so that each dimension keeps its size. Returns the factors, or 0. */
export function weighModel(space: Space, laws: Laws, scope: Scope): Address {
  const { arena, complex, metric, size } = space;
  if (!metric) return 0;
  const { combine, dot, weightedSquares, multiplyEntries } = arena.kernels;
  const [offsets, factors, typical] = [offsetsOf(complex), scope.reals(size), typicalOf(space, metric)];
  multiplyEntries(factors, metric, metric, 0, size);
  for (const k of [0, 1, 2].filter((one) => offsets[one] < laws.variables)) {
    const [begin, end] = offsets.slice(k);
    const growth = Math.sqrt(
      weightedSquares(laws.value, factors, begin, end) / dot(laws.value, laws.value, begin, end),
    );
    combine(factors, 1 / (growth || typical[k]), metric, 0, metric, begin, end);
    fitKernels(arena).weighValues(laws.at, factors, begin, end);
  }
  return factors;
}
