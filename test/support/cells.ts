// Seeded complexes of higher dimensions, of polygons and with parallel links, and signals on them as lists by dimension.
import { CellComplex, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { randomFrom, range, shuffled } from './zoo.ts';

/** Random simplices of up to a dimension, of which the first has it, in random orientations. */
export function randomSimplices(dimension, nodeCount, count, seed) {
  const random = randomFrom(seed);
  const all = range(count).map((at) =>
    shuffled(range(nodeCount), random).slice(0, at === 0 ? dimension + 1 : 2 + Math.floor(random() * dimension)),
  );
  return [...new Map(all.map((nodes) => [`${nodes.toSorted()}`, nodes])).values()];
}

export function squares(width, height, wrapped) {
  const [across, down] = wrapped ? [width, height] : [width + 1, height + 1];
  const node = (x, y) => (y % down) * across + (x % across);
  return range(height).flatMap((y) =>
    range(width).map((x) => [node(x, y), node(x + 1, y), node(x + 1, y + 1), node(x, y + 1)]),
  );
}

export const allPairs = (count) => range(count).flatMap((b) => range(b).map((a) => [a, b]));
const pairs = (text) => text.split(' ').map((pair) => [...pair].map(Number));

export const CELL_ZOO = {
  'random, of dimension 3': () => SimplicialComplex.from({ simplices: randomSimplices(3, 9, 22, 1) }),
  'random, of dimension 4': () => SimplicialComplex.from({ simplices: randomSimplices(4, 8, 12, 2) }),
  'the sphere of dimension 3': () => SimplicialComplex.from({ simplices: [range(5)], maxDimension: 3 }),
  'the cliques of seven nodes': () =>
    SimplicialComplex.from({ links: allPairs(7), fillTriangles: true, maxDimension: 3 }),
  'an NGF of dimension 3': () => generateNgf({ nodeCount: 12, dimension: 3, flavor: 1, seed: 3 }),
  'an NGF of dimension 4': () => generateNgf({ nodeCount: 8, dimension: 4, seed: 1 }),
  'a torus of squares': () => CellComplex.from({ polygons: squares(4, 3, true) }),
  'polygons that share two sides': () =>
    CellComplex.from({ polygons: pairs('01234 01256 0127 478'), triangles: [[3, 4, 9]] }),
  'a multigraph': () => CellComplex.from({ links: pairs('01 10 01 12 21 23 30 34 43 45 54 54 67 76') }),
  'two-way roads round blocks': () =>
    CellComplex.from({
      links: pairs('10 01 12 21 14 41 03 45'),
      polygons: squares(2, 2, false),
      simplices: [[0, 1, 9, 10]],
    }),
};

export function randomList({ counts }, seed = 1) {
  const random = randomFrom(seed);
  return counts.map((count) => Float64Array.from({ length: count }, () => random() + random() + random() - 1.4));
}

export const splitList = ({ counts }, vector) => {
  const rest = [...vector];
  return counts.map((count) => Float64Array.from(rest.splice(0, count)));
};
