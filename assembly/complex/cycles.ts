// Describes the 2-cycles, the triangle signals z with B₂z = 0, by combinatorial means.
//
// A link under one triangle forces z = 0 there, so that triangle collapses. A link under two ties their values, which
// gathers the rest into patches with one unknown each. What the other links ask for is left as a small sparse system.
import { addInt, byte, fillInts, int, setByte, setInt, setReal, signed } from '../basics/access';

@unmanaged
export class Collapse {
  links: i32;
  triangles: i32;
  /** As in faces.ts. */
  faces: usize;
  /** 0, or one u8 a link: 1 if it is to be ignored. */
  dead: usize;
  /** (out) Two i32 a link: its remaining triangles' count, and the exclusive or of their numbers. */
  use: usize;
  /** (out) One u8 a triangle. */
  gone: usize;
  /** (out) The triangles that remain, and how many of their sides lie on links with three or more. */
  left: i32;
  crowded: i32;
}

/** Removes triangles while some link lies under just one. queue: links + 1 i32, work space. */
export function collapse(c: Collapse, queue: usize): void {
  const faces = c.faces;
  const use = c.use;
  fillInts(use, 2 * c.links, 0);
  memory.fill(c.gone, 0, c.triangles);
  for (let triangle = 0, count = c.triangles; triangle < count; triangle++) {
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      const code = int(faces, at);
      addInt(use, code & ~1, 1);
      setInt(use, code | 1, int(use, code | 1) ^ triangle);
    }
  }
  let tail = 0;
  for (let link = 0; link < c.links; link++) {
    if (c.dead && byte(c.dead, link)) setInt(use, 2 * link, 0);
    setInt(queue, tail, link);
    tail += <i32>(int(use, 2 * link) === 1);
  }
  c.left = c.triangles;
  for (let head = 0; head < tail; head++) {
    if (int(use, 2 * int(queue, head)) !== 1) continue;
    const triangle = int(use, 2 * int(queue, head) + 1);
    setByte(c.gone, triangle, 1);
    c.left--;
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      const code = int(faces, at);
      setInt(use, code | 1, int(use, code | 1) ^ triangle);
      setInt(queue, tail, code >> 1);
      tail += <i32>(addInt(use, code & ~1, -1) === 2);
    }
  }
  c.crowded = 0;
  for (let link = 0; link < c.links; link++) c.crowded += select(int(use, 2 * link), 0, int(use, 2 * link) > 2);
}

/** In sets whose members hold 2·parent, plus 1 if their signs differ: the same for the member's root. */
function findSigned(up: usize, member: i32): i32 {
  let sign = 0;
  let at = member;
  while (int(up, at) >> 1 !== at) {
    setInt(up, at, int(up, int(up, at) >> 1) ^ (int(up, at) & 1));
    sign ^= int(up, at) & 1;
    at = int(up, at) >> 1;
  }
  return 2 * at + sign;
}

/**
 * Numbers the patches, and returns their count. One that cannot be oriented carries no cycle, and joins `gone`.
 * patchOf (out): a signed index a triangle, or −1 where z is 0. up: one i32 a triangle, work space.
 */
export function findPatches(c: Collapse, patchOf: usize, up: usize): i32 {
  for (let triangle = 0; triangle < c.triangles; triangle++) {
    setInt(up, triangle, 2 * triangle);
    setInt(patchOf, triangle, 0);
  }
  for (let at = 0; at < 3 * c.triangles; at++) {
    const code = int(c.faces, at);
    const other = int(c.use, code | 1) ^ (at / 3);
    if (byte(c.gone, at / 3) || int(c.use, code & ~1) !== 2 || other > at / 3) continue;
    let side = 3 * other;
    while ((int(c.faces, side) ^ code) > 1) side++;
    const a = findSigned(up, at / 3) ^ ((code ^ int(c.faces, side) ^ 1) & 1);
    const b = findSigned(up, other);
    if (a >> 1 !== b >> 1) setInt(up, max(a, b) >> 1, min(a, b) ^ (max(a, b) & 1));
    else if (a !== b) setInt(patchOf, other, 1);
  }
  for (let triangle = 0; triangle < c.triangles; triangle++) {
    if (int(patchOf, triangle)) setByte(c.gone, findSigned(up, triangle) >> 1, 1);
  }
  // A root is its set's lowest triangle, so it is numbered before the others.
  let count = 0;
  for (let triangle = 0; triangle < c.triangles; triangle++) {
    const root = findSigned(up, triangle);
    if (byte(c.gone, root >> 1)) setInt(patchOf, triangle, -1);
    else setInt(patchOf, triangle, root >> 1 === triangle ? 2 * count++ : int(patchOf, root >> 1) ^ (root & 1));
  }
  return count;
}

/**
 * Writes the equations on the patches' values, as `crowded` entries that may repeat a place, and returns how many
 * equations there are. row, column (out): i32; value (out): f64. `use` is destroyed.
 */
export function listEquations(c: Collapse, patchOf: usize, row: usize, column: usize, value: usize): i32 {
  let rows = 0;
  for (let link = 0; link < c.links; link++) setInt(c.use, 2 * link, int(c.use, 2 * link) > 2 ? rows++ : -1);
  let entry = 0;
  for (let at = 0; at < 3 * c.triangles; at++) {
    const code = int(c.faces, at);
    const patch = int(patchOf, at / 3);
    if (patch < 0 || int(c.use, code & ~1) < 0) continue;
    setInt(row, entry, int(c.use, code & ~1));
    setInt(column, entry, patch >> 1);
    setReal(value, entry++, signed(code ^ patch, 1));
  }
  c.crowded = entry;
  return rows;
}
