// The distinct simplices of one dimension, in a hash table on their sorted vertices. A simplex's code is twice its number,
// plus 1 if it was asked for in the other orientation.
import { int, setInt } from '../basics/access';

@unmanaged
export class SimplexTable {
  /** The vertices of one simplex. */
  width: i32;
  count: i32;
  capacity: i32;
  /** `width` i32 a simplex, with room for one more than the capacity: as it was first entered, and sorted. */
  vertices: usize;
  keys: usize;
  /** mask + 1 i32, at first −1, and more than the capacity: the code of a simplex's sorted form. */
  slots: usize;
  mask: i32;
}

/** Codes that stand for a fault, as in src/complex/build/simplex-table.ts. */
const REPEATED_VERTEX = -1;
const FULL = -2;

function tuple(list: usize, width: i32, index: i32): usize {
  return list + 4 * <usize>width * <usize>index;
}

/** Sorts by insertion into `out`, and returns the parity of the permutation, or REPEATED_VERTEX. */
function sortVertices(out: usize, given: usize, width: i32): i32 {
  let moves = 0;
  for (let k = 0; k < width; k++) {
    const vertex = int(given, k);
    let at = k;
    for (; at > 0 && int(out, at - 1) > vertex; at--) setInt(out, at, int(out, at - 1));
    if (at > 0 && int(out, at - 1) === vertex) return REPEATED_VERTEX;
    setInt(out, at, vertex);
    moves += k - at;
  }
  return moves & 1;
}

/** The code of the simplex whose sorted vertices stand after the last key. If it is new, it is kept as `given`. */
function findOrAdd(t: SimplexTable, given: usize, parity: i32): i32 {
  const width = t.width;
  const key = tuple(t.keys, width, t.count);
  let hash = 0;
  for (let k = 0; k < width; k++) hash = rotl<i32>((hash ^ int(key, k)) * 0x9e3779b1, 15);
  let slot = (hash * 0x85ebca6b >>> 4) & t.mask;
  for (let code = int(t.slots, slot); code >= 0; slot = (slot + 1) & t.mask, code = int(t.slots, slot)) {
    const other = tuple(t.keys, width, code >> 1);
    let k = 0;
    while (k < width && int(other, k) === int(key, k)) k++;
    if (k === width) return code ^ parity;
  }
  if (t.count === t.capacity) return FULL;
  setInt(t.slots, slot, 2 * t.count + parity);
  for (let k = 0, to = tuple(t.vertices, width, t.count); k < width; k++) setInt(to, k, int(given, k));
  return 2 * t.count++;
}

/** Enters `count` simplices, and writes their codes. Returns the first whose code is a fault, or −1. */
export function enterSimplices(t: SimplexTable, list: usize, count: i32, codes: usize): i32 {
  for (let simplex = 0; simplex < count; simplex++) {
    const given = tuple(list, t.width, simplex);
    const parity = sortVertices(tuple(t.keys, t.width, t.count), given, t.width);
    const code = parity < 0 ? parity : inline.always(findOrAdd(t, given, parity));
    setInt(codes, simplex, code);
    if (code < 0) return simplex;
  }
  return -1;
}

/**
 * Enters the faces of `count` simplices that have one vertex more, with a new one's vertices in rising order. Writes each
 * one's column of the boundary matrix to `faces`, and returns whether all found room. sorted: width + 1 i32, work space.
 */
export function enterFaces(t: SimplexTable, list: usize, count: i32, faces: usize, sorted: usize): bool {
  const width = t.width;
  for (let simplex = 0; simplex < count; simplex++) {
    const parity = sortVertices(sorted, tuple(list, width + 1, simplex), width + 1);
    for (let omitted = width; omitted >= 0; omitted--) {
      const key = tuple(t.keys, width, t.count);
      for (let k = 0; k < width; k++) setInt(key, k, int(sorted, k + <i32>(k >= omitted)));
      const code = inline.always(findOrAdd(t, key, 0));
      if (code < 0) return false;
      setInt(tuple(faces, width + 1, simplex), omitted, code ^ ((parity ^ omitted) & 1));
    }
  }
  return true;
}
