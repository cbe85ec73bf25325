// Finds each triangle's links, appends those that are missing, and refuses repeated vertices and simplices.
import { DiracError } from '../errors.ts';
import { LinkTable, PAIRS_A_ROUND } from './link-table.ts';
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

function indexLinks(links: Int32Array, triangleCount: number): LinkTable {
  const count = links.length / 2;
  const table = new LinkTable(links, count < triangleCount ? 2 * triangleCount : count, count + 3 * triangleCount);
  for (let link = 0; link < count; link++) {
    if (link % PAIRS_A_ROUND === 0) table.prefetch(links, 2 * link, 2 * Math.min(count, link + PAIRS_A_ROUND), 2);
    if (links[2 * link] === links[2 * link + 1]) throw repeatedVertex(links, 2, link);
    const earlier = table.enterNext();
    if (earlier >= 0) throw repeatedSimplex(links, 2, link, earlier);
  }
  return table;
}

/** Two triangles are the same if they share their links ab and bc. Most links are the ab of one triangle at most. */
function refuseRepeatedTriangles(triangles: Int32Array, faces: Int32Array, firstOn: Int32Array): void {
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

/** Writes, for each side of the triangles in [begin, end), its lower node, its higher node and its sign bit. */
function listSides(triangles: Int32Array, begin: number, end: number, sides: Int32Array): void {
  for (let at = begin, out = 0; at < end; at += 3, out += 9) {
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
    sides[out] = b;
    sides[out + 1] = c;
    sides[out + 2] = odd;
    sides[out + 3] = a;
    sides[out + 4] = c;
    sides[out + 5] = odd ^ 1;
    sides[out + 6] = a;
    sides[out + 7] = b;
    sides[out + 8] = odd;
  }
}

/** Fills in faces [begin, end). Missing links are appended in the order ab, ac, bc. */
function findSides(table: LinkTable, sides: Int32Array, faces: Int32Array, begin: number, end: number): void {
  table.prefetch(sides, 0, 3 * (end - begin), 3);
  for (let first = 0; first < end - begin; first += 3) {
    for (let side = first + 2; side >= first; side--) {
      faces[begin + side] = table.findOrAppend(sides[3 * side], sides[3 * side + 1]) ^ sides[3 * side + 2];
    }
  }
}

export function findFaces(given: Int32Array, triangles: Int32Array): Incidence {
  const table = indexLinks(given, triangles.length / 3);
  const faces = new Int32Array(triangles.length);
  const sides = new Int32Array(3 * PAIRS_A_ROUND);
  for (let begin = 0; begin < faces.length; begin += PAIRS_A_ROUND) {
    const end = Math.min(faces.length, begin + PAIRS_A_ROUND);
    listSides(triangles, begin, end, sides);
    findSides(table, sides, faces, begin, end);
  }
  refuseRepeatedTriangles(triangles, faces, table.slots.fill(0, 0, table.count));
  return { links: table.links === given ? given : table.links.slice(0, 2 * table.count), faces };
}
