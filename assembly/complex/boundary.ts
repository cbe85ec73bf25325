// Products with B₁, B₂ and their transposes, in the caller's numbering. Entries are ±1, so only indices are stored.
//   ends:  2 i32 a link, (tail, head)
//   faces: 3 signed indices a triangle, its links
// Each kernel adds to `out`, for the links or triangles in [begin, end).
import { addReal, int, real, signed } from '../basics/access';

/** out += B₁x. x: one f64 a link; out: one a node. */
export function linkBoundary(out: usize, x: usize, ends: usize, begin: i32, end: i32): void {
  for (let link = begin; link < end; link++) {
    const value = real(x, link);
    addReal(out, int(ends, 2 * link), -value);
    addReal(out, int(ends, 2 * link + 1), value);
  }
}

/** out += B₁ᵀx. x: one f64 a node; out: one a link. */
export function linkCoboundary(out: usize, x: usize, ends: usize, begin: i32, end: i32): void {
  for (let link = begin; link < end; link++) {
    addReal(out, link, real(x, int(ends, 2 * link + 1)) - real(x, int(ends, 2 * link)));
  }
}

function addToFace(out: usize, code: i32, value: f64): void {
  addReal(out, code >> 1, signed(code, value));
}

/** out += B₂x. x: one f64 a triangle; out: one a link. */
export function triangleBoundary(out: usize, x: usize, faces: usize, begin: i32, end: i32): void {
  for (let triangle = begin; triangle < end; triangle++) {
    const value = real(x, triangle);
    addToFace(out, int(faces, 3 * triangle), value);
    addToFace(out, int(faces, 3 * triangle + 1), value);
    addToFace(out, int(faces, 3 * triangle + 2), value);
  }
}

function faceValue(x: usize, code: i32): f64 {
  return signed(code, real(x, code >> 1));
}

/** out += B₂ᵀx. x: one f64 a link; out: one a triangle. */
export function triangleCoboundary(out: usize, x: usize, faces: usize, begin: i32, end: i32): void {
  for (let triangle = begin; triangle < end; triangle++) {
    const at = 3 * triangle;
    const sum = faceValue(x, int(faces, at)) + faceValue(x, int(faces, at + 1)) + faceValue(x, int(faces, at + 2));
    addReal(out, triangle, sum);
  }
}
