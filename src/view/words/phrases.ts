// Lists and simplices as a sentence has them.
import type { CellComplex } from '../../complex/complex.ts';
import { boundaryOf } from '../../complex/complex.ts';
import { nounOf } from '../../complex/dimensions.ts';
import { counted } from '../../errors.ts';
import { cellNoun } from '../../io/dataset/collector.ts';
import type { Labelled } from './findings.ts';
import { isolated } from './numbers.ts';

export const nameOf = ({
  simplex,
  cellDimension = simplex.length - 1,
}: Pick<Labelled, 'simplex' | 'cellDimension'>): string =>
  `${cellNoun(cellDimension, simplex.length)} ${simplex.map(isolated).join(simplex.length === 2 ? ' → ' : ', ')}`;

/** How many examples a sentence gives. */
export const MOST_TOLD = 3;

/** "a, b and c" */
export const listed = (items: string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');

/** How many cells of each dimension a complex has. */
export function sizesOf(complex: CellComplex): string {
  const polygons = boundaryOf(complex, 2).width !== 3;
  return complex.counts.map((count, k) => counted(count, k === 2 && polygons ? 'polygon' : nounOf(k))).join(', ');
}
