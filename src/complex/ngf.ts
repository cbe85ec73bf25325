// Network Geometry with Flavor (Bianconi and Rahmede, 2016). In dimension d, each new node is glued to one face of d nodes,
// chosen with probability ∝ exp(−β·Σε)·(1 + s·n), where ε are their energies and n + 1 simplices already lie on the face.
import { checkChoice, checkKeys, checkNumber, FINITE, wholeFrom } from '../checks.ts';
import { seededRandom } from '../random.ts';
import { SimplicialComplex } from './complex.ts';
import { checkSize } from './limits.ts';

/** The parameters of a Network Geometry with Flavor. */
export interface NgfOptions {
  /** N, above the dimension. In dimension 2, the complex has 2N − 3 links and N − 2 triangles. */
  nodeCount: number;
  /** That of the simplices which are glued together, from 1. Default 2. */
  dimension?: number;
  /** s: −1 (the default) grows a manifold, 0 attaches uniformly, 1 prefers faces that have many simplices. */
  flavor?: -1 | 0 | 1;
  /** The inverse temperature β, any finite number. Default 0. */
  beta?: number;
  /** A whole number from 0 to 2³² − 1. Default 0. */
  seed?: number;
}

const ENERGIES = 10;

/** The first level that holds tickets sets the scale, so that no β overflows. */
function pickLevel(levels: number[][], beta: number, draw: number, weights: Float64Array): number {
  const ratio = Math.exp(-Math.abs(beta));
  const levelAt = (k: number): number => (beta < 0 ? levels.length - 1 - k : k);
  let total = 0;
  let factor = 1;
  for (let k = 0; k < levels.length; k++) {
    if (total > 0) factor *= ratio;
    total += factor * levels[levelAt(k)].length;
    weights[k] = total;
  }
  let k = 0;
  while (weights[k] <= draw * total && weights[k] < total) k++;
  return levelAt(k);
}

/** Grows an NGF complex, in time linear in its size. Node energies are uniform whole numbers from 0 to 9. */
export function generateNgf(options: NgfOptions): SimplicialComplex {
  const given = checkKeys(options, ['nodeCount', 'flavor', 'beta', 'seed', 'dimension'], 'NGF options');
  const d = checkNumber('dimension', given.dimension ?? 2, wholeFrom(1, 64));
  const nodeCount = checkNumber('nodeCount', given.nodeCount, wholeFrom(d + 1));
  const flavor = checkChoice('flavor', given.flavor ?? -1, [-1, 0, 1]);
  const beta = checkNumber('beta', given.beta ?? 0, FINITE);
  const random = seededRandom(given.seed ?? 0);
  checkSize(Math.min(1e15, 2 ** d * (nodeCount - d + 1) - 1), `an NGF of ${nodeCount} nodes`);

  const energy = Uint8Array.from({ length: nodeCount }, () => Math.floor(ENERGIES * random()));
  const faces = new Int32Array(d * (1 + d * (nodeCount - d)));
  const simplices = new Int32Array((d + 1) * (nodeCount - d));
  // A face holds 1 + s·n tickets in the level of its energy.
  const levels = Array.from({ length: d * (ENERGIES - 1) + 1 }, (): number[] => []);
  const weights = new Float64Array(levels.length);
  let faceCount = 0;
  /** Adds the face of the simplex at `first` that lacks one of its vertices. */
  const addFace = (first: number, omitted: number): void => {
    let level = 0;
    for (let k = 0; k < d; k++) {
      faces[d * faceCount + k] = simplices[first + k + Number(k >= omitted)];
      level += energy[faces[d * faceCount + k]];
    }
    levels[level].push(faceCount++);
  };

  for (let node = 0; node < d; node++) simplices[node] = node;
  addFace(0, d);
  for (let node = d; node < nodeCount; node++) {
    let face = 0;
    if (node > d) {
      const tickets = levels[pickLevel(levels, beta, random(), weights)];
      const at = Math.floor(tickets.length * random());
      face = tickets[at];
      if (flavor === 1) tickets.push(face);
      if (flavor === -1) {
        tickets[at] = tickets[tickets.length - 1];
        tickets.pop();
      }
    }
    const first = (d + 1) * (node - d);
    for (let k = 0; k < d; k++) simplices[first + k] = faces[d * face + k];
    simplices[first + d] = node;
    for (let omitted = d - 1; omitted >= 0; omitted--) addFace(first, omitted);
  }
  const lists = Array.from({ length: Math.max(3, d + 1) }, (_, k) => (k === d ? simplices : k === d - 1 ? faces : []));
  return SimplicialComplex.from({ nodeCount, links: lists[1], triangles: lists[2], higher: lists.slice(3) });
}
