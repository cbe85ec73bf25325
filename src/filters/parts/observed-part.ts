// A signal with blank links is decomposed on the complex of the others, as in HodgeRank (Jiang, Lim, Yao and Ye, 2011).

import { bettiNumbers } from '../../complex/betti.ts';
import { partOf, selectCells } from '../../complex/boundary.ts';
import type { CellComplex } from '../../complex/complex.ts';
import { complexOf, structureOf } from '../../complex/complex.ts';
import { listOf, namedOf, nounOf } from '../../complex/dimensions.ts';
import type { WholeSpinor } from '../../complex/spinor.ts';
import { offsetsOf, refuseValue, type Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { Decomposition } from '../result.ts';

export interface ObservedPart {
  complex: CellComplex;
  signal: Spinor;
  /** Puts a result of that complex on the whole one. */
  widen(result: Decomposition): Decomposition;
}

const indicesWhere = (count: number, holds: (at: number) => boolean): Int32Array =>
  new Int32Array(count).map((_, at) => at).filter(holds);
const taken = (values: Float64Array, indices: Int32Array): Float64Array =>
  Float64Array.from(indices, (at) => values[at]);

function spread(values: Float64Array, indices: Int32Array, count: number): Float64Array {
  const all = new Float64Array(count).fill(Number.NaN);
  for (const [k, at] of indices.entries()) all[at] = values[k];
  return all;
}

export function observedPart(whole: CellComplex, signal: Spinor): ObservedPart {
  const [{ counts, weights }, structure, values] = [whole, structureOf(whole), listOf(signal)];
  const absent = values.map((list) => list.every(Number.isNaN));
  const kept = [
    indicesWhere(counts[0], () => true),
    indicesWhere(counts[1], (at) => absent[1] || !Number.isNaN(values[1][at])),
  ];
  const boundaries = structure.boundaries.map((cells, below) => {
    const [k, numbers] = [below + 2, new Int32Array(counts[below + 1]).fill(-1)];
    for (const [number, face] of kept[k - 1].entries()) numbers[face] = number;
    kept[k] = indicesWhere(counts[k], (at) => partOf(cells, cells.faces, at).every((code) => numbers[code >> 1] >= 0));
    const gap = absent[k] ? undefined : kept[k].find((at) => Number.isNaN(values[k][at]));
    if (gap !== undefined) refuseValue(whole, offsetsOf(whole)[k] + gap, Number.NaN, 'signal');
    return selectCells(cells, kept[k], numbers);
  });
  const narrow = (all: WholeSpinor): WholeSpinor => namedOf(listOf(all).map((list, k) => taken(list, kept[k])));
  const links = new Int32Array(2 * kept[1].length).map((_, at) => whole.links[2 * kept[1][at >> 1] + (at & 1)]);
  const complex = complexOf({
    ...structure,
    links,
    boundaries,
    weights: weights && { ...weights, ...narrow(weights) },
  });
  const widened = (part: Spinor): Spinor => namedOf(listOf(part).map((list, k) => spread(list, kept[k], counts[k])));
  const [, blankLinks, ...others] = counts.map((count, k) => count - kept[k].length);
  const cells = others.flatMap((count, at) => (count > 0 ? counted(count, nounOf(at + 2)) : []));
  const lost = cells.length > 0 ? `, and with them ${cells.join(', ')}` : '';
  const warnings = [
    `Left out ${counted(blankLinks, 'blank link')}${lost}. The parts are those of the links that were observed.`,
  ];
  const pieces = bettiNumbers(complex)[0];
  if (pieces > bettiNumbers(whole)[0])
    warnings.push(
      `The observed links leave the nodes in ${counted(pieces, 'group')}, and potentials compare only within one.`,
    );
  return {
    complex,
    signal: narrow(signal),
    widen: (result) => ({
      ...result,
      sector1: widened(result.sector1),
      sector2: widened(result.sector2),
      ...(result.higher && { higher: result.higher.map(widened) }),
      harmonic: widened(result.harmonic),
      curl: spread(result.curl, kept[2], counts[2]),
      blankLinks,
      warnings: [...warnings, ...result.warnings],
    }),
  };
}
