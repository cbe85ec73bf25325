// Network Geometry with Flavor in dimension 2 (Bianconi and Rahmede, 2016). Each new node is glued to one link,
// chosen with probability ∝ exp(−β(εᵢ + εⱼ))·(1 + s·n), where n + 1 triangles already lie on the link.
import { checkChoice, checkKeys, checkNumber, FINITE, wholeFrom } from '../checks.ts';
import { seededRandom } from '../random.ts';
import { SimplicialComplex } from './complex.ts';
import { checkSize } from './limits.ts';

/** The parameters of a Network Geometry with Flavor. */
export interface NgfOptions {
  /** N, at least 3. The complex has 2N − 3 links and N − 2 triangles. */
  nodeCount: number;
  /** s: −1 (the default) grows a manifold, 0 attaches uniformly, 1 prefers links that have many triangles. */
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
  const given = checkKeys(options, ['nodeCount', 'flavor', 'beta', 'seed'], 'NGF options');
  const nodeCount = checkNumber('nodeCount', given.nodeCount, wholeFrom(3));
  const flavor = checkChoice('flavor', given.flavor ?? -1, [-1, 0, 1]);
  const beta = checkNumber('beta', given.beta ?? 0, FINITE);
  const random = seededRandom(given.seed ?? 0);
  checkSize(4 * nodeCount - 5, `an NGF of ${nodeCount} nodes`);

  const energy = Uint8Array.from({ length: nodeCount }, () => Math.floor(ENERGIES * random()));
  const links = new Int32Array(2 * (2 * nodeCount - 3));
  const triangles = new Int32Array(3 * (nodeCount - 2));
  // A link holds 1 + s·n tickets in the level of its energy εᵢ + εⱼ.
  const levels = Array.from({ length: 2 * ENERGIES - 1 }, (): number[] => []);
  const weights = new Float64Array(levels.length);
  let linkCount = 0;
  const addLink = (low: number, high: number): void => {
    links[2 * linkCount] = low;
    links[2 * linkCount + 1] = high;
    levels[energy[low] + energy[high]].push(linkCount++);
  };

  addLink(0, 1);
  for (let node = 2; node < nodeCount; node++) {
    let link = 0;
    if (node > 2) {
      const tickets = levels[pickLevel(levels, beta, random(), weights)];
      const at = Math.floor(tickets.length * random());
      link = tickets[at];
      if (flavor === 1) tickets.push(link);
      if (flavor === -1) {
        tickets[at] = tickets[tickets.length - 1];
        tickets.pop();
      }
    }
    const at = 3 * (node - 2);
    triangles[at] = links[2 * link];
    triangles[at + 1] = links[2 * link + 1];
    triangles[at + 2] = node;
    addLink(triangles[at], node);
    addLink(triangles[at + 1], node);
  }
  return SimplicialComplex.from({ nodeCount, links, triangles });
}
