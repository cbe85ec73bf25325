// Shapes and kinds of signal that were written after the model and its rules were fixed.
import { below, graph, lattice, type Pair, type Random, range, type Shape, side, tree } from './networks.ts';
import {
  circuit,
  circulation,
  divergence,
  gradient,
  type Kind,
  relax,
  smooth,
  steps,
  sum,
  traffic,
  white,
} from './signals.ts';

/** Each of some random points in a square is joined to those within a radius. */
function radio(count: number, random: Random): Pair[] {
  const points = range(count).map(() => [random(), random()]);
  return points.flatMap(([x, y], i) =>
    range(i).flatMap((j): Pair[] =>
      j === i - 1 && i % 9 === 0
        ? [[i, j]]
        : Math.hypot(x - points[j][0], y - points[j][1]) ** 2 < 2 / count
          ? [[i, j]]
          : [],
    ),
  );
}

export const FRESH_SHAPES: Record<string, Shape> = {
  'radio masts': (count, random) => graph([[0, 1], ...radio(count, random)], random, random() < 0.5),
  'brick wall': (count, random) =>
    graph(
      lattice(2 * side(count >> 1), side(count >> 1), (x, y) => (x + 2 * y) % 4 === 0),
      random,
    ),
  'river with canals': (count, random) =>
    graph(
      [
        ...range(count - 1).map((at): Pair => [at + 1, Math.max(0, at - below(6, random))]),
        ...range(count >> 3).map((at): Pair => [8 * at, 8 * at + 7]),
      ],
      random,
    ),
  'two towns with bridges': (count, random) => {
    const width = side(count >> 1);
    const town = lattice(width, width, () => random() < 0.9);
    const bridges = range(3).map((): Pair => [below(width, random), width ** 2 + below(width, random)]);
    return graph([...town, ...town.map(([i, j]): Pair => [i + width ** 2, j + width ** 2]), ...bridges], random);
  },
  'two trees': (count, random) => graph([...tree(count, random), ...tree(count, random)], random, true),
};

export const FRESH_KINDS: Record<string, Kind> = {
  'gas from a few wells': (complex, random) => ({ links: circuit(complex, random, 0.03, 0.4).links }),
  'heat round stoves': (complex, random) => ({
    nodes: relax(
      complex,
      white(complex.nodeCount, random).map((value, node) => (node < 2 || value > 1.9 ? 1 : 0)),
      0.05,
    ),
  }),
  'squared field': (complex, random) => ({ nodes: smooth(complex, random).map((value) => value * value) }),
  'tariff zones': (complex, random) => ({ nodes: sum(steps(complex, random), steps(complex, random), 0.4) }),
  'survey of heights': (complex, random) => {
    const nodes = relax(complex, white(complex.nodeCount, random), 0.02);
    return { nodes, links: gradient(complex, nodes) };
  },
  'air in ducts': async (complex, random) => ({
    links: await circulation(complex, circuit(complex, random, 0.2, 1).links),
  }),
  freight: (complex, random) => ({ links: sum(traffic(complex, random, 0.05), traffic(complex, random, 0.5), 0.5) }),
  'loads and currents': (complex, random) => {
    const { links } = circuit(complex, random, 0.6, 0.3);
    return { nodes: divergence(complex, links).map((value) => -value), links };
  },
  'pressures and ages': (complex, random) => ({
    nodes: circuit(complex, random, 0.1, 0.3).nodes,
    links: white(complex.linkCount, random).map((value) => 40 + 15 * value),
  }),
  incomes: (complex, random) => ({
    nodes: sum(
      steps(complex, random),
      white(complex.nodeCount, random).map((value) => Math.exp(value / 2)),
      1.5,
    ),
  }),
};
