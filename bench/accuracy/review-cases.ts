// Shapes and kinds of signal on which the model's rules beside its score were chosen.
import type { SimplicialComplex } from '../../src/index.ts';
import { below, graph, lattice, type Pair, pairsOf, type Random, range, type Shape, side, tree } from './networks.ts';
import {
  circuit,
  circulation,
  divergence,
  forest,
  gradient,
  type Kind,
  smooth,
  steps,
  sum,
  traffic,
  white,
} from './signals.ts';

export const REVIEW_SHAPES: Record<string, Shape> = {
  'streets with diagonals': (count, random) => {
    const width = side(count);
    const diagonals = range(width * (width - 1)).filter((at) => at % width < width - 1 && random() < 0.3);
    return graph(
      [...lattice(width, width, () => random() < 0.85), ...diagonals.map((at): Pair => [at, at + width + 1])],
      random,
      true,
    );
  },
  'strip of triangles': (count, random) =>
    graph(
      range(count - 2).flatMap((at): Pair[] => [
        [at, at + 1],
        [at, at + 2],
      ]),
      random,
      true,
    ),
  airports: (count, random) => {
    const hubs = 2 + (side(count) >> 1);
    return graph(
      range(2 * count).map((at): Pair => [at >> 1, below(hubs, random)]),
      random,
    );
  },
  'mains with loops': (count, random) =>
    graph(
      [...tree(count, random), ...range(count >> 2).map((): Pair => [below(count, random), below(count, random)])],
      random,
    ),
  cylinder: (count, random) =>
    graph(
      lattice(Math.max(3, count >> 2), 4, () => true, true),
      random,
    ),
};

/** Each node's number of links from one node. */
function distances(complex: SimplicialComplex, random: Random): Float64Array {
  const depths = new Float64Array(complex.nodeCount);
  for (const [node, { half }] of forest(complex, [below(complex.nodeCount, random)], random))
    depths[node] = half < 0 ? 0 : depths[complex.links[half]] + 1;
  return depths;
}

/** Rain on every node runs down a tree to one outlet. */
function runoff(complex: SimplicialComplex, random: Random): Float64Array {
  const [flow, rain] = [new Float64Array(complex.linkCount), smooth(complex, random)];
  const [least, carried] = [Math.min(...rain), new Float64Array(complex.nodeCount)];
  for (const [node, { half }] of [...forest(complex, [0], random)].reverse()) {
    if (half < 0) continue;
    carried[node] += rain[node] - least;
    carried[complex.links[half]] += carried[node];
    flow[half >> 1] = half & 1 ? carried[node] : -carried[node];
  }
  return flow;
}

export const REVIEW_KINDS: Record<string, Kind> = {
  runoff: (complex, random) => ({ links: runoff(complex, random) }),
  'travel times': (complex, random) => ({ nodes: distances(complex, random) }),
  plume: (complex, random) => ({ nodes: distances(complex, random).map((depth) => Math.exp(-depth / 4)) }),
  'grainy field': (complex, random) => ({ nodes: sum(smooth(complex, random), white(complex.nodeCount, random), 0.2) }),
  'price ratios': (complex, random) => ({
    links: gradient(complex, sum(steps(complex, random), white(complex.nodeCount, random), 1)),
  }),
  'bus routes': async (complex, random) => ({ links: await circulation(complex, traffic(complex, random, 0.3)) }),
  'deliveries with their orders': (complex, random) => {
    const links = traffic(complex, random, 0.25);
    return { nodes: divergence(complex, links), links };
  },
  'temperatures and heat': (complex, random) => {
    const nodes = smooth(complex, random);
    return { nodes, links: gradient(complex, nodes).map((rise) => -rise) };
  },
  'wind with a vortex': async (complex, random) => ({
    links: sum(circuit(complex, random, 0.05, 0).links, await circulation(complex, runoff(complex, random)), 0.7),
  }),
  'altitudes and tolls': (complex, random) => ({
    nodes: smooth(complex, random),
    links: Float64Array.from(pairsOf(complex), () => Math.ceil(5 * random())),
  }),
};
