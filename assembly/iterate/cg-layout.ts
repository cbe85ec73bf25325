// Renumbers one sector for cg.ts. `source` holds, for each slot in a vector, the signed index of the simplex that
// stands there, counted through the sector's lower simplices and then its upper ones; −1 marks padding.
import { accumulateInts, addInt, fillInts, int, setInt } from '../basics/access';
import { BoundaryMatrix, firstFace } from '../complex/boundary';
import { isTurned } from '../complex/curl';
import { CgSystem, LISTED } from './cg';

/** A sector's simplices in the caller's numbering, and the order in which to lay them out. */
@unmanaged
export class CgOrder {
  lowerCount: i32;
  /** In sector 1, its faces are the links' plain ends. */
  boundary: BoundaryMatrix;
  /** For a LISTED system, room for one i32 a face of each cell. */
  lists: usize;
  /** As orderLinks or orderCells left them. */
  order: usize;
  lowerSlot: usize;
}

/**
 * Sector 1: nodes go in row order, and links by their lower row.
 * order (out): linkCount i32; lowerSlot: the nodes' rows; start: nodeCount + 1 i32 of work space.
 */
export function orderLinks(
  nodeCount: i32, linkCount: i32, ends: usize, lowerSlot: usize, order: usize, start: usize,
): void {
  fillInts(start, nodeCount, 0);
  for (let pass = 0; pass < 2; pass++) {
    for (let link = 0; link < linkCount; link++) {
      const low = min(int(lowerSlot, int(ends, 2 * link)), int(lowerSlot, int(ends, 2 * link + 1)));
      if (pass === 0) addInt(start, low, 1);
      else setInt(order, addInt(start, low, -1) - 1, link);
    }
    if (pass === 0) accumulateInts(start, nodeCount);
  }
}

/**
 * Higher sectors: cells go in row order, and faces as the cells first meet them. Returns the number of faces met.
 * order (out): rowCount i32, the cells first; lowerSlot (out): one i32 a face, −1 for one under no cell.
 */
export function orderCells(o: CgOrder, rowCount: i32, rowOf: usize): i32 {
  const b = o.boundary;
  fillInts(o.order, rowCount, 0xff);
  for (let cell = 0; cell < b.count; cell++) setInt(o.order, int(rowOf, cell), cell);
  fillInts(o.lowerSlot, o.lowerCount, 0xff);
  let met = 0;
  for (let row = 0, kept = 0; row < rowCount; row++) {
    const cell = int(o.order, row);
    if (cell < 0) continue;
    setInt(o.order, kept++, cell);
    for (let at = firstFace(b, cell); at < firstFace(b, cell + 1); at++) {
      const face = int(b.face, at) >> 1;
      if (int(o.lowerSlot, face) < 0) setInt(o.lowerSlot, face, met++);
    }
  }
  return met;
}

/**
 * Writes `faces`, `source`, which must be filled with −1, `ranges` and `length`, for `members` threads that own equal,
 * even shares of the lower slots. The length is at most lowerEnd + upperCount + members + 1.
 */
export function layOutCg(system: CgSystem, o: CgOrder, members: i32): void {
  const arity = system.arity;
  const faces = system.faces;
  const source = system.source;
  const ranges = system.ranges;
  const lowerCount = o.lowerCount;
  const b = o.boundary;
  const given = b.face;
  const lowerSlot = o.lowerSlot;
  const share = system.lowerEnd / members;
  const shift = <i32>(arity !== 2);
  const listed = arity === LISTED;
  for (let lower = 0; lower < lowerCount; lower++) {
    const slot = int(lowerSlot, lower);
    if (slot >= 0) setInt(source, slot, (lower << 1) | isTurned(b, lower));
  }
  let next = members * share;
  let entry = listed ? o.lists : faces + 4 * <usize>(arity * next);
  for (let member = 0; member <= members; member++) {
    setInt(ranges, 4 * member, member * share);
    setInt(ranges, 4 * member + 1, min(member + 1, members) * share);
    setInt(ranges, 4 * member + 2, next);
    for (let k = 0; k < b.count && (members > 1 || member === 0); k++) {
      const upper = int(o.order, k);
      const begin = firstFace(b, upper);
      const end = firstFace(b, upper + 1);
      let owner = members > 1 ? int(lowerSlot, int(given, begin) >> shift) / share : 0;
      for (let at = begin + 1; at < end && members > 1; at++) {
        if (int(lowerSlot, int(given, at) >> shift) / share !== owner) owner = members;
      }
      if (owner !== member) continue;
      if (listed) setInt(faces, next, <i32>entry);
      for (let at = begin; at < end; at++, entry += 4) {
        store<i32>(entry, (int(lowerSlot, int(given, at) >> shift) << 3) | (int(given, at) & <i32>listed));
      }
      // With its links turned, a triangle's signs are ±(+, −, +).
      const code = int(given, begin);
      setInt(source, next++, ((lowerCount + upper) << 1) | (arity === 3 ? (code & 1) ^ isTurned(b, code >> 1) : 0));
    }
    if (next & 1) {
      // The very last lower slot is padding too, so both stay zero.
      if (listed) setInt(faces, next, <i32>entry);
      for (let f = 0; f < arity && !listed; f++, entry += 4) store<i32>(entry, (members * share - 1) << 3);
      next++;
    }
    setInt(ranges, 4 * member + 3, next);
  }
  if (listed) setInt(faces, next, <i32>entry);
  system.length = next;
}
