import { facesOf, type SimplicialComplex } from './complex.ts';
import { findCycles } from './cycles.ts';
import { exactRank } from './rank.ts';
import { SignedSets } from './signed-sets.ts';

const known = new WeakMap<SimplicialComplex, [number, number, number]>();

/** Marks the links of a spanning forest. It is shallow where it can be, which leaves less to eliminate. */
function spanningForest(complex: SimplicialComplex): Uint8Array {
  const { links, nodeCount, linkCount } = complex;
  const degree = new Int32Array(nodeCount);
  for (const node of links) degree[node]++;
  // Each node first holds on to its neighbour of highest degree.
  const best = new Int32Array(nodeCount).fill(-1);
  for (let at = 0; at < links.length; at++) {
    const held = best[links[at]];
    if (held < 0 || degree[links[at ^ 1]] > degree[links[held ^ 1]]) best[links[at]] = at;
  }
  const sets = new SignedSets(nodeCount);
  const inForest = new Uint8Array(linkCount);
  const offer = (link: number): void => {
    if (sets.join(links[2 * link], links[2 * link + 1])) inForest[link] = 1;
  };
  for (const at of best) if (at >= 0) offer(at >> 1);
  for (let link = 0; link < linkCount; link++) offer(link);
  return inForest;
}

/**
 * The Betti numbers over the reals: the numbers of components, holes and cavities, which are also the dimensions of the
 * harmonic spaces on nodes, links and triangles. They are exact: no floating-point number is involved.
 */
export function bettiNumbers(complex: SimplicialComplex): [number, number, number] {
  facesOf(complex);
  const numbers = known.get(complex) ?? countHoles(complex);
  known.set(complex, numbers);
  return [...numbers];
}

function countHoles(complex: SimplicialComplex): [number, number, number] {
  const inForest = spanningForest(complex);
  const linkRank = inForest.reduce((sum, flag) => sum + flag, 0);
  // B₂z is a cycle of links, so where it vanishes off a spanning forest it vanishes on the forest too.
  const { patchCount, equations } = findCycles(complex);
  const offForest = (list: number[]): number[] => list.filter((_, entry) => !inForest[equations.link[entry]]);
  const entries = {
    row: offForest(equations.link),
    column: offForest(equations.patch),
    value: offForest(equations.value),
  };
  const cavities = patchCount - exactRank(entries, complex.linkCount, patchCount);
  return [complex.nodeCount - linkRank, complex.linkCount - linkRank - (complex.triangleCount - cavities), cavities];
}
