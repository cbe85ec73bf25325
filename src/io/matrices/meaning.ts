// Decides what a matrix stands for.
import { nounOf } from '../../complex/dimensions.ts';
import { counted } from '../../errors.ts';
import type { Collector, Listing } from '../dataset/collector.ts';
import { headedGrid, type TypedRows, VERTEX_HEADERS } from '../table/grid.ts';
import { readTable } from '../table/table.ts';
import { blankMarked, gapMarks } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { readAdjacency, symmetryOf } from './adjacency.ts';
import { holdsTriangles, linkAxis, readB1, readB2 } from './incidence.ts';
import type { Matrix } from './matrix.ts';

/** `asLinks` says that it was given for the links' values, and not as a complex. */
export function readMatrix(matrix: Matrix, asLinks: boolean, collector: Collector): void {
  const { name, shape, values, indices } = matrix;
  const { readAs } = collector.options;
  if (asLinks) blankMarked(values.filled, gapMarks(collector.options.missing));
  const square = shape[0] === shape[1];
  const mirrored = matrix.labels[0] !== undefined && matrix.labels[0].join() === matrix.labels[1]?.join();
  const loopless = indices[0].filled.every((row, entry) => row !== indices[1].array[entry]);
  const units = values.filled.every((value) => Math.abs(value) === 1);
  const gap = values.filled.findIndex(Number.isNaN);
  if (gap >= 0 && !asLinks && !loopless)
    throw fileError(
      name,
      matrix.lines.array[gap],
      'an entry is unobserved; expected a number, as the matrix gives the structure',
    );
  const free = readAs !== 'adjacency-matrix' && !mirrored;
  const axis = free ? (linkAxis(matrix) ?? (square && !readAs ? undefined : linkAxis(matrix, false))) : undefined;
  if (axis !== undefined && square && loopless && !readAs && values.length > 0 && (!units || symmetryOf(matrix) < 0)) {
    const flags = '--read-as adjacency-matrix or --read-as incidence-matrix';
    throw fileError(name, 0, `this could be the flows between nodes, or B₁; say which with ${flags}`);
  }
  // A matrix with no entry is the B₂ of a graph, unless no B₁ turns up.
  if (values.length === 0 && !square && axis !== undefined)
    collector.later.push(() => (collector.ordered[1] ? readB2(matrix, collector) : readB1(matrix, axis, collector)));
  else if (axis !== undefined) readB1(matrix, axis, collector);
  else if (free && !asLinks && holdsTriangles(matrix) && !(square && loopless && symmetryOf(matrix)))
    collector.later.push(() => readB2(matrix, collector));
  else if (readAs === 'incidence-matrix' || (!square && !readAs)) {
    const expected =
      'a square adjacency matrix, B₁ with −1 and +1 for each link, or B₂ with three entries for each triangle';
    throw fileError(name, 0, `this is a matrix of ${matrix.size}; expected ${expected}`);
  } else readAdjacency(matrix, asLinks, collector);
}

/** The simplices that a plain column of `count` values belongs to. */
export function checkColumn(name: string, count: number, dimension: number, { ordered }: Collector): Listing {
  const listing = ordered[dimension];
  if (listing?.arities.length === count) return listing;
  const expected = listing
    ? `${listing.arities.length}, one for each ${nounOf(dimension)} of ${listing.name}, with NA and not an empty line for a gap`
    : 'vertex columns, or a matrix in --complex that gives their order';
  throw fileError(name, 0, `found a plain column of ${counted(count, 'value')}; expected ${expected}`);
}

/** A value for each simplex of one dimension, in the order of the matrix that listed them. */
export function readColumn(
  name: string,
  title: string,
  values: readonly unknown[],
  lines: ArrayLike<number>,
  dimension: number,
  collector: Collector,
): void {
  const listing = checkColumn(name, values.length, dimension, collector);
  const arity = (dimension + 1) as 1 | 2 | 3;
  const rows: TypedRows = (take) => {
    for (const [at, value] of values.entries()) {
      const vertices = listing.vertices.array.subarray(arity * at, arity * (at + 1));
      take([...Array.from(vertices, (label) => collector.labels.list[label]), value], lines[at] || at + 1);
    }
  };
  readTable(headedGrid(name, [...VERTEX_HEADERS[dimension], title], rows, arity), arity, collector);
}
