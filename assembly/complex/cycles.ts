// Describes the cycles of a boundary matrix, the signals z on its cells with Bz = 0, by combinatorial means.
//
// A face under one cell forces z = 0 there, so that cell collapses. A face under two ties their values, which
// gathers the rest into patches with one unknown each. What the other faces ask for is left as a small sparse system.
import { addInt, byte, fillInts, int, setByte, setInt, setReal, signed } from '../basics/access';
import { BoundaryMatrix, firstFace } from './boundary';

@unmanaged
export class Collapse {
  boundary: BoundaryMatrix;
  faceCount: i32;
  /** 0, or one u8 a face: 1 if it is to be ignored. */
  dead: usize;
  /** (out) Two i32 a face: its remaining cells' count, and the exclusive or of their numbers. */
  use: usize;
  /** One u8 a cell: 1 once it is removed. Those that are so at first play no part. */
  gone: usize;
  /** (out) The cells that remain, and how many of their sides lie on faces with three or more. */
  left: i32;
  branching: i32;
}

/** Removes cells while some face lies under just one. queue: faceCount + 1 i32, work space. */
export function collapse(c: Collapse, queue: usize): void {
  const b = c.boundary;
  const faces = b.face;
  const use = c.use;
  fillInts(use, 2 * c.faceCount, 0);
  c.left = 0;
  for (let cell = 0, count = b.count; cell < count; cell++) {
    if (byte(c.gone, cell)) continue;
    c.left++;
    for (let at = firstFace(b, cell), end = firstFace(b, cell + 1); at < end; at++) {
      const code = int(faces, at);
      addInt(use, code & ~1, 1);
      setInt(use, code | 1, int(use, code | 1) ^ cell);
    }
  }
  let tail = 0;
  for (let face = 0; face < c.faceCount; face++) {
    if (c.dead && byte(c.dead, face)) setInt(use, 2 * face, 0);
    setInt(queue, tail, face);
    tail += <i32>(int(use, 2 * face) === 1);
  }
  for (let head = 0; head < tail; head++) {
    if (int(use, 2 * int(queue, head)) !== 1) continue;
    const cell = int(use, 2 * int(queue, head) + 1);
    setByte(c.gone, cell, 1);
    c.left--;
    for (let at = firstFace(b, cell), end = firstFace(b, cell + 1); at < end; at++) {
      const code = int(faces, at);
      setInt(use, code | 1, int(use, code | 1) ^ cell);
      setInt(queue, tail, code >> 1);
      tail += <i32>(addInt(use, code & ~1, -1) === 2);
    }
  }
  c.branching = 0;
  for (let face = 0; face < c.faceCount; face++) c.branching += select(int(use, 2 * face), 0, int(use, 2 * face) > 2);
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
 * patchOf (out): a signed index a cell, or −1 where z is 0. up: one i32 a cell, work space.
 */
export function findPatches(c: Collapse, patchOf: usize, up: usize): i32 {
  const faces = c.boundary.face;
  const cells = c.boundary.count;
  for (let cell = 0; cell < cells; cell++) {
    setInt(up, cell, 2 * cell);
    setInt(patchOf, cell, 0);
  }
  for (let cell = 0, at = 0; cell < cells; cell++) {
    for (const end = firstFace(c.boundary, cell + 1); at < end; at++) {
      const code = int(faces, at);
      const other = int(c.use, code | 1) ^ cell;
      if (byte(c.gone, cell) || int(c.use, code & ~1) !== 2 || other > cell) continue;
      let side = firstFace(c.boundary, other);
      while ((int(faces, side) ^ code) > 1) side++;
      const a = findSigned(up, cell) ^ ((code ^ int(faces, side) ^ 1) & 1);
      const b = findSigned(up, other);
      if (a >> 1 !== b >> 1) setInt(up, max(a, b) >> 1, min(a, b) ^ (max(a, b) & 1));
      else if (a !== b) setInt(patchOf, other, 1);
    }
  }
  for (let cell = 0; cell < cells; cell++) {
    if (int(patchOf, cell)) setByte(c.gone, findSigned(up, cell) >> 1, 1);
  }
  // A root is its set's lowest cell, so it is numbered before the others.
  let count = 0;
  for (let cell = 0; cell < cells; cell++) {
    const root = findSigned(up, cell);
    if (byte(c.gone, root >> 1)) setInt(patchOf, cell, -1);
    else setInt(patchOf, cell, root >> 1 === cell ? 2 * count++ : int(patchOf, root >> 1) ^ (root & 1));
  }
  return count;
}

/**
 * Writes the equations on the patches' values, as `branching` entries that may repeat a position, and returns how many
 * equations there are. row, column (out): i32; value (out): f64. `use` is destroyed.
 */
export function listEquations(c: Collapse, patchOf: usize, row: usize, column: usize, value: usize): i32 {
  let rows = 0;
  for (let face = 0; face < c.faceCount; face++) setInt(c.use, 2 * face, int(c.use, 2 * face) > 2 ? rows++ : -1);
  let entry = 0;
  for (let cell = 0, at = 0; cell < c.boundary.count; cell++) {
    for (const end = firstFace(c.boundary, cell + 1), patch = int(patchOf, cell); at < end; at++) {
      const code = int(c.boundary.face, at);
      if (patch < 0 || int(c.use, code & ~1) < 0) continue;
      setInt(row, entry, int(c.use, code & ~1));
      setInt(column, entry, patch >> 1);
      setReal(value, entry++, signed(code ^ patch, 1));
    }
  }
  c.branching = entry;
  return rows;
}
