// Products with boundary matrices and their transposes, in the caller's numbering. Entries are ±1, so only indices are
// stored. B₁ is `ends`: 2 i32 a link, (tail, head). Each kernel adds to `out`.
import { addReal, int, real, signed } from '../basics/access';

/** A boundary matrix by its columns. */
@unmanaged
export class BoundaryMatrix {
  count: i32;
  /** The faces that each cell has, or 0 if they differ. */
  width: i32;
  /** count + 1 i32: where each cell's faces begin. It may be 0 beside a width. */
  start: usize;
  /** One signed index a face. */
  face: usize;
  /** 0; or the links' ends, if the cells are triangles whose faces are in the order of faces.ts. */
  ends: usize;
}

/** Where a cell's faces begin, which is where those of the cell before it end. */
export function firstFace(b: BoundaryMatrix, cell: i32): i32 {
  return b.width ? b.width * cell : int(b.start, cell);
}

/** out += B₁x. x: one f64 a link; out: one a node. */
export function linkBoundary(out: usize, x: usize, ends: usize, count: i32): void {
  for (let link = 0; link < count; link++) {
    const value = real(x, link);
    addReal(out, int(ends, 2 * link), -value);
    addReal(out, int(ends, 2 * link + 1), value);
  }
}

/** out += B₁ᵀx. x: one f64 a node; out: one a link. */
export function linkCoboundary(out: usize, x: usize, ends: usize, count: i32): void {
  for (let link = 0; link < count; link++) {
    addReal(out, link, real(x, int(ends, 2 * link + 1)) - real(x, int(ends, 2 * link)));
  }
}

function addToFace(out: usize, code: i32, value: f64): void {
  addReal(out, code >> 1, signed(code, value));
}

/** out += Bx. x: one f64 a cell; out: one a face. */
export function cellBoundary(out: usize, x: usize, b: BoundaryMatrix): void {
  const faces = b.face;
  const triangles = b.width === 3 ? b.count : 0;
  for (let cell = 0; cell < triangles; cell++) {
    const value = real(x, cell);
    addToFace(out, int(faces, 3 * cell), value);
    addToFace(out, int(faces, 3 * cell + 1), value);
    addToFace(out, int(faces, 3 * cell + 2), value);
  }
  for (let cell = triangles, at = 0, count = b.count; cell < count; cell++)
    for (const end = firstFace(b, cell + 1); at < end; at++) addToFace(out, int(faces, at), real(x, cell));
}

function faceValue(x: usize, code: i32): f64 {
  return signed(code, real(x, code >> 1));
}

/** out += Bᵀx. x: one f64 a face; out: one a cell. */
export function cellCoboundary(out: usize, x: usize, b: BoundaryMatrix): void {
  const faces = b.face;
  const triangles = b.width === 3 ? b.count : 0;
  for (let cell = 0, at = 0; cell < triangles; cell++, at += 3)
    addReal(out, cell, faceValue(x, int(faces, at)) + faceValue(x, int(faces, at + 1)) + faceValue(x, int(faces, at + 2)));
  for (let cell = triangles, at = 0, count = b.count; cell < count; cell++) {
    let sum: f64 = 0;
    for (const end = firstFace(b, cell + 1); at < end; at++) sum += faceValue(x, int(faces, at));
    addReal(out, cell, sum);
  }
}

/** out[face] += weight[cell], or 1 if weight is 0, for every face of every cell. `shift` drops a sign bit, which `ends` lack. */
export function sumOverFaces(out: usize, b: BoundaryMatrix, shift: i32, weight: usize): void {
  const faces = b.face;
  for (let cell = 0, at = 0, count = b.count; cell < count; cell++) {
    const w = weight ? real(weight, cell) : 1;
    for (const end = firstFace(b, cell + 1); at < end; at++) addReal(out, int(faces, at) >> shift, w);
  }
}
