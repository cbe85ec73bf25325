// Made-up measurements whose truth is known.
import { generateNgf, SimplicialComplex } from '../../src/index.ts';
import { grid, randomFrom, range } from './zoo.ts';

export function normalFrom(seed) {
  const random = randomFrom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export const graphOf = ({ links }) => SimplicialComplex.from({ links });
export const ngfGraph = (nodeCount) => graphOf(generateNgf({ nodeCount, seed: 1 }));

/** Streets on a grid. The flow circulates round each block, and one stream runs from node 0 to the end of its street. */
export function streets(side, seed = 1) {
  const normal = normalFrom(seed);
  const swirl = range(side).map(() => range(side).map(normal));
  const at = (x, y) => swirl[x]?.[y] ?? 0;
  const node = (x, y) => y * (side + 1) + x;
  const rows = range(side + 1).flatMap((u) =>
    range(side).flatMap((v) => [
      [node(v, u), node(v + 1, u), at(v, u) - at(v, u - 1) + (u === 0 ? 3 : 0)],
      [node(u, v), node(u, v + 1), at(u - 1, v) - at(u, v)],
    ]),
  );
  return { complex: SimplicialComplex.from({ links: rows.map(([i, j]) => [i, j]) }), flow: rows.map((row) => row[2]) };
}

/** A smooth head on a grid's nodes, and its drops along the links. */
export function heads(side) {
  const complex = graphOf(grid(side, side));
  const nodes = range(complex.nodeCount).map(() => 0);
  const normal = normalFrom(2);
  const pairs = range(complex.linkCount).map((link) => [...complex.links.subarray(2 * link, 2 * link + 2)]);
  for (const node of nodes.keys()) nodes[node] = 10 * normal();
  for (let round = 0; round < 10; round++)
    for (const [i, j] of pairs)
      [nodes[i], nodes[j]] = [0.9 * nodes[i] + 0.1 * nodes[j], 0.9 * nodes[j] + 0.1 * nodes[i]];
  return { complex, nodes: nodes.map((value) => 300 + value), links: pairs.map(([i, j]) => nodes[j] - nodes[i]) };
}

export function noisy(values, level, seed = 3) {
  const normal = normalFrom(seed);
  return Array.from(values, (value) => value + level * normal());
}

export function hidden(values, share, seed = 4) {
  const random = randomFrom(seed);
  return Array.from(values, (value) => (random() < share ? Number.NaN : value));
}

/** The share of true values inside their 95% intervals. */
export const coverage = (truth, output, deviation) =>
  Array.from(truth).filter((value, at) => Math.abs(output[at] - value) <= 1.96 * deviation[at]).length / truth.length;
