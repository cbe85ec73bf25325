// Finds each triangle's links, appends those that are missing, and refuses repeated vertices and simplices.
import { DiracError } from '../errors.ts';
import { PairTable } from './pair-table.ts';

export interface Incidence {
  /** The given links, then the implied ones, which run from the lower node to the higher. */
  links: Int32Array;
  /**
   * For a triangle on the nodes a < b < c, its links bc, ac and ab, each as 2·link, plus 1 where B₂'s entry is −1.
   * The kernels rely on this order.
   */
  faces: Int32Array;
}

function describe(list: Int32Array, arity: number, simplex: number): string {
  return `${arity === 2 ? 'link' : 'triangle'} ${simplex} (${list.subarray(arity * simplex, arity * simplex + arity).join(', ')})`;
}

function repeatedVertex(list: Int32Array, arity: number, simplex: number): DiracError {
  return new DiracError(
    'invalid-complex',
    `${describe(list, arity, simplex)} repeats a node; expected ${arity} different nodes`,
  );
}

function repeatedSimplex(list: Int32Array, arity: number, simplex: number, earlier: number): DiracError {
  const message = `${describe(list, arity, simplex)} repeats ${describe(list, arity, earlier)}`;
  return new DiracError('invalid-complex', `${message}; expected each simplex once, in one orientation`);
}

/** Maps (lower node, higher node) to 2·link, plus 1 if the link runs downwards. */
function indexLinks(links: Int32Array, expected: number): PairTable {
  const table = new PairTable(expected);
  for (let link = 0; 2 * link < links.length; link++) {
    const tail = links[2 * link];
    const head = links[2 * link + 1];
    if (tail === head) throw repeatedVertex(links, 2, link);
    // All ones if the link descends. Masks stand in for branches, which shuffled input would make unpredictable.
    const descends = (head - tail) >> 31;
    const swap = (tail ^ head) & descends;
    const earlier = table.getOrSet(tail ^ swap, head ^ swap, 2 * link - descends);
    if (earlier >= 0) throw repeatedSimplex(links, 2, link, earlier >> 1);
  }
  return table;
}

/** Two triangles are the same if they share their links ab and bc. Most links are the ab of one triangle at most. */
function refuseRepeatedTriangles(triangles: Int32Array, faces: Int32Array, linkCount: number): void {
  const firstOn = new Int32Array(linkCount);
  const others = new PairTable(triangles.length >> 4);
  for (let triangle = 0; 3 * triangle < faces.length; triangle++) {
    const ab = faces[3 * triangle + 2] >> 1;
    const bc = faces[3 * triangle] >> 1;
    const first = firstOn[ab] - 1;
    if (first < 0) {
      firstOn[ab] = triangle + 1;
      continue;
    }
    const earlier = faces[3 * first] >> 1 === bc ? first : others.getOrSet(ab, bc, triangle);
    if (earlier >= 0) throw repeatedSimplex(triangles, 3, triangle, earlier);
  }
}

export function findFaces(given: Int32Array, triangles: Int32Array): Incidence {
  const table = indexLinks(given, Math.max(given.length, triangles.length) >> 1);
  const faces = new Int32Array(triangles.length);
  let links = given;
  let linkCount = given.length >> 1;

  const append = (low: number, high: number): number => {
    if (links === given) {
      links = new Int32Array(given.length + 2 * triangles.length);
      links.set(given);
    }
    links[2 * linkCount] = low;
    links[2 * linkCount + 1] = high;
    return 2 * linkCount++;
  };

  for (let at = 0; at < triangles.length; at += 3) {
    const i = triangles[at];
    const j = triangles[at + 1];
    const k = triangles[at + 2];
    if (i === j || j === k || i === k) throw repeatedVertex(triangles, 3, at / 3);
    const first = (j - i) >> 31;
    const low = i ^ ((i ^ j) & first);
    const high = i ^ j ^ low;
    const second = (k - low) >> 31;
    const third = (k - high) >> 31;
    const a = low ^ ((low ^ k) & second);
    const c = k ^ ((k ^ high) & third);
    const b = i ^ j ^ k ^ a ^ c;
    const odd = (first ^ second ^ third) & 1;
    const ab = table.getOrSet(a, b, 2 * linkCount);
    faces[at + 2] = (ab < 0 ? append(a, b) : ab) ^ odd;
    const ac = table.getOrSet(a, c, 2 * linkCount);
    faces[at + 1] = (ac < 0 ? append(a, c) : ac) ^ odd ^ 1;
    const bc = table.getOrSet(b, c, 2 * linkCount);
    faces[at] = (bc < 0 ? append(b, c) : bc) ^ odd;
  }
  refuseRepeatedTriangles(triangles, faces, linkCount);
  return { links: links === given ? given : links.slice(0, 2 * linkCount), faces };
}
