// Seeded signals of many kinds, on any network. A kind gives only the dimensions that someone would measure.
import { randomNormal } from 'd3-random';
import { generateBand, generateEigenvector } from '../../src/analysis/index.ts';
import { decompose, type SimplicialComplex, type Spinor } from '../../src/index.ts';
import { below, pairsOf, type Random, range } from './networks.ts';

export type Kind = (complex: SimplicialComplex, random: Random) => Partial<Spinor> | Promise<Partial<Spinor>>;

export const white = (count: number, random: Random): Float64Array =>
  Float64Array.from({ length: count }, randomNormal.source(random)());
const dot = (x: Float64Array, y: Float64Array): number => x.reduce((sum, value, at) => sum + value * y[at], 0);

export const gradient = ({ links, linkCount }: SimplicialComplex, nodes: Float64Array): Float64Array =>
  Float64Array.from({ length: linkCount }, (_, link) => nodes[links[2 * link + 1]] - nodes[links[2 * link]]);

export function divergence({ links, nodeCount }: SimplicialComplex, flow: Float64Array): Float64Array {
  const sums = new Float64Array(nodeCount);
  for (const [at, node] of links.entries()) sums[node] += (at & 1 ? 1 : -1) * flow[at >> 1];
  return sums;
}

/** (B₁WB₁ᵀ + shift)⁻¹·right, by conjugate gradients. */
export function relax(complex: SimplicialComplex, right: Float64Array, shift: number, weights?: Float64Array) {
  let [x, r, p] = [right.map(() => 0), right, right];
  for (let step = 0; step < 20_000 && dot(r, r) > 1e-22 * dot(right, right); step++) {
    const flow = gradient(complex, p).map((value, link) => value * (weights?.[link] ?? 1));
    const image = divergence(complex, flow).map((value, at) => value + shift * p[at]);
    const [before, alpha] = [dot(r, r), dot(r, r) / dot(p, image)];
    x = x.map((value, at) => value + alpha * p[at]);
    r = r.map((value, at) => value - alpha * image[at]);
    const beta = dot(r, r) / before;
    p = p.map((value, at) => r[at] + beta * value);
  }
  return x;
}

export function smooth(complex: SimplicialComplex, random: Random): Float64Array {
  const shift = 10 ** (-0.5 - 1.5 * random());
  return relax(complex, relax(complex, white(complex.nodeCount, random), shift), shift);
}

/** A breadth-first forest from `roots`: for each node, its root and the half-link towards it. */
export function forest(complex: SimplicialComplex, roots: number[], random: Random) {
  const halves = range(complex.nodeCount).map((): number[] => []);
  for (const [at, node] of complex.links.entries()) halves[node].splice(below(halves[node].length + 1, random), 0, at);
  const reached = new Map(roots.map((root) => [root, { root, half: -1 }]));
  for (const [node, { root }] of reached)
    for (const at of halves[node])
      if (!reached.has(complex.links[at ^ 1])) reached.set(complex.links[at ^ 1], { root, half: at });
  return reached;
}

export function steps(complex: SimplicialComplex, random: Random): Float64Array {
  const roots = range(3 + below(4, random)).map(() => below(complex.nodeCount, random));
  const [regions, levels] = [forest(complex, roots, random), white(complex.nodeCount, random)];
  return levels.map((_, node) => levels[regions.get(node)?.root ?? node]);
}

/** A network of resistors, fed at this share of its nodes. */
export function circuit(complex: SimplicialComplex, random: Random, share: number, unevenness: number) {
  const weights = white(complex.linkCount, random).map((value) => Math.exp(unevenness * value));
  const fed = white(complex.nodeCount, random).map((value, node) => (node < 2 || random() < share ? value : 0));
  const mean = fed.reduce((sum, value) => sum + value) / fed.filter(Boolean).length;
  const nodes = relax(
    complex,
    fed.map((value) => value && value - mean),
    1e-3 / complex.nodeCount,
    weights,
  );
  return { nodes, links: gradient(complex, nodes).map((value, link) => -value * weights[link]) };
}

