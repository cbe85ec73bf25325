// The complexes and signals that the benchmarks share. Everything is seeded.

import { randomNormal } from 'd3-random';
import Delaunator from 'delaunator';
import { sizeOf, verticesIn } from '../src/complex/complex.ts';
import { listOf, namedOf } from '../src/complex/dimensions.ts';
import { splitSpinor } from '../src/complex/spinor.ts';
import {
  createEngine,
  type Decomposition,
  generateNgf,
  SimplicialComplex,
  type Spinor,
  type SpinorLike,
} from '../src/index.ts';
import { seededRandom } from '../src/random.ts';

export const FAMILIES = ['ngf-1', 'ngf0', 'ngf1', 'mesh'] as const;
export type Family = (typeof FAMILIES)[number];

/** What a user holds before the job: plain typed arrays. */
export interface Arrays {
  nodeCount: number;
  links: Int32Array;
  triangles: Int32Array;
  higher?: Int32Array[];
}

export function delaunayMesh(nodeCount: number, seed = 1): SimplicialComplex {
  const points = Float64Array.from({ length: 2 * nodeCount }, seededRandom(seed));
  return SimplicialComplex.from({ nodeCount, triangles: new Delaunator(points).triangles });
}

function permutation(count: number, random: () => number): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = Math.floor(random() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/** Renames the nodes, and reorders and turns the simplices, all at random. */
export function shuffle(complex: SimplicialComplex): Arrays {
  const random = seededRandom(2);
  const name = permutation(complex.nodeCount, random);
  const mix = (list: Int32Array, arity: number): Int32Array => {
    const out = new Int32Array(list.length);
    permutation(list.length / arity, random).forEach((from, to) => {
      const turn = Math.floor(random() * arity);
      const step = random() < 0.5 ? 1 : arity - 1;
      for (let k = 0; k < arity; k++) out[arity * to + k] = name[list[arity * from + ((turn + step * k) % arity)]];
    });
    return out;
  };
  const [links, triangles] = [mix(complex.links, 2), mix(complex.triangles, 3)];
  const higher = complex.counts.slice(3).map((_, at) => mix(verticesIn(complex, at + 3), at + 4));
  return { nodeCount: complex.nodeCount, links, triangles, ...(higher.length > 0 && { higher }) };
}

export function arraysOf(family: Family, nodeCount: number, dimension = 2): Arrays {
  const flavor = Number(family.slice(3)) as -1 | 0 | 1;
  return shuffle(family === 'mesh' ? delaunayMesh(nodeCount) : generateNgf({ nodeCount, flavor, dimension, seed: 1 }));
}

function arraysFrom(links: ArrayLike<number>, triangles: ArrayLike<number> = []): Arrays {
  return shuffle(SimplicialComplex.from({ links, triangles }));
}

/** Shapes that are hard on one solver or another, by their number of nodes. */
export const SHAPES: Record<string, (count: number) => Arrays> = {
  path: (count) => arraysFrom(Int32Array.from({ length: 2 * count - 2 }, (_, at) => (at + 1) >> 1)),
  star: (count) => arraysFrom(Int32Array.from({ length: 2 * count }, (_, at) => (at & 1 ? (at + 1) >> 1 : 0))),
  book: (count) =>
    arraysFrom(
      [],
      Int32Array.from({ length: 3 * count }, (_, at) => (at % 3 < 2 ? at % 3 : 2 + (at - 2) / 3)),
    ),
  /** A mesh in a rectangle about ten points wide. */
  strip: (count) => {
    const random = seededRandom(1);
    const points = Float64Array.from({ length: 2 * count }, (_, at) => random() * (at & 1 ? 10 : count / 10));
    return arraysFrom([], new Delaunator(points).triangles);
  },
  /** A mesh with 55% of its links gone and the remaining 3-cliques filled: about three roads a junction. */
  roads: (count) => {
    const random = seededRandom(3);
    let kept = false;
    const links = delaunayMesh(count).links.filter((_, at) => {
      if (at % 2 === 0) kept = random() < 0.45;
      return kept;
    });
    return shuffle(SimplicialComplex.from({ links, fillTriangles: true }));
  },
};

export function whiteNoise(complex: SimplicialComplex, seed: number): Spinor {
  const normal = randomNormal.source(seededRandom(seed))();
  const values = new Float64Array(sizeOf(complex));
  for (let i = 0; i < values.length; i++) values[i] = normal();
  return splitSpinor(complex, values);
}

export function normOf(spinor: Spinor): number {
  return Math.sqrt(
    listOf(spinor).reduce((sum, values) => values.reduce((part, value) => part + value * value, sum), 0),
  );
}

/** a·x + b·y */
export function mixed(a: number, x: Spinor, b: number, y: Spinor): Spinor {
  const others = listOf(y);
  return namedOf(listOf(x).map((values, k) => values.map((value, i) => a * value + b * others[k][i])));
}

const partIn = ({ sector1, sector2, higher = [] }: Decomposition, sector: number): Spinor =>
  [sector1, sector2, ...higher][sector - 1];

/** In each of the sectors, a unit band round λ = 1 and noise of norm 0.6. */
export async function noisyBand(complex: SimplicialComplex, sectors: number[], seed = 1): Promise<Spinor> {
  const engine = await createEngine(complex);
  const noise = engine.decompose(whiteNoise(complex, 2 * seed));
  let sum = mixed(0, noise.harmonic, 0, noise.harmonic);
  for (const sector of sectors) {
    let band = partIn(engine.decompose(whiteNoise(complex, 2 * seed + 1)), sector);
    for (let pass = 0; pass < 3; pass++) band = engine.denoise(band, { tau: 5, mass: 1, sector }).signal;
    const part = partIn(noise, sector);
    sum = mixed(1, sum, 1, mixed(1 / normOf(band), band, 0.6 / normOf(part), part));
  }
  engine.dispose();
  return sum;
}

/** A noisy band on every simplex; or the links of a random potential's gradient with noise, of which a fifth may be missing. */
export async function measuredSignal(complex: SimplicialComplex, kind: string): Promise<SpinorLike> {
  if (kind === 'band') return noisyBand(complex, [1]);
  const [{ nodes }, noise, random] = [whiteNoise(complex, 1), whiteNoise(complex, 2).links, seededRandom(1)];
  const { links } = complex;
  const flow = noise.map((error, link) => nodes[links[2 * link + 1]] - nodes[links[2 * link]] + 0.3 * error);
  return { links: kind === 'flow' ? flow : flow.map((value) => (random() < 0.2 ? Number.NaN : value)) };
}
