// A complex and a signal on it, as the model's data.
import { structureOf } from '../complex/complex.ts';
import { offsetsOf } from '../complex/spinor.ts';
import type { Space } from '../solvers/sector/space.ts';
import { type Address, past } from '../wasm/address.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import type { Scope } from '../wasm/scope.ts';
import { newStruct } from '../wasm/structure.ts';
import type { Cells, Data, Readings } from './data.ts';

/** For each dimension, the geometric mean of a positive spinor; 1 if that is absent. */
export function typicalOf({ arena, complex }: Space, values: Address): number[] {
  const offsets = offsetsOf(complex);
  return complex.counts.map((_, k) => {
    const [begin, end] = offsets.slice(k);
    return values && end > begin ? Math.exp(fitKernels(arena).sumLogarithms(values, begin, end) / (end - begin)) : 1;
  });
}

/** The dimensions that have simplices, as yet with no readings. */
export function cellsOf(space: Space, terminals: number[], scope: Scope): Data {
  const { arena, complex } = space;
  const [offsets, typical] = [offsetsOf(complex), typicalOf(space, space.weights)];
  const all = complex.counts.map((_, k): Cells => {
    const count = offsets[k + 1] - offsets[k];
    const [given, weights] = [past(space.weights, 8 * offsets[k]), space.weights && scope.reals(count)];
    if (weights) arena.kernels.combine(weights, 1 / typical[k], given, 0, given, 0, count);
    const flows = k === 1 && complex.weights?.linkValues === 'flows';
    const cells: Cells = { count, weights, typicalWeight: typical[k], flows, cut: 0, terminals: 0 };
    const own = space.matrices[k];
    if (k === 0 || own.start) return { ...cells, boundary: own };
    const arrays = { start: scope.ints(count + 1), face: scope.ints(own.width * count) };
    const boundary = newStruct(scope, 'BoundaryMatrix', { count, ...arrays });
    fitKernels(arena).writeBoundary(boundary.at, own.face, own.width, k === 1);
    return { ...cells, boundary, parallel: k === 1 && !structureOf(complex).simplicial };
  });
  if (terminals.length > 0) all[0].terminals = scope.zeros(all[0].count);
  for (const node of terminals) arena.reals(all[0].terminals, all[0].count)[node] = 1;
  return all.filter(({ count }) => count > 0);
}

/** Readings beyond a signal's own, in its units. */
export interface Further {
  index: Int32Array;
  value: Float64Array;
  /** Their noise levels, if that of the signal's own is known. */
  level?: Float64Array;
}

/** One dimension's readings: first the signal's own, in the order of the simplices, and then the further ones. */
export function readingsOf(
  { arena, complex }: Space,
  k: number,
  { values, gaps, levels }: { values: Address; gaps: Address; levels: Address },
  further: Further | undefined,
  scope: Scope,
): Readings {
  const [begin, end] = offsetsOf(complex).slice(k);
  const extra = further?.index.length ?? 0;
  const most = end - begin + extra;
  const arrays = { cell: scope.ints(most), value: scope.reals(most), level: levels && scope.reals(most) };
  const [from, mask, given] = [values, gaps, levels].map((array) => array && past(array, 8 * begin));
  const own = fitKernels(arena).listReadings(newStruct(scope, 'Readings', arrays).at, from, mask, given, end - begin);
  if (further) {
    arena.ints(arrays.cell, most).set(further.index, own);
    arena.reals(arrays.value, most).set(further.value, own);
    if (levels && further.level) arena.reals(arrays.level, most).set(further.level, own);
  }
  return newStruct(scope, 'Readings', { ...arrays, count: own + extra });
}
