// Six shapes of complex at about a given number of simplices, shuffled. Four are clique complexes, with more triangles
// than links.
import { execFileSync } from 'node:child_process';
import { SimplicialComplex } from '../src/index.ts';
import { seededRandom } from '../src/random.ts';
import { type Arrays, arraysOf, SHAPES, shuffle } from './inputs.ts';
import { pythonWith } from './peers.ts';

const filled = (links: number[]): Arrays =>
  shuffle(SimplicialComplex.from({ links: Int32Array.from(links), fillTriangles: true }));

export function completeGraph(count: number): number[] {
  const links: number[] = [];
  for (let i = 0; i < count; i++) for (let j = 0; j < i; j++) links.push(i, j);
  return links;
}

/** Each link of a complete graph, with this chance. */
export function nearlyComplete(count: number, share: number): number[] {
  const random = seededRandom(1);
  let kept = false;
  return completeGraph(count).filter((_, at) => (kept = at % 2 ? kept : random() < share));
}

/** Points in a square, joined within the distance that gives each about twenty neighbours. */
function rips(count: number): number[] {
  const random = seededRandom(1);
  const points = Array.from({ length: count }, () => [random(), random()]).sort((a, b) => a[0] - b[0]);
  const reach = Math.sqrt(20 / (Math.PI * count));
  const links: number[] = [];
  for (const [i, [x, y]] of points.entries())
    for (let j = i + 1; j < count && points[j][0] - x < reach; j++)
      if (Math.hypot(points[j][0] - x, points[j][1] - y) < reach) links.push(i, j);
  return links;
}

/** The triangles of Qhull's Delaunay tetrahedra on points in a cube. */
function tetrahedra(count: number): Arrays {
  const script = `import itertools, sys, numpy as np, scipy.spatial
cells = np.sort(scipy.spatial.Delaunay(np.random.default_rng(1).random((${count}, 3))).simplices)
faces = np.vstack([cells[:, face] for face in itertools.combinations(range(4), 3)])
sys.stdout.buffer.write(np.unique(faces, axis=0).astype('<i4').tobytes())`;
  const bytes = Uint8Array.from(execFileSync(pythonWith('scipy') ?? 'python3', ['-c', script], { maxBuffer: 2 ** 30 }));
  return shuffle(SimplicialComplex.from({ triangles: new Int32Array(bytes.buffer) }));
}

/** Holme and Kim's growth: five links a node, by degree, each but the first closing a triangle nine times in ten. */
function clusteredPowerLaw(count: number): number[] {
  const random = seededRandom(1);
  const pick = (list: number[]): number => list[Math.floor(random() * list.length)];
  const links = completeGraph(6);
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const [at, node] of links.entries()) neighbours[node].push(links[at ^ 1]);
  for (let node = 6; node < count; node++) {
    let last = pick(links);
    const targets = new Set([last]);
    while (targets.size < 5) {
      if (random() < 0.9) targets.add(pick(neighbours[last]));
      else {
        last = pick(links);
        targets.add(last);
      }
    }
    for (const target of targets) {
      links.push(node, target);
      neighbours[node].push(target);
      neighbours[target].push(node);
    }
  }
  return links;
}

const whole = Math.round;

export const CLIQUE_SHAPES: Record<string, (simplices: number) => Arrays> = {
  complete: (size) => filled(completeGraph(whole(Math.cbrt(6 * size)))),
  rips: (size) => filled(rips(whole(size / 47))),
  tetrahedra: (size) => tetrahedra(whole(size / 22)),
  'power-law': (size) => filled(clusteredPowerLaw(whole(size / 11))),
};

export const BY_SIZE: Record<string, (simplices: number) => Arrays> = {
  ngf: (size) => arraysOf('ngf-1', whole(size / 4)),
  mesh: (size) => arraysOf('mesh', whole(size / 6)),
  ...CLIQUE_SHAPES,
  roads: (size) => SHAPES.roads(whole(size / 2.5)),
};
