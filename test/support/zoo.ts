// Seeded complexes and signals for the tests.
import Delaunator from 'delaunator';
import { generateNgf, SimplicialComplex } from '../../src/index.ts';

export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);

export function shuffled(list, random) {
  const out = [...list];
  for (let i = out.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [out[i], out[j]] = [out[j], out[i]];
  }
  return out;
}

export const tuples = (list, arity) =>
  range(list.length / arity).map((i) => [...list.subarray(arity * i, arity * i + arity)]);

export function spinorOf({ nodeCount, linkCount }, vector) {
  const values = Float64Array.from(vector);
  return {
    nodes: values.slice(0, nodeCount),
    links: values.slice(nodeCount, nodeCount + linkCount),
    triangles: values.slice(nodeCount + linkCount),
  };
}

export function randomSignal(complex, seed = 1) {
  const random = randomFrom(seed);
  const values = new Float64Array(complex.nodeCount + complex.linkCount + complex.triangleCount);
  for (let i = 0; i < values.length; i++) values[i] = random() + random() + random() - 1.4;
  return spinorOf(complex, values);
}

/** The same complex with its nodes renamed and its simplices reordered and turned at random. */
export function scrambled(complex, seed) {
  const random = randomFrom(seed);
  const name = shuffled(range(complex.nodeCount), random);
  const mix = (list, arity) =>
    shuffled(tuples(list, arity), random).map((simplex) => shuffled(simplex, random).map((node) => name[node]));
  return SimplicialComplex.from({
    nodeCount: complex.nodeCount,
    links: mix(complex.links, 2),
    triangles: mix(complex.triangles, 3),
  });
}

/** A triangulated grid. `glue` maps a point of the closed rectangle to the one that it is identified with. */
function surface(width, height, glue) {
  const ids = new Map();
  const node = (x, y) => {
    const key = glue(x, y).join();
    if (!ids.has(key)) ids.set(key, ids.size);
    return ids.get(key);
  };
  return range(width).flatMap((x) =>
    range(height).flatMap((y) => [
      [node(x, y), node(x + 1, y), node(x + 1, y + 1)],
      [node(x, y), node(x + 1, y + 1), node(x, y + 1)],
    ]),
  );
}

const from = (description) => SimplicialComplex.from(description);
export const grid = (w, h) => from({ triangles: surface(w, h, (x, y) => [x, y]) });
export const torus = (w, h) => from({ triangles: surface(w, h, (x, y) => [x % w, y % h]) });
export const kleinBottle = (w, h) => from({ triangles: surface(w, h, (x, y) => [x % w, (x === w ? h - y : y) % h]) });
export const moebius = (w) => from({ triangles: surface(w, 1, (x, y) => (x === w ? [0, 1 - y] : [x, y])) });
export const path = (count) => from({ links: Int32Array.from({ length: 2 * count - 2 }, (_, at) => (at + 1) >> 1) });
export const ring = (count) =>
  from({ links: Int32Array.from({ length: 2 * count }, (_, at) => ((at + 1) >> 1) % count) });
export const star = (leaves) =>
  from({ links: Int32Array.from({ length: 2 * leaves }, (_, at) => (at & 1 ? (at + 1) >> 1 : 0)) });
export const book = (pages) => from({ triangles: range(pages).map((page) => [0, 1, page + 2]) });
export const clique = (count) =>
  from({ links: range(count).flatMap((i) => range(i).map((j) => [i, j])), fillTriangles: true });
/** Every three of each four consecutive nodes: a chain of hollow tetrahedra. */
export const tetrahedra = (count) =>
  from({
    links: range(count + 3).flatMap((i) => [1, 2, 3].filter((d) => d <= i).map((d) => [i - d, i])),
    fillTriangles: true,
  });

export function delaunay(count, seed = 1) {
  const random = randomFrom(seed);
  return from({ triangles: new Delaunator(Float64Array.from({ length: 2 * count }, random)).triangles });
}

/** Each link with probability `density`, and each 3-clique filled with probability `filled`. */
export function randomComplex(nodeCount, density, filled, seed) {
  const random = randomFrom(seed);
  const links = range(nodeCount).flatMap((i) =>
    range(i)
      .filter(() => random() < density)
      .map((j) => [i, j]),
  );
  const triangles = tuples(from({ nodeCount, links, fillTriangles: true }).triangles, 3).filter(
    () => random() < filled,
  );
  return scrambled(from({ nodeCount, links, triangles }), seed);
}

export function union(...parts) {
  const [links, triangles] = [[], []];
  let nodeCount = 0;
  for (const part of parts) {
    for (const node of part.links) links.push(node + nodeCount);
    for (const node of part.triangles) triangles.push(node + nodeCount);
    nodeCount += part.nodeCount;
  }
  return from({ nodeCount, links, triangles });
}

const PROJECTIVE_PLANE = [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 5, 1, 1, 2, 4, 2, 3, 5, 3, 4, 1, 4, 5, 2, 5, 1, 3];

export const ZOO = Object.entries({
  'one link': path(2),
  'one triangle': book(1),
  'no links': from({ nodeCount: 5 }),
  path: path(30),
  ring: ring(17),
  star: star(25),
  'graph without triangles': randomComplex(22, 0.3, 0, 3),
  'components and isolated nodes': union(
    from({ nodeCount: 2 }),
    ring(5),
    clique(4),
    book(3),
    from({ nodeCount: 1 }),
    path(4),
  ),
  sphere: clique(4),
  torus: torus(4, 4),
  'Klein bottle': kleinBottle(4, 4),
  'projective plane': from({ triangles: PROJECTIVE_PLANE }),
  'Moebius strip': moebius(7),
  'clique with more triangles than links': clique(8),
  'chain of tetrahedra': tetrahedra(9),
  'many triangles on one link': book(20),
  mesh: delaunay(24),
  'dense random complex': randomComplex(12, 0.7, 0.6, 5),
  'NGF -1': generateNgf({ nodeCount: 28, flavor: -1, seed: 1 }),
  'NGF 0': generateNgf({ nodeCount: 28, flavor: 0, seed: 2 }),
  'NGF 1': generateNgf({ nodeCount: 28, flavor: 1, beta: 0.3, seed: 3 }),
}).map(([name, complex], seed) => ({ name, complex: scrambled(complex, seed) }));

export const SOLVERS = ['cg', 'direct', 'chebyshev', 'auto'];
