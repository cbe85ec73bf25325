// B₂B₂ᵀ with no matrix. If every link runs up, a triangle's sides have the signs +, −, + or their opposites, and the
// choice cancels. So vectors here are turned that way first.
import { addReal, int, pair, real, setPair, setReal, signed } from '../basics/access';
import { add, mul, sub, total } from '../basics/arithmetic';

/** out = x, negated on the links that run down. ends: two i32 a link. */
export function turnLinks(out: usize, x: usize, ends: usize, count: i32): void {
  for (let link = 0; link < count; link++) {
    setReal(out, link, signed(<i32>(int(ends, 2 * link) > int(ends, 2 * link + 1)), real(x, link)));
  }
}

/** out += B₂B₂ᵀx, for turned vectors with one f64 a link. Returns ‖B₂ᵀx‖². faces: as in faces.ts. */
export function addCurlOfCurl(out: usize, x: usize, faces: usize, count: i32): f64 {
  let squares: f64 = 0;
  for (let at = faces, end = faces + 12 * <usize>count; at < end; at += 12) {
    const bc = load<i32>(at) >> 1;
    const ac = load<i32>(at, 4) >> 1;
    const ab = load<i32>(at, 8) >> 1;
    const curl = real(x, bc) - real(x, ac) + real(x, ab);
    addReal(out, bc, curl);
    addReal(out, ac, -curl);
    addReal(out, ab, curl);
    squares += curl * curl;
  }
  return squares;
}

/** out += B₁B₁ᵀx, with one f64 a node. */
export function addLaplacian(out: usize, x: usize, ends: usize, count: i32): void {
  for (let link = 0; link < count; link++) {
    const tail = int(ends, 2 * link);
    const head = int(ends, 2 * link + 1);
    const step = real(x, head) - real(x, tail);
    addReal(out, head, step);
    addReal(out, tail, -step);
  }
}

/** p ← r + βp and q ← image + βq, and then clears `image`. Returns qᵀq. Each has room for an even number of f64. */
export function turnResiduals(p: usize, q: usize, r: usize, image: usize, beta: f64, count: i32): f64 {
  if (count & 1) {
    setReal(image, count, 0);
    setReal(q, count, 0);
  }
  const factor = f64x2.splat(beta);
  let squares = f64x2.splat(0);
  for (let at = 0; 2 * at < count; at++) {
    const next = add(pair(image, at), mul(factor, pair(q, at)));
    setPair(p, at, add(pair(r, at), mul(factor, pair(p, at))));
    setPair(q, at, next);
    setPair(image, at, f64x2.splat(0));
    squares = add(squares, mul(next, next));
  }
  return total(squares);
}

/** y += αp and r −= αq, with room as above. */
export function stepResiduals(y: usize, r: usize, p: usize, q: usize, alpha: f64, count: i32): void {
  const factor = f64x2.splat(alpha);
  for (let at = 0; 2 * at < count; at++) {
    setPair(y, at, add(pair(y, at), mul(factor, pair(p, at))));
    setPair(r, at, sub(pair(r, at), mul(factor, pair(q, at))));
  }
}
