// Describes the 2-cycles, the triangle signals z with B₂z = 0, by combinatorial means.
//
// A link under one triangle forces z = 0 there, so that triangle collapses. A link under two ties their values, which
// gathers the rest into patches with one unknown each. What the other links ask for is left as a small sparse system.
import { facesOf, type SimplicialComplex } from './complex.ts';
import { PairTable } from './pair-table.ts';
import { SignedSets } from './signed-sets.ts';

export interface Cycles {
  patchCount: number;
  /** For each triangle, 2·patch, plus 1 if z is minus the patch's value; −1 where z is 0. Empty if there is no patch. */
  patchOf: Int32Array;
  /** The equations H·(patch values) = 0, by their non-zero entries. Each equation is named after its link. */
  equations: { link: number[]; patch: number[]; value: number[] };
}

/** Removes triangles while some link lies under just one. Returns the links' remaining counts and who is gone. */
function collapse(faces: Int32Array, linkCount: number): { use: Int32Array; gone: Uint8Array; left: number } {
  // Two ints a link: its triangles' count, and the exclusive or of their numbers.
  const use = new Int32Array(2 * linkCount);
  let left = faces.length / 3;
  for (let triangle = 0; triangle < left; triangle++) {
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      use[faces[at] & ~1]++;
      use[faces[at] | 1] ^= triangle;
    }
  }
  const gone = new Uint8Array(left);
  const free = new Int32Array(linkCount);
  let tail = 0;
  for (let link = 0; link < linkCount; link++) if (use[2 * link] === 1) free[tail++] = link;
  for (let head = 0; head < tail; head++) {
    if (use[2 * free[head]] !== 1) continue;
    const triangle = use[2 * free[head] + 1];
    gone[triangle] = 1;
    left--;
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      use[faces[at] | 1] ^= triangle;
      if (--use[faces[at] & ~1] === 1) free[tail++] = faces[at] >> 1;
    }
  }
  return { use, gone, left };
}

/** Numbers the patches. One that cannot be oriented carries no cycle. */
function findPatches(faces: Int32Array, use: Int32Array, gone: Uint8Array): Omit<Cycles, 'equations'> {
  const sets = new SignedSets(gone.length);
  const firstSide = new Int32Array(use.length / 2).fill(-1);
  const twisted: number[] = [];
  for (let at = 0; at < faces.length; at++) {
    const triangle = Math.floor(at / 3);
    const link = faces[at] >> 1;
    if (gone[triangle] || use[2 * link] !== 2) continue;
    if (firstSide[link] < 0) {
      firstSide[link] = at;
      continue;
    }
    const other = Math.floor(firstSide[link] / 3);
    const opposite = (faces[at] ^ faces[firstSide[link]] ^ 1) & 1;
    if (!sets.join(triangle, other, opposite) && (sets.find(triangle) ^ sets.find(other)) !== opposite)
      twisted.push(triangle);
  }
  const dead = gone.slice();
  for (const triangle of twisted) dead[sets.find(triangle) >> 1] = 1;
  // A root is its set's lowest triangle, so it is numbered before the others.
  const patchOf = new Int32Array(gone.length);
  let patchCount = 0;
  for (let triangle = 0; triangle < gone.length; triangle++) {
    const root = sets.find(triangle);
    if (dead[root >> 1]) patchOf[triangle] = -1;
    else patchOf[triangle] = root >> 1 === triangle ? 2 * patchCount++ : patchOf[root >> 1] ^ (root & 1);
  }
  return { patchCount, patchOf };
}

export function findCycles(complex: SimplicialComplex): Cycles {
  const faces = facesOf(complex);
  const { use, gone, left } = collapse(faces, complex.linkCount);
  const { patchCount, patchOf } =
    left > 0 ? findPatches(faces, use, gone) : { patchCount: 0, patchOf: new Int32Array(0) };
  const link: number[] = [];
  const patch: number[] = [];
  const value: number[] = [];
  const entries = new PairTable(0);
  for (let at = 0; patchCount > 0 && at < faces.length; at++) {
    const code = patchOf[Math.floor(at / 3)];
    if (code < 0 || use[faces[at] & ~1] < 3) continue;
    const sign = (code ^ faces[at]) & 1 ? -1 : 1;
    const entry = entries.getOrSet(faces[at] >> 1, code >> 1, value.length);
    if (entry >= 0) {
      value[entry] += sign;
    } else {
      link.push(faces[at] >> 1);
      patch.push(code >> 1);
      value.push(sign);
    }
  }
  const nonZero = (list: number[]): number[] => list.filter((_, entry) => value[entry] !== 0);
  return { patchCount, patchOf, equations: { link: nonZero(link), patch: nonZero(patch), value: nonZero(value) } };
}
