// Finds each triangle's links, appends those that are missing, and finds repeated vertices and simplices.
// Links and triangles' sides are sorted by their lower node and then matched. Unlike a hash table's, these passes never
// wait for one read to know the next, and they have few branches, which shuffled input would make unpredictable.
import { addInt, fillInts, int, setInt } from '../basics/access';

@unmanaged
export class Incidence {
  nodes: i32;
  links: i32;
  triangles: i32;
  /** Two i32 a link. */
  ends: usize;
  /** Three i32 a triangle. */
  corners: usize;
  /** For a triangle on the nodes a < b < c, its links bc, ac and ab, each as 2·link, plus 1 where B₂'s entry is −1. */
  faces: usize;
  /** (out) The simplex at fault, and the earlier one that it repeats. */
  fault: i32;
  earlier: i32;
}

/** What is repeated: a vertex of a link, one of a triangle, or a whole link. */
export enum Repeated { LinkVertex = -1, TriangleVertex = -2, Link = -3 }

/** The largest of `count` u32. */
export function largestIndex(list: usize, count: i32): u32 {
  let lanes = i32x4.splat(0);
  let at = 0;
  for (; at + 4 <= count; at += 4) lanes = i32x4.max_u(lanes, v128.load(list + ((<usize>at) << 2)));
  for (; at < count; at++) lanes = i32x4.max_u(lanes, i32x4.splat(int(list, at)));
  lanes = i32x4.max_u(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return max<u32>(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
}

/** Leaves, at node + 1 of `next`, where that node's records begin. */
function countRecords(on: Incidence, next: usize): i32 {
  const ends = on.ends;
  const corners = on.corners;
  fillInts(next, on.nodes + 2, 0);
  for (let link = 0, count = on.links; link < count; link++) {
    const i = int(ends, 2 * link);
    const j = int(ends, 2 * link + 1);
    if (i === j) {
      on.fault = link;
      return Repeated.LinkVertex;
    }
    addInt(next, min(i, j) + 2, 2);
  }
  for (let triangle = 0, count = on.triangles; triangle < count; triangle++) {
    const i = int(corners, 3 * triangle);
    const j = int(corners, 3 * triangle + 1);
    const k = int(corners, 3 * triangle + 2);
    if (i === j || j === k || i === k) {
      on.fault = triangle;
      return Repeated.TriangleVertex;
    }
    const a = min(min(i, j), k);
    addInt(next, a + 2, 4);
    addInt(next, (i ^ j ^ k ^ a ^ max(max(i, j), k)) + 2, 2);
  }
  for (let at = 2, total = 0, end = on.nodes + 2; at < end; at++) {
    total += int(next, at);
    setInt(next, at, total);
  }
  return 0;
}

function setRecord(records: usize, at: i32, node: i32, code: i32): void {
  setInt(records, at, node);
  setInt(records, at + 1, code);
}

/**
 * A record is a higher node and a code. A link's code is the complement of 2·link, and a side's is twice its position in
 * `faces`; before that, 1 is added if it runs down.
 */
function writeRecords(on: Incidence, next: usize, records: usize): void {
  const ends = on.ends;
  const corners = on.corners;
  for (let at = 0, end = 2 * on.links; at < end; at += 2) {
    const i = int(ends, at);
    const j = int(ends, at + 1);
    setRecord(records, addInt(next, min(i, j) + 1, 2), max(i, j), ~(at + <i32>(i > j)));
  }
  for (let at = 0, end = 3 * on.triangles; at < end; at += 3) {
    const i = int(corners, at);
    const j = int(corners, at + 1);
    const k = int(corners, at + 2);
    const a = min(min(i, j), k);
    const c = max(max(i, j), k);
    const b = i ^ j ^ k ^ a ^ c;
    const odd = <i32>(i > j) ^ <i32>(i > k) ^ <i32>(j > k);
    const fromA = addInt(next, a + 1, 4);
    setRecord(records, fromA, b, 2 * (at + 2) + odd);
    setRecord(records, fromA + 2, c, 2 * (at + 1) + (odd ^ 1));
    setRecord(records, addInt(next, b + 1, 2), c, 2 * at + odd);
  }
}

/**
 * Fills in `faces`, which needs one spare i32, and returns how many links are missing, or a Repeated. For now, such a link's
 * number is the count of given links plus the position in `faces` where it is first met.
 * Work space: next, nodes + 2 i32; last, 2·nodes i32; records, 2·links + 6·triangles i32.
 */
export function matchSides(on: Incidence, next: usize, last: usize, records: usize): i32 {
  const fault = countRecords(on, next);
  if (fault) return fault;
  writeRecords(on, next, records);
  const faces = on.faces;
  const spare = 3 * on.triangles;
  const given = 2 * on.links;
  // For each higher node: the lower node of the last link to it, and that link's code. A record holds no lower node, so
  // the first of each node is marked by the top bit, and one flat loop does all.
  fillInts(last, 2 * on.nodes, 0);
  let missing = 0;
  for (let node = 0, end = on.nodes; node < end; node++) {
    const first = int(next, node);
    if (first < int(next, node + 1)) setInt(records, first, int(records, first) | i32.MIN_VALUE);
  }
  for (let at = 0, run = 0, end = int(next, on.nodes); at < end; at += 2) {
    run += <i32>(int(records, at) < 0);
    const high = int(records, at) << 1;
    const code = int(records, at + 1);
    const isNew = <i32>(int(last, high) !== run);
    const isLink = <i32>(code < 0);
    if (isLink > isNew) {
      on.fault = ~code >> 1;
      on.earlier = int(last, high + 1) >> 1;
      return Repeated.Link;
    }
    const link = select(select(~code, given + (code & ~1), isLink), int(last, high + 1), isNew);
    setRecord(last, high, run, link);
    missing += isNew - isLink;
    setInt(faces, select(spare, code >> 1, isLink), link ^ (code & 1));
  }
  return missing;
}

/** Numbers the missing links as they are met, in the order ab, ac, bc. `ends` must have room for them. */
export function appendMissing(on: Incidence, ends: usize): void {
  const given = 2 * on.links;
  for (let at = 0, end = given; at < 3 * on.triangles; at += 3) {
    const i = int(on.corners, at);
    const j = int(on.corners, at + 1);
    const k = int(on.corners, at + 2);
    const a = min(min(i, j), k);
    const c = max(max(i, j), k);
    const b = i ^ j ^ k ^ a ^ c;
    for (let position = at + 2; position >= at; position--) {
      const code = int(on.faces, position);
      const first = (code - given) >> 1;
      if (first < 0) continue;
      setInt(on.faces, position, (first === position ? end : int(on.faces, first) & ~1) | (code & 1));
      if (first !== position) continue;
      setRecord(ends, end, position === at ? b : a, position === at + 2 ? b : c);
      end += 2;
    }
  }
}

/**
 * Two triangles are the same if they share their links ab and bc. Returns how many repeat an earlier one, notes the first,
 * and sets the second of their faces to −1. Work space: head and seen, one i32 a link; next, one a triangle.
 */
export function markRepeats(on: Incidence, head: usize, seen: usize, next: usize): i32 {
  const faces = on.faces;
  fillInts(head, on.links, 0xff);
  let shared = 0;
  for (let triangle = on.triangles - 1; triangle >= 0; triangle--) {
    const ab = int(faces, 3 * triangle + 2) >> 1;
    const later = int(head, ab);
    setInt(next, triangle, later);
    setInt(head, ab, triangle);
    shared |= ~later;
  }
  if (shared === 0) return 0;
  // Lists of one triangle, which are most, are dropped without a branch.
  let lists = 0;
  for (let link = 0, count = on.links; link < count; link++) {
    const first = int(head, link);
    setInt(head, lists, first);
    lists += <i32>((first | int(next, max(first, 0))) >= 0);
  }
  fillInts(seen, on.links, 0xff);
  let repeats = 0;
  for (let list = 0; list < lists; list++) {
    const first = int(head, list);
    for (let triangle = first; triangle >= 0; triangle = int(next, triangle)) {
      const bc = int(faces, 3 * triangle) >> 1;
      if (int(seen, bc) !== first) {
        setInt(seen, bc, first);
        continue;
      }
      if (repeats++ === 0 || triangle < on.fault) on.fault = triangle;
      setInt(faces, 3 * triangle + 1, -1);
    }
  }
  if (repeats === 0) return 0;
  const ab = int(faces, 3 * on.fault + 2) >> 1;
  const bc = int(faces, 3 * on.fault) >> 1;
  for (on.earlier = 0; int(faces, 3 * on.earlier + 2) >> 1 !== ab || int(faces, 3 * on.earlier) >> 1 !== bc; ) on.earlier++;
  return repeats;
}

/** Removes the triangles that markRepeats marked. */
export function dropRepeats(on: Incidence): void {
  let kept: usize = 0;
  for (let at: usize = 0; at < 12 * <usize>on.triangles; at += 12) {
    if (load<i32>(on.faces + at, 4) < 0) continue;
    memory.copy(on.corners + kept, on.corners + at, 12);
    memory.copy(on.faces + kept, on.faces + at, 12);
    kept += 12;
  }
}