/** Journeys along shortest paths between a few sites. */
export function traffic(complex: SimplicialComplex, random: Random, share: number): Float64Array {
  const flow = new Float64Array(complex.linkCount);
  const sites = range(2 + Math.min(60, Math.floor(share * complex.nodeCount))).map(() =>
    below(complex.nodeCount, random),
  );
  for (const root of sites) {
    const paths = forest(complex, [root], random);
    for (const start of sites) {
      const volume = Math.exp(white(1, random)[0]);
      for (let half = paths.get(start)?.half ?? -1; half >= 0; half = paths.get(complex.links[half])?.half ?? -1)
        flow[half >> 1] += half & 1 ? volume : -volume;
    }
  }
  return flow;
}

export async function circulation(complex: SimplicialComplex, links: Float64Array): Promise<Float64Array> {
  const { sector1 } = await decompose(complex, { links });
  const rest = links.map((value, link) => value - sector1.links[link]);
  return dot(rest, rest) > 1e-9 * dot(links, links) ? rest : links;
}

const band = (complex: SimplicialComplex, random: Random, sector: 1 | 2 = 1): Promise<Spinor> => {
  const options = { sector, center: 0.7 + random(), width: 0.3, seed: below(1e6, random) };
  // A complete graph has no eigenvalue so low.
  return generateBand(complex, options).catch(() => generateBand(complex, { ...options, width: 3 }));
};

/** The kinds on which the estimator was developed. */
export const FAMILIAR_KINDS: Record<string, Kind> = {
  'smooth field': (complex, random) => ({ nodes: smooth(complex, random) }),
  'field with steps': (complex, random) => ({ nodes: steps(complex, random) }),
  'rough field': (complex, random) => ({ nodes: relax(complex, white(complex.nodeCount, random), 1) }),
  'white nodes': (complex, random) => ({ nodes: white(complex.nodeCount, random) }),
  'white links': (complex, random) => ({ links: white(complex.linkCount, random) }),
  'white spinor': (complex, random) => ({
    nodes: white(complex.nodeCount, random),
    links: white(complex.linkCount, random),
    triangles: white(complex.triangleCount, random),
  }),
  gradient: (complex, random) => ({ links: gradient(complex, smooth(complex, random)) }),
  current: (complex, random) => ({ links: circuit(complex, random, 0.15, 0.7).links }),
  'current fed everywhere': (complex, random) => ({ links: circuit(complex, random, 1, 0.7).links }),
  traffic: (complex, random) => ({ links: traffic(complex, random, 0.1) }),
  circulation: async (complex, random) => ({ links: await circulation(complex, white(complex.linkCount, random)) }),
  'heads and drops': (complex, random) => circuit(complex, random, 1, 0),
  'voltages and currents': (complex, random) => circuit(complex, random, 0.3, 0.7),
  'unrelated nodes and links': (complex, random) => ({
    nodes: smooth(complex, random),
    links: traffic(complex, random, 0.1),
  }),
  band: async (complex, random) => {
    const { nodes, links } = await band(complex, random);
    return { nodes, links };
  },
  'links of a band': async (complex, random) => ({ links: (await band(complex, random)).links }),
  'band on triangles': (complex, random) => band(complex, random, complex.triangleCount > 0 ? 2 : 1),
  'skewed field': (complex, random) => {
    const nodes = smooth(complex, random);
    const [low, high] = [Math.min(...nodes), Math.max(...nodes)];
    return { nodes: nodes.map((value) => Math.exp((4 * (value - low)) / (high - low))) };
  },
  'slope with steps': (complex, random) => {
    const slope = smooth(complex, random);
    const reach = Math.max(...slope) - Math.min(...slope);
    return { nodes: steps(complex, random).map((value, node) => value + (2 * slope[node]) / reach) };
  },
  'nodes of a band': async (complex, random) => ({ nodes: (await band(complex, random)).nodes }),
  'uniform nodes': (complex, random) => ({ nodes: Float64Array.from({ length: complex.nodeCount }, random) }),
  lengths: (complex, random) => ({ links: white(complex.linkCount, random).map((value) => Math.exp(value / 2)) }),
  ranking: (complex, random) => ({ links: gradient(complex, white(complex.nodeCount, random)) }),
  'uneven current': (complex, random) => ({ links: circuit(complex, random, 0.05, 1.5).links }),
  'busy traffic': (complex, random) => ({ links: traffic(complex, random, 0.4) }),
  'pipe flow with heads': (complex, random) => {
    const { nodes, links } = circuit(complex, random, 0.5, 0);
    return { nodes, links: links.map((value) => Math.sign(value) * Math.sqrt(Math.abs(value))) };
  },
  'flow with its sources': (complex, random) => {
    const { links } = circuit(complex, random, 1, 0.5);
    return { nodes: divergence(complex, links), links };
  },
  'means and differences': (complex, random) => {
    const nodes = smooth(complex, random);
    return { nodes, links: Float64Array.from(pairsOf(complex), ([i, j]) => nodes[i] + nodes[j]) };
  },
  eigenvector: async (complex, random) => {
    const { nodes, links } = await generateEigenvector(complex, { mode: random() < 0.5 ? 2 : -1 });
    return { nodes, links };
  },
};

