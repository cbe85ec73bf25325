// The complex of a series, and the sensor behind each name that its tables use.

import type { CellComplex } from '../../complex/complex.ts';
import { SimplicialComplex, structureOf } from '../../complex/complex.ts';
import { DIMENSIONS } from '../../complex/dimensions.ts';
import { DiracError } from '../../errors.ts';
import type { ReadResult } from '../dataset/dataset.ts';
import { labelFinder } from '../dataset/labels.ts';
import type { ReadOptions } from '../options.ts';

/** Where a table's value goes. */
export interface Target {
  dimension: number;
  index: number;
  /** −1 if the table has the simplex the other way round. */
  sign: number;
  /** Its position among the further sensors, if it is not the simplex's first. */
  further?: number;
}

/** Plain data, which is stored with a model. */
export interface Network {
  labels: string[];
  links: number[];
  triangles: number[];
  /** The ends of the link that each id names. */
  ids: [string, string[]][];
  /** The vertices of each sensor, in the direction of its rows, and its target. */
  sensors: [string[], Target][];
}

export const complexOf = ({ labels, links, triangles }: Network): CellComplex =>
  SimplicialComplex.from({
    nodeCount: labels.length,
    links: Int32Array.from(links),
    triangles: Int32Array.from(triangles),
  });

/** The tables of a series, and its stored network, name each cell by up to three vertices. */
export function checkPlain(complex: CellComplex): void {
  if (structureOf(complex).simplicial && complex.dimension <= 2) return;
  throw new DiracError(
    'invalid-complex',
    'the complex has polygons, parallel links or cells above triangles, and files of series hold nodes, links and triangles alone; the function denoiseSeries takes any complex',
  );
}

const sortedKey = (nodes: number[]): string => String(nodes.toSorted((a, b) => a - b));

/** 1 if two orders of some nodes differ by an even permutation, and otherwise −1. */
function parityOf(nodes: number[], others: number[]): number {
  const indices = nodes.map((node) => others.indexOf(node));
  return indices.reduce(
    (sign, index, at) => (indices.slice(at).filter((later) => later < index).length & 1 ? -sign : sign),
    1,
  );
}

/** `sensors` lists vertices, and may repeat a simplex; only with `duplicates: 'readings'` is that a further sensor. `simplices` are further ones that nothing reads. */
export function buildNetwork(
  structure: ReadResult | undefined,
  simplices: string[][],
  sensors: string[][],
  { fillTriangles, duplicates }: ReadOptions,
): { network: Omit<Network, 'ids'>; complex: CellComplex } {
  if (structure) checkPlain(structure.complex);
  const labels = [...(structure?.labels ?? [])];
  const [find, added] = [labelFinder(labels), new Map<string, number>()];
  const nodeOf = (label: string): number => {
    const node = (structure && find(label)) ?? added.get(label.normalize()) ?? labels.push(label) - 1;
    added.set(label.normalize(), node);
    return node;
  };
  const listed = [1, 2].map(() => new Map<string, number[]>());
  const known = structure ? [1, 2].flatMap((k) => simplicesOf(structure.complex, k)) : [];
  for (const nodes of [...known, ...[...simplices, ...sensors].map((key) => key.map(nodeOf))])
    if (nodes.length > 1 && !listed[nodes.length - 2].has(sortedKey(nodes)))
      listed[nodes.length - 2].set(sortedKey(nodes), nodes);
  const [links, triangles] = listed.map((own) => [...own.values()]);
  const complex = SimplicialComplex.from({ nodeCount: labels.length, links, triangles, fillTriangles });
  const indices = new Map(
    [1, 2].flatMap((k) => simplicesOf(complex, k).map((nodes, index) => [sortedKey(nodes), index])),
  );
  const [taken, further] = [new Set<string>(), DIMENSIONS.map(() => 0)];
  const targets = sensors.map((key): [string[], Target] => {
    const [nodes, dimension] = [key.map(nodeOf), key.length - 1];
    const index = indices.get(sortedKey(nodes)) ?? nodes[0];
    const target = { dimension, index, sign: parityOf(nodes, complex.verticesOf(dimension, index)) };
    const isFirst = taken.size < taken.add(sortedKey(nodes)).size;
    return [key, isFirst || duplicates !== 'readings' ? target : { ...target, further: further[dimension]++ }];
  });
  return {
    complex,
    network: { labels, links: [...complex.links], triangles: [...complex.triangles], sensors: targets },
  };
}

function simplicesOf(complex: CellComplex, dimension: number): number[][] {
  const length = dimension === 1 ? complex.linkCount : complex.triangleCount;
  return Array.from({ length }, (_, index) => complex.verticesOf(dimension, index));
}
