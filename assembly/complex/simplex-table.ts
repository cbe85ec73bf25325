// The distinct simplices of one dimension, in a hash table on their sorted vertices. A simplex's code is twice its number,
// plus 1 if it was asked for in the other orientation.
import { fetchItem, int, setInt } from '../basics/access';

@unmanaged
export class SimplexTable {
  /** The vertices of one simplex. */
  width: i32;
  count: i32;
  capacity: i32;
  /** `width` i32 a simplex, and three to spare: as it was first entered, and sorted. */
  vertices: usize;
  keys: usize;
  /** mask + 1 i32, at first −1, and more than the capacity: the code of a simplex's sorted form. */
  slots: usize;
  mask: i32;
}

/** Codes that stand for a fault. */
export const REPEATED_VERTEX = -1;
export const TABLE_FULL = -2;

function tuple(list: usize, width: i32, index: i32): usize {
  return list + 4 * <usize>width * <usize>index;
}

/** Sorts into `out` by counting, which has no branch to mispredict. Returns the permutation's parity, or REPEATED_VERTEX. */
function sortVertices(out: usize, given: usize, width: i32): i32 {
  let inversions = 0;
  let ranks = 0;
  for (let k = 0; k < width; k++) {
    const vertex = int(given, k);
    let rank = 0;
    for (let other = k + 1; other < width; other++) rank += <i32>(int(given, other) < vertex);
    inversions += rank;
    for (let other = 0; other < k; other++) rank += <i32>(int(given, other) < vertex);
    setInt(out, rank, vertex);
    ranks += rank;
  }
  return 2 * ranks === width * (width - 1) ? inversions & 1 : REPEATED_VERTEX;
}

/** The simplices that are sorted and hashed together before any is looked up, so that the waits for memory overlap. */
export const TABLE_BATCH = 64;

function slotOf(t: SimplexTable, key: usize, width: i32): i32 {
  let hash = 0;
  for (let k = 0; k < width; k++) hash = rotl<i32>((hash ^ int(key, k)) * 0x9e3779b1, 15);
  return ((hash * 0x85ebca6b) >>> 4) & t.mask;
}

/**
 * Finds or adds `count` simplices whose sorted vertices are in `sorted`. `codes` holds each one's parity, and gets its code. A new
 * one is kept as it is in `given`, or if that is 0, sorted. Returns whether all found room.
 */
function enterSorted(t: SimplexTable, sorted: usize, given: usize, count: i32, codes: usize, positions: usize): bool {
  const width = t.width;
  // A key of up to four vertices is compared and copied as one vector, whose further lanes do not count.
  const lanes = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width));
  const slots = t.slots;
  const keys = t.keys;
  for (let at = 0; at < count; at++) setInt(positions, at, slotOf(t, tuple(sorted, width, at), width));
  for (let at = 0; at < count; at++) fetchItem<i32>(keys, width * max(0, int(slots, int(positions, at)) >> 1));
  for (let at = 0; at < count; at++) {
    const key = tuple(sorted, width, at);
    let slot = int(positions, at);
    let code = int(slots, slot);
    for (; code >= 0; slot = (slot + 1) & t.mask, code = int(slots, slot)) {
      const other = tuple(keys, width, code >> 1);
      let differs = <i32>v128.any_true(v128.and(v128.xor(v128.load(other), v128.load(key)), lanes));
      for (let k = 4; k < width; k++) differs |= int(other, k) ^ int(key, k);
      if (!differs) break;
    }
    if (code < 0) {
      if (t.count === t.capacity) return false;
      code = 2 * t.count + (given ? int(codes, at) : 0);
      setInt(slots, slot, code);
      for (let k: usize = 0, from = given ? tuple(given, width, at) : key; k < 4 * <usize>width; k += 16) {
        v128.store(tuple(keys, width, t.count) + k, v128.load(key + k));
        v128.store(tuple(t.vertices, width, t.count) + k, v128.load(from + k));
      }
      t.count++;
    }
    setInt(codes, at, code ^ int(codes, at));
  }
  return true;
}

/**
 * Enters `count` simplices, and writes their codes. Returns how many it took: fewer if the next has a repeated vertex, or TABLE_FULL.
 * work: (width + 1)·TABLE_BATCH i32.
 */
export function enterSimplices(t: SimplexTable, list: usize, count: i32, codes: usize, work: usize): i32 {
  const width = t.width;
  for (let first = 0; first < count; first += TABLE_BATCH) {
    let taken = 0;
    for (; taken < min(TABLE_BATCH, count - first); taken++) {
      const parity = inline.always(sortVertices(tuple(work, width, taken), tuple(list, width, first + taken), width));
      setInt(codes, first + taken, parity);
      if (parity < 0) break;
    }
    if (!enterSorted(t, work, tuple(list, width, first), taken, tuple(codes, 1, first), tuple(work, width, TABLE_BATCH))) return TABLE_FULL;
    if (taken < TABLE_BATCH) return first + taken;
  }
  return count;
}

/**
 * Enters the faces of `count` simplices that have one vertex more. Writes each one's column of the boundary matrix to `faces`,
 * and returns whether all found room. work: (width + 1)²·(TABLE_BATCH + 1) i32.
 */
export function enterFaces(t: SimplexTable, list: usize, count: i32, faces: usize, work: usize): bool {
  const width = t.width;
  const size = width + 1;
  const positions = tuple(work, width, size * TABLE_BATCH);
  for (let first = 0; first < count; first += TABLE_BATCH) {
    const end = min(first + TABLE_BATCH, count);
    for (let simplex = first, key = work; simplex < end; simplex++) {
      const parity = inline.always(sortVertices(positions, tuple(list, size, simplex), size));
      // New faces are met in rising order, so the last vertex is left out first.
      for (let omitted = width; omitted >= 0; omitted--, key += 4 * width) {
        for (let k = 0; k < width; k++) setInt(key, k, int(positions, k + <i32>(k >= omitted)));
        setInt(tuple(faces, size, simplex), width - omitted, (parity ^ omitted) & 1);
      }
    }
    if (!enterSorted(t, work, 0, size * (end - first), tuple(faces, size, first), positions)) return false;
  }
  return true;
}
