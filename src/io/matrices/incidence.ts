// The incidence matrices B₁ and B₂, either way round. Simplices keep their order, and the orientation of their signs.
import { MAX_SIMPLICES } from '../../complex/limits.ts';
import { counted, show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { fileError } from '../text/source.ts';
import type { Matrix } from './matrix.ts';

/** Lists a matrix's nodes, in its order, and returns their labels. Without any, they are numbered from 1. */
export function listNodes(matrix: Matrix, given: string[] | undefined, count: number, collector: Collector): string[] {
  // A header alone could promise any number.
  if (count > Math.min(MAX_SIMPLICES, 1e6 + 10 * matrix.values.length)) {
    const limit = 'the limit is a million, and ten more for each entry';
    throw fileError(matrix.name, 0, `the matrix has ${counted(count, 'node')}; ${limit}`, 'too-large');
  }
  const labels = given ?? Array.from({ length: count }, (_, node) => String(node + 1));
  const seen = new Set<string>();
  const bad = given?.find((label) => label === '' || seen.size === seen.add(label).size);
  if (bad !== undefined) throw fileError(matrix.name, 0, `the label ${show(bad)} is blank or repeated`);
  const listing = collector.open(matrix.name, 'complex');
  for (const label of labels) collector.addSimplex(listing, 0, [label]);
  collector.ordered[0] = listing;
  return labels;
}

/** The axis along which the links lie, columns first, if each has one negative and one positive entry. */
export function linkAxis(matrix: Matrix, signed = true): number | undefined {
  const { array } = matrix.values;
  const opposed = (entry: number, at: number, all: Int32Array): boolean =>
    signed ? array[entry] * array[all[at ^ 1]] < 0 : array[entry] === 1;
  return [1, 0].find((axis) => matrix.grouped(axis, 2)?.every(opposed));
}

export const holdsTriangles = (matrix: Matrix): boolean =>
  [1, 0].some((axis) => matrix.grouped(axis, 3)) &&
  (matrix.values.length === 0 ||
    matrix.values.filled.some((value) => value < 0) ||
    matrix.shape[0] !== matrix.shape[1]);

function noteSizes({ name, values }: Matrix, { notices }: Collector): void {
  if (values.filled.some((value) => Math.abs(value) !== 1))
    notices.push(`${name}: only the signs of its entries were used, not their sizes.`);
}

export function readB1(matrix: Matrix, axis: number, collector: Collector): void {
  const { name, shape, indices, values, lines } = matrix;
  const labels = listNodes(matrix, matrix.labels[1 - axis], shape[1 - axis], collector);
  const [entries, listing] = [matrix.grouped(axis, 2) as Int32Array, collector.open(name, 'complex')];
  const nodeOf = (entry: number): number => indices[1 - axis].array[entry];
  for (let link = 0; link < shape[axis]; link++) {
    const ends = [entries[2 * link], entries[2 * link + 1]].sort(
      (a, b) => values.array[a] - values.array[b] || nodeOf(a) - nodeOf(b),
    );
    collector.addSimplex(
      listing,
      lines.array[ends[0]],
      ends.map((entry) => labels[nodeOf(entry)]),
    );
  }
  collector.ordered[1] = listing;
  const way = values.filled.some((value) => value < 0) ? 'its −1 to its +1' : 'its earlier node to its later';
  collector.notices.push(`${name}: read as B₁, with a link in each ${axis ? 'column' : 'row'}, from ${way}.`);
  noteSizes(matrix, collector);
}

/** Each triangle's vertices, if its three signed links close a cycle; or the first triangle whose do not. */
function cyclesOf(matrix: Matrix, axis: number, entries: Int32Array, ends: Int32Array): number[] | number {
  const vertices: number[] = [];
  for (let triangle = 0; triangle < matrix.shape[axis]; triangle++) {
    const steps = Array.from(entries.subarray(3 * triangle, 3 * triangle + 3), (entry) => {
      const tail = 2 * matrix.indices[1 - axis].array[entry] + Number(matrix.values.array[entry] < 0);
      return [ends[tail], ends[tail ^ 1]];
    });
    const [a, b] = steps[0];
    const c = steps.find(([tail]) => tail === b)?.[1];
    if (c === undefined || !steps.some(([tail, head]) => tail === c && head === a)) return triangle;
    vertices.push(a, b, c);
  }
  return vertices;
}

export function readB2(matrix: Matrix, collector: Collector): void {
  const { name, shape } = matrix;
  const ends = collector.ordered[1]?.vertices.filled;
  if (!ends) throw fileError(name, 0, 'this looks like the incidence matrix B₂; give B₁ to --complex too');
  const readings = [1, 0].flatMap((axis) => {
    const entries = 2 * shape[1 - axis] === ends.length && matrix.grouped(axis, 3);
    return entries ? [cyclesOf(matrix, axis, entries, ends)] : [];
  });
  const vertices = readings.find(Array.isArray);
  if (!vertices) {
    const cause =
      readings.length > 0
        ? `the signed links of triangle ${Number(readings[0]) + 1} do not close a cycle, so B₁B₂ is not 0`
        : `the matrix is ${matrix.size}, and B₁ has ${counted(ends.length / 2, 'link')}`;
    throw fileError(name, 0, `${cause}; expected the B₂ that belongs to ${collector.ordered[1]?.name}`);
  }
  const listing = collector.open(name, 'complex');
  for (let at = 0; at < vertices.length; at += 3) listing.add(0, vertices[at], vertices[at + 1], vertices[at + 2]);
  collector.ordered[2] = listing;
  noteSizes(matrix, collector);
}
