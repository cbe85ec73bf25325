// The part of the ranks of B₁ and B₂ that needs no arithmetic. A row or a column with one entry is a pivot that changes no
// other entry, so it can be counted and removed.
import { accumulateInts, addInt, byte, fillInts, int, setByte, setInt } from '../basics/access';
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

function liveSides(faces: usize, dead: usize, triangle: i32): i32 {
  const at = 3 * triangle;
  return 3 - byte(dead, int(faces, at) >> 1) - byte(dead, int(faces, at + 1) >> 1) - byte(dead, int(faces, at + 2) >> 1);
}

function killSides(faces: usize, dead: usize, triangle: i32): void {
  for (let at = 3 * triangle; at < 3 * triangle + 3; at++) setByte(dead, int(faces, at) >> 1, 1);
}

/**
 * One pass that takes each triangle with one live link for a pivot, and drops those with none from `faces`, whose count
 * it lowers. Returns the pivots. On a dense complex a few passes leave nothing.
 */
export function sweepPivots(on: Incidence, dead: usize): i32 {
  const faces = on.faces;
  let pivots = 0;
  let kept = 0;
  for (let triangle = 0, count = on.triangles; triangle < count; triangle++) {
    const live = liveSides(faces, dead, triangle);
    if (live === 1) {
      killSides(faces, dead, triangle);
      pivots++;
    }
    for (let side = 0; side < 3; side++) setInt(faces, 3 * kept + side, int(faces, 3 * triangle + side));
    kept += <i32>(live > 1);
  }
  on.triangles = kept;
  return pivots;
}

/**
 * Takes such pivots while there are any, in linear time, and returns their number.
 * Work space: start, links + 1 i32; list, 3 i32 a triangle; queue, one i32 a link.
 */
export function chasePivots(on: Incidence, dead: usize, start: usize, list: usize, queue: usize): i32 {
  const faces = on.faces;
  fillInts(start, on.links, 0);
  for (let at = 0; at < 3 * on.triangles; at++) addInt(start, int(faces, at) >> 1, 1);
  accumulateInts(start, on.links);
  for (let at = 0; at < 3 * on.triangles; at++) setInt(list, addInt(start, int(faces, at) >> 1, -1) - 1, at / 3);
  let tail = 0;
  for (let link = 0; link < on.links; link++) if (byte(dead, link)) setInt(queue, tail++, link);
  const before = tail;
  for (let head = 0; head < tail; head++) {
    for (let k = int(start, int(queue, head)), end = int(start, int(queue, head) + 1); k < end; k++) {
      const triangle = int(list, k);
      if (liveSides(faces, dead, triangle) !== 1) continue;
      for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
        if (!byte(dead, int(faces, at) >> 1)) setInt(queue, tail++, int(faces, at) >> 1);
      }
      killSides(faces, dead, triangle);
    }
  }
  return tail - before;
}
