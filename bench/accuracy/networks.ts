// Seeded networks of many shapes, each by about its number of nodes.
import { generateNgf, SimplicialComplex } from '../../src/index.ts';
import { delaunayMesh } from '../inputs.ts';

export type Random = () => number;
export type Pair = [number, number];
export type Shape = (count: number, random: Random) => SimplicialComplex;

export const range = (count: number): number[] => Array.from({ length: count }, (_, at) => at);
export const below = (count: number, random: Random): number => Math.floor(count * random());

export const pairsOf = ({ links, linkCount }: SimplicialComplex): Pair[] =>
  range(linkCount).map((link) => [links[2 * link], links[2 * link + 1]]);

/** Drops loops and repeats, and turns each link at random. */
export function graph(pairs: Pair[], random: Random, fillTriangles = false): SimplicialComplex {
  const distinct = new Map(pairs.filter(([i, j]) => i !== j).map((pair) => [pair.toSorted().join(), pair]));
  const links = [...distinct.values()].map((pair) => (random() < 0.5 ? pair : pair.toReversed()));
  return SimplicialComplex.from({ links, fillTriangles });
}

export function lattice(width: number, height: number, keep: (x: number, y: number) => boolean, wrap = false): Pair[] {
  const node = (x: number, y: number): number => (x % width) + width * (y % height);
  return range(width * height).flatMap((at): Pair[] => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const right: Pair[] = wrap || x + 1 < width ? [[at, node(x + 1, y)]] : [];
    return (wrap || y + 1 < height) && keep(x, y) ? [...right, [at, node(x, y + 1)]] : right;
  });
}

export const side = (count: number): number => Math.max(3, Math.round(Math.sqrt(count)));
export const tree = (count: number, random: Random): Pair[] =>
  range(count - 1).map((at) => [at + 1, below(at + 1, random)]);
const mesh: Shape = (count, random) => delaunayMesh(count, below(1e6, random));

function attach(count: number, random: Random, closing: number): Pair[] {
  const pairs: Pair[] = [[0, 1]];
  for (let node = 2; node < count; node++) {
    const [link, end] = [pairs[below(pairs.length, random)], below(2, random)];
    const other = random() < closing ? link[1 - end] : pairs[below(pairs.length, random)][end];
    pairs.push([node, link[end]], [node, other]);
  }
  return pairs;
}

/** The shapes on which the estimator was developed. */
export const FAMILIAR: Record<string, Shape> = {
  ring: (count, random) =>
    graph(
      range(count).map((at) => [at, (at + 1) % count]),
      random,
    ),
  grid: (count, random) =>
    graph(
      lattice(side(count), side(count), () => true),
      random,
    ),
  mesh,
  roads: (count, random) =>
    graph(
      pairsOf(mesh(count, random)).filter(() => random() < 0.55),
      random,
      true,
    ),
  tree: (count, random) => graph(tree(count, random), random),
  NGF: (count, random) => generateNgf({ nodeCount: count, flavor: random() < 0.5 ? -1 : 0, seed: below(1e6, random) }),
  'NGF graph': (count, random) => graph(pairsOf(generateNgf({ nodeCount: count, seed: below(1e6, random) })), random),
  random: (count, random) =>
    graph([...tree(count, random), ...range(count).map((at): Pair => [at, below(count, random)])], random),
  'power law': (count, random) => graph(attach(count, random, 0), random),
  complete: (count, random) =>
    graph(
      range(Math.min(count, 14)).flatMap((i) => range(i).map((j): Pair => [i, j])),
      random,
      true,
    ),
  path: (count, random) =>
    graph(
      lattice(count, 1, () => true),
      random,
    ),
  ladder: (count, random) =>
    graph(
      lattice(count >> 1, 2, () => true),
      random,
    ),
  honeycomb: (count, random) =>
    graph(
      lattice(side(count), side(count), (x, y) => (x + y) % 2 === 0),
      random,
    ),
  torus: (count, random) =>
    graph(
      lattice(side(count), side(count), () => true, true),
      random,
    ),
  'small world': (count, random) =>
    graph(
      range(count).flatMap((at) =>
        [1, 2].map((step): Pair => [at, random() < 0.1 ? below(count, random) : (at + step) % count]),
      ),
      random,
      true,
    ),
  Rips: (count, random) => {
    const points = range(count).map(() => [random(), random()]);
    const near = (i: number, j: number): boolean =>
      Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]) ** 2 < 2.2 / count;
    return graph(
      range(count).flatMap((i) => range(i).flatMap((j): Pair[] => (near(i, j) ? [[i, j]] : []))),
      random,
      true,
    );
  },
  'clustered power law': (count, random) => graph(attach(count, random, 0.7), random, true),
  islands: (count, random) => {
    const half = Math.max(4, count >> 1);
    const other = pairsOf(mesh(half, random)).map(([i, j]): Pair => [i + half, j + half]);
    return graph([...tree(half, random), ...other], random, true);
  },
};

/** The held-out shapes. */
export const UNFAMILIAR: Record<string, Shape> = {
  'ring roads': (count, random) => {
    const spokes = Math.max(4, side(count));
    const pairs = range(Math.max(8, count - (count % spokes))).flatMap((at): Pair[] => [
      [at, at - (at % spokes) + ((at + 1) % spokes)],
      ...(at >= spokes && (at % spokes === 0 || random() < 0.6) ? [[at, at - spokes] as Pair] : []),
    ]);
    return graph(pairs, random);
  },
  feeders: (count, random) =>
    graph(
      [
        ...range(count - 1).map((at): Pair => [at + 1, Math.max(0, at - below(4, random))]),
        ...range(count >> 3).map((): Pair => [below(count, random), below(count, random)]),
      ],
      random,
      true,
    ),
  communities: (count, random) =>
    graph(
      [
        ...tree(count, random),
        ...range(2 * count).map(
          (at): Pair => [at >> 1, Math.min(count - 1, (at >> 1) - ((at >> 1) % 12) + below(12, random))],
        ),
      ],
      random,
      true,
    ),
  cube: (count, random) => {
    const edge = Math.max(2, Math.round(Math.cbrt(count)));
    const pairs = range(edge ** 3).flatMap((at) =>
      [1, edge, edge ** 2].flatMap((step): Pair[] =>
        Math.floor(at / step) % edge < edge - 1 ? [[at, at + step]] : [],
      ),
    );
    return graph(pairs, random);
  },
  'mesh with holes': (count, random) =>
    graph(
      pairsOf(mesh(count, random)).filter(() => random() < 0.85),
      random,
      true,
    ),
};
