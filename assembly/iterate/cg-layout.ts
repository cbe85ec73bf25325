// Renumbers one sector for cg.ts. `source` holds, for each place in a vector, the signed index of the simplex that
// stands there, counted through the sector's lower simplices and then its upper ones; −1 marks padding.
import { accumulateInts, addInt, fillInts, int, setInt } from '../basics/access';
import { CgSystem } from './cg';

/** A sector's simplices in the caller's numbering, and the order in which to lay them out. */
@unmanaged
export class CgOrder {
  lowerCount: i32;
  upperCount: i32;
  /** The links' ends in sector 1, and the triangles' faces in sector 2. */
  given: usize;
  ends: usize;
  /** As orderLinks or orderTriangles left them. */
  order: usize;
  lowerPlace: usize;
}

/**
 * Sector 1: nodes go in row order, and links by their lower row.
 * order (out): linkCount i32; lowerPlace: the nodes' rows; start: nodeCount + 1 i32 of work space.
 */
export function orderLinks(
  nodeCount: i32, linkCount: i32, ends: usize, lowerPlace: usize, order: usize, start: usize,
): void {
  fillInts(start, nodeCount, 0);
  for (let pass = 0; pass < 2; pass++) {
    for (let link = 0; link < linkCount; link++) {
      const low = min(int(lowerPlace, int(ends, 2 * link)), int(lowerPlace, int(ends, 2 * link + 1)));
      if (pass === 0) addInt(start, low, 1);
      else setInt(order, addInt(start, low, -1) - 1, link);
    }
    if (pass === 0) accumulateInts(start, nodeCount);
  }
}

/**
 * Sector 2: triangles go in row order, and links as the triangles first meet them. Returns the number of links met.
 * order (out): rowCount i32, the triangles first; lowerPlace (out): linkCount i32, −1 for a link under no triangle.
 */
export function orderTriangles(
  linkCount: i32, triangleCount: i32, rowCount: i32, faces: usize, rowOf: usize, order: usize, lowerPlace: usize,
): i32 {
  fillInts(order, rowCount, 0xff);
  for (let triangle = 0; triangle < triangleCount; triangle++) setInt(order, int(rowOf, triangle), triangle);
  fillInts(lowerPlace, linkCount, 0xff);
  let links = 0;
  for (let row = 0, kept = 0; row < rowCount; row++) {
    const triangle = int(order, row);
    if (triangle < 0) continue;
    setInt(order, kept++, triangle);
    for (let k = 0; k < 3; k++) {
      const link = int(faces, 3 * triangle + k) >> 1;
      if (int(lowerPlace, link) < 0) setInt(lowerPlace, link, links++);
    }
  }
  return links;
}

/** 1 if a link runs from the higher node to the lower. With such links reversed, every triangle's signs are ±(+, −, +). */
function descends(ends: usize, link: i32): i32 {
  return <i32>(int(ends, 2 * link) > int(ends, 2 * link + 1));
}

/**
 * Writes `faces`, `source`, which must be filled with −1, `ranges` and `length`, for `members` threads that own equal,
 * even shares of the lower places. The length is at most lowerEnd + upperCount + members + 1.
 */
export function layOutCg(system: CgSystem, o: CgOrder, members: i32): void {
  const arity = system.arity;
  const faces = system.faces;
  const source = system.source;
  const ranges = system.ranges;
  const lowerCount = o.lowerCount;
  const upperCount = o.upperCount;
  const given = o.given;
  const ends = o.ends;
  const order = o.order;
  const lowerPlace = o.lowerPlace;
  const share = system.lowerEnd / members;
  const shift = arity - 2;
  for (let lower = 0; lower < lowerCount; lower++) {
    const place = int(lowerPlace, lower);
    if (place >= 0) setInt(source, place, (lower << 1) | (shift ? descends(ends, lower) : 0));
  }
  let next = members * share;
  for (let member = 0; member <= members; member++) {
    setInt(ranges, 4 * member, member * share);
    setInt(ranges, 4 * member + 1, min(member + 1, members) * share);
    setInt(ranges, 4 * member + 2, next);
    for (let k = 0; k < upperCount && (members > 1 || member === 0); k++) {
      const upper = int(order, k);
      let owner = members > 1 ? int(lowerPlace, int(given, arity * upper) >> shift) / share : 0;
      for (let f = 1; f < arity && members > 1; f++) {
        if (int(lowerPlace, int(given, arity * upper + f) >> shift) / share !== owner) owner = members;
      }
      if (owner !== member) continue;
      for (let f = 0; f < arity; f++) setInt(faces, arity * next + f, int(lowerPlace, int(given, arity * upper + f) >> shift) << 3);
      const code = int(given, arity * upper);
      setInt(source, next++, ((lowerCount + upper) << 1) | (shift ? (code & 1) ^ descends(ends, code >> 1) : 0));
    }
    if (next & 1) {
      // The very last lower place is padding too, so both stay zero.
      for (let f = 0; f < arity; f++) setInt(faces, arity * next + f, (members * share - 1) << 3);
      next++;
    }
    setInt(ranges, 4 * member + 3, next);
  }
  system.length = next;
}
