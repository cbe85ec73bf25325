// Link values from a vector at each node.
import { checkKeys, isList } from '../checks.ts';
import { type CellComplex, structureOf } from '../complex/complex.ts';
import { counted, DiracError, show } from '../errors.ts';

/** A point or a vector for each node, in any number of coordinates: as lists, or node after node in one flat array. */
export type NodeVectors = ArrayLike<ArrayLike<number>> | ArrayLike<number>;

export function flattened(name: string, given: unknown, nodeCount: number): Float64Array {
  const fault = (where: string, found: string, expected: string): DiracError =>
    new DiracError('invalid-signal', `${name}${where} ${found}; expected ${expected}`);
  if (!isList(given)) throw fault('', `is ${show(given)}`, 'a list');
  const first = given[0];
  const width = isList(first) ? first.length : given.length / nodeCount;
  if (!(isList(first) ? given.length === nodeCount : Number.isInteger(width)) || width === 0)
    throw fault(
      '',
      `has ${counted(given.length, 'entry', 'entries')}`,
      `the same number for each of ${counted(nodeCount, 'node')}`,
    );
  return new Float64Array(nodeCount * width).map((_, at) => {
    const node = Math.floor(at / width);
    const row = isList(first) ? given[node] : undefined;
    if (isList(first) && !(isList(row) && row.length === width))
      throw fault(`[${node}]`, `is ${show(row)}`, counted(width, 'number'));
    const value = isList(row) ? row[at % width] : given[at];
    if (typeof value !== 'number' || Math.abs(value) === Number.POSITIVE_INFINITY)
      throw fault(` of node ${node}`, `has ${show(value)}`, 'finite numbers, or NaN for one that is unobserved');
    return value;
  });
}

/**
 * For each link (i, j), the line integral (vᵢ + vⱼ)·(xⱼ − xᵢ)/2 of a field of currents, winds or velocities. A NaN at a
 * node leaves its links unobserved.
 */
export function vectorFlow(
  complex: CellComplex,
  field: { vectors: NodeVectors; positions: NodeVectors },
): Float64Array {
  structureOf(complex);
  const { links, linkCount, nodeCount } = complex;
  const given = checkKeys(field, ['vectors', 'positions'], 'field', 'invalid-signal');
  if (nodeCount === 0) return new Float64Array();
  const [v, x] = [flattened('vectors', given.vectors, nodeCount), flattened('positions', given.positions, nodeCount)];
  const width = x.length / nodeCount;
  if (v.length !== x.length)
    throw new DiracError(
      'invalid-signal',
      `the vectors have ${counted(v.length / nodeCount, 'coordinate')}; expected ${width}, as the positions have`,
    );
  return new Float64Array(linkCount).map((_, link) => {
    let sum = 0;
    for (let i = width * links[2 * link], j = width * links[2 * link + 1], k = 0; k < width; k++)
      sum += (v[i + k] + v[j + k]) * (x[j + k] - x[i + k]);
    return sum / 2;
  });
}