export const sum = (x: Float64Array, y: Float64Array, by: number): Float64Array => {
  const factor = by * Math.sqrt(dot(x, x) / dot(y, y)) || 0;
  return x.map((value, at) => value + factor * y[at]);
};

/** The held-out kinds. */
export const UNFAMILIAR_KINDS: Record<string, Kind> = {
  'field with a front': (complex, random) => {
    const nodes = smooth(complex, random);
    const [low, high] = [Math.min(...nodes), Math.max(...nodes)];
    return { nodes: nodes.map((value) => Math.tanh((8 * (value - low)) / (high - low) - 4)) };
  },
  'counts on nodes': (complex, random) => ({
    nodes: white(complex.nodeCount, random).map((value) => Math.floor(3 * Math.abs(value))),
  }),
  'field with texture': (complex, random) => ({
    nodes: sum(smooth(complex, random), white(complex.nodeCount, random), 0.05),
  }),
  'commuting with through traffic': (complex, random) => ({
    links: sum(traffic(complex, random, 0.2), circuit(complex, random, 0.1, 0.3).links, 1),
  }),
  'gradient with eddies': async (complex, random) => ({
    links: sum(
      gradient(complex, smooth(complex, random)),
      await circulation(complex, traffic(complex, random, 0.1)),
      0.5,
    ),
  }),
  'rounded margins': (complex, random) => ({
    links: gradient(complex, white(complex.nodeCount, random)).map((value) => Math.round(20 * value)),
  }),
  'saturating current with voltages': (complex, random) => {
    const { nodes, links } = circuit(complex, random, 0.4, 0.3);
    const size = Math.sqrt(dot(links, links) / links.length);
    return { nodes, links: links.map((value) => Math.tanh(value / size)) };
  },
  'loads and traffic': (complex, random) => {
    const links = traffic(complex, random, 0.3);
    const nodes = new Float64Array(complex.nodeCount);
    for (const [at, node] of complex.links.entries()) nodes[node] += Math.abs(links[at >> 1]);
    return { nodes, links };
  },
  'levels and lengths': (complex, random) => ({
    nodes: steps(complex, random),
    links: Float64Array.from({ length: complex.linkCount }, random),
  }),
  'two bands': async (complex, random) => {
    const [one, other] = [await band(complex, random), await band(complex, random)];
    return {
      nodes: one.nodes.map((value, at) => value + other.nodes[at]),
      links: one.links.map((value, at) => value - other.links[at]),
    };
  },
};
