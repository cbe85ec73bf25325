// Finds each triangle's links, appends those that are missing, and refuses repeated vertices and simplices.
// Links and triangles' sides are sorted by their lower node and then matched. Unlike a hash table's, these passes never
// wait for one read to know the next. Masks stand in for branches, which shuffled input would make unpredictable.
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

/** 1 if x > y, and otherwise 0. */
const above = (x: number, y: number): number => (y - x) >>> 31;
const lower = (x: number, y: number): number => x ^ ((x ^ y) & ((y - x) >> 31));
const higher = (x: number, y: number): number => y ^ ((x ^ y) & ((y - x) >> 31));

/** Returns, at node + 1, where that node's records begin. */
function countRecords(nodeCount: number, links: Int32Array, triangles: Int32Array): Int32Array {
  const next = new Int32Array(nodeCount + 2);
  for (let at = 0; at < links.length; at += 2) {
    if (links[at] === links[at + 1]) throw repeatedVertex(links, 2, at / 2);
    next[lower(links[at], links[at + 1]) + 2] += 2;
  }
  for (let at = 0; at < triangles.length; at += 3) {
    const i = triangles[at];
    const j = triangles[at + 1];
    const k = triangles[at + 2];
    if (i === j || j === k || i === k) throw repeatedVertex(triangles, 3, at / 3);
    const a = lower(lower(i, j), k);
    next[a + 2] += 4;
    next[(i ^ j ^ k ^ a ^ higher(higher(i, j), k)) + 2] += 2;
  }
  for (let at = 2; at < next.length; at++) next[at] += next[at - 1];
  return next;
}

/** A link's record is its higher node, and the complement of 2·link, plus 1 if it runs down. */
function recordLinks(links: Int32Array, next: Int32Array, records: Int32Array): void {
  for (let at = 0; at < links.length; at += 2) {
    const low = lower(links[at], links[at + 1]);
    const place = next[low + 1];
    next[low + 1] = place + 2;
    records[place] = links[at] ^ links[at + 1] ^ low;
    records[place + 1] = ~(at + above(links[at], links[at + 1]));
  }
}

/** A side's record is its higher node, and twice its place in `faces`, plus 1 if it runs down. */
function recordSides(triangles: Int32Array, next: Int32Array, records: Int32Array): void {
  for (let at = 0; at < triangles.length; at += 3) {
    const i = triangles[at];
    const j = triangles[at + 1];
    const k = triangles[at + 2];
    const a = lower(lower(i, j), k);
    const c = higher(higher(i, j), k);
    const b = i ^ j ^ k ^ a ^ c;
    const odd = above(i, j) ^ above(i, k) ^ above(j, k);
    const fromA = next[a + 1];
    const fromB = next[b + 1];
    next[a + 1] = fromA + 4;
    next[b + 1] = fromB + 2;
    records[fromA] = b;
    records[fromA + 1] = 2 * (at + 2) + odd;
    records[fromA + 2] = c;
    records[fromA + 3] = 2 * (at + 1) + (odd ^ 1);
    records[fromB] = c;
    records[fromB + 1] = 2 * at + odd;
  }
}

/**
 * Fills in `faces`, and returns how many links are missing. For now, such a link's number is the count of given links
 * plus the place in `faces` where it is first met. `ends` holds, at node + 1, where that node's records end.
 */
function matchSides(links: Int32Array, ends: Int32Array, records: Int32Array, faces: Int32Array): number {
  // For each higher node, where the last link to it has its code.
  const last = new Int32Array(ends.length);
  let missing = 0;
  for (let node = 1, at = 0; node < ends.length - 1; node++) {
    for (const begin = at, end = ends[node]; at < end; at += 2) {
      const code = records[at + 1];
      let known = last[records[at]];
      if (known <= begin) {
        known = last[records[at]] = at + 1;
        if (code < 0) continue;
        records[known] = ~(links.length + (code & ~1));
        missing++;
      } else if (code < 0) throw repeatedSimplex(links, 2, ~code >> 1, ~records[known] >> 1);
      faces[code >> 1] = ~records[known] ^ (code & 1);
    }
  }
  return missing;
}

/** Numbers the missing links as they are met, in the order ab, ac, bc. Returns all links. */
function appendMissing(given: Int32Array, missing: number, triangles: Int32Array, faces: Int32Array): Int32Array {
  const links = new Int32Array(given.length + 2 * missing);
  links.set(given);
  for (let at = 0, end = given.length; at < faces.length; at += 3) {
    const a = lower(lower(triangles[at], triangles[at + 1]), triangles[at + 2]);
    const c = higher(higher(triangles[at], triangles[at + 1]), triangles[at + 2]);
    const b = triangles[at] ^ triangles[at + 1] ^ triangles[at + 2] ^ a ^ c;
    for (let place = at + 2; place >= at; place--) {
      const first = (faces[place] - given.length) >> 1;
      if (first < 0) continue;
      faces[place] = (first === place ? end : faces[first] & ~1) | (faces[place] & 1);
      if (first !== place) continue;
      links[end++] = place === at ? b : a;
      links[end++] = place === at + 2 ? b : c;
    }
  }
  return links;
}

export function findFaces(nodeCount: number, given: Int32Array, triangles: Int32Array): Incidence {
  const next = countRecords(nodeCount, given, triangles);
  const records = new Int32Array(given.length + 2 * triangles.length);
  recordLinks(given, next, records);
  recordSides(triangles, next, records);
  const faces = new Int32Array(triangles.length);
  const missing = matchSides(given, next, records, faces);
  const links = missing > 0 ? appendMissing(given, missing, triangles, faces) : given;
  refuseRepeatedTriangles(triangles, faces, records.fill(0, 0, links.length / 2));
  return { links, faces };
}
