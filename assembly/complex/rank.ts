// The part of the ranks of the boundary matrices that needs no arithmetic. A row or a column with one entry is a pivot that changes no
// other entry, so it can be counted and removed.
import { accumulateInts, addInt, byte, fillInts, int, setByte, setInt } from '../basics/access';
import { BoundaryMatrix, firstFace } from './boundary';
import { Incidence } from './faces';
import { findRoot } from './groups';

/**
 * Marks a spanning forest in `dead`, one u8 a link, and returns its size. It is shallow where it can be, which leaves less
 * to eliminate. Work space: degree and best, one i32 a node.
 */
export function spanningForest(on: Incidence, dead: usize, degree: usize, best: usize): i32 {
  const ends = on.ends;
  memory.fill(dead, 0, on.links);
  fillInts(degree, on.nodes, 0);
  fillInts(best, on.nodes, 0xff);
  for (let at = 0; at < 2 * on.links; at++) addInt(degree, int(ends, at), 1);
  // Each node first holds on to its neighbour of highest degree, or on a tie of lowest number.
  for (let at = 0; at < 2 * on.links; at++) {
    const held = int(best, int(ends, at));
    const offered = int(ends, at ^ 1);
    const rival = held < 0 ? offered : int(ends, held ^ 1);
    if (2 * (int(degree, offered) - int(degree, rival)) + <i32>(offered <= rival) > 0) setInt(best, int(ends, at), at);
  }
  const parent = degree;
  for (let node = 0; node < on.nodes; node++) setInt(parent, node, node);
  let size = 0;
  for (let k = -on.nodes; k < on.links; k++) {
    const link = k < 0 ? int(best, on.nodes + k) >> 1 : k;
    if (link < 0) continue;
    const a = findRoot(parent, int(ends, 2 * link));
    const b = findRoot(parent, int(ends, 2 * link + 1));
    if (a === b) continue;
    setInt(parent, max(a, b), min(a, b));
    setByte(dead, link, 1);
    size++;
  }
  return size;
}

@unmanaged
export class Pivoting {
  boundary: BoundaryMatrix;
  faceCount: i32;
  /** One u8 a face: 1 once its row is removed. */
  dead: usize;
  /** One u8 a cell: 1 once it is taken for a pivot. */
  pivots: usize;
  /** The cells that may still have a live face: how many, and one i32 each. */
  count: i32;
  cells: usize;
}

function liveFaces(faces: usize, dead: usize, begin: i32, end: i32): i32 {
  let live = end - begin;
  for (let at = begin; at < end; at++) live -= byte(dead, int(faces, at) >> 1);
  return live;
}

/**
 * One pass that takes each cell with one live face for a pivot, and drops those with none from `cells`. On a dense complex
 * a few passes leave nothing.
 */
export function sweepPivots(p: Pivoting): void {
  const b = p.boundary;
  const faces = b.face;
  const dead = p.dead;
  let kept = 0;
  for (let k = 0, count = p.count, cells = p.cells; k < count; k++) {
    const cell = int(cells, k);
    const begin = firstFace(b, cell);
    const end = firstFace(b, cell + 1);
    const live = liveFaces(faces, dead, begin, end);
    if (live === 1) {
      for (let at = begin; at < end; at++) setByte(dead, int(faces, at) >> 1, 1);
      setByte(p.pivots, cell, 1);
    }
    setInt(cells, kept, cell);
    kept += <i32>(live > 1);
  }
  p.count = kept;
}

/**
 * Takes such pivots while there are any, in linear time.
 * Work space: start, faceCount + 1 i32; list, one i32 for each face of `cells`; queue, one i32 a face.
 */
export function chasePivots(p: Pivoting, start: usize, list: usize, queue: usize): void {
  const b = p.boundary;
  const faces = b.face;
  const dead = p.dead;
  fillInts(start, p.faceCount, 0);
  for (let pass = 0; pass < 2; pass++) {
    for (let k = 0; k < p.count; k++) {
      const cell = int(p.cells, k);
      for (let at = firstFace(b, cell), end = firstFace(b, cell + 1); at < end; at++) {
        if (pass === 0) addInt(start, int(faces, at) >> 1, 1);
        else setInt(list, addInt(start, int(faces, at) >> 1, -1) - 1, cell);
      }
    }
    if (pass === 0) accumulateInts(start, p.faceCount);
  }
  let tail = 0;
  for (let face = 0; face < p.faceCount; face++) if (byte(dead, face)) setInt(queue, tail++, face);
  for (let head = 0; head < tail; head++) {
    for (let k = int(start, int(queue, head)), stop = int(start, int(queue, head) + 1); k < stop; k++) {
      const cell = int(list, k);
      const end = firstFace(b, cell + 1);
      if (liveFaces(faces, dead, firstFace(b, cell), end) !== 1) continue;
      for (let at = firstFace(b, cell); at < end; at++) {
        if (!byte(dead, int(faces, at) >> 1)) setInt(queue, tail++, int(faces, at) >> 1);
        setByte(dead, int(faces, at) >> 1, 1);
      }
      setByte(p.pivots, cell, 1);
    }
  }
}
