// BBᵀ with no matrix. If every link runs up, a triangle's sides have the signs +, −, + or their opposites, and the
// choice cancels. So vectors under triangles are turned that way first; other cells read their signs.
import { addReal, int, item, real, setItem, setPair, setReal, signed } from '../basics/access';
import { add, minus, mul, plus } from '../basics/arithmetic';
import { BoundaryMatrix, firstFace } from './boundary';

/** 1 if a face is reversed in turned vectors. */
export function isTurned(b: BoundaryMatrix, face: i32): i32 {
  return b.ends ? <i32>(int(b.ends, 2 * face) > int(b.ends, 2 * face + 1)) : 0;
}

/** out = x, turned. Both have one f64 for each of `count` faces. */
export function turnFaces(out: usize, x: usize, b: BoundaryMatrix, count: i32): void {
  for (let face = 0; face < count; face++) setReal(out, face, signed(isTurned(b, face), real(x, face)));
}

function withSign<T>(code: i32, value: T): T {
  if (isVector<T>()) return <T>v128.xor(<v128>value, i64x2.shl(i64x2.splat(code), 63));
  else return <T>signed(code, <f64>value);
}

function addSquare<T>(sum: T, value: T): T {
  if (isVector<T>()) return <T>add(<v128>sum, mul(<v128>value, <v128>value));
  else return <T>(<f64>sum + <f64>value * <f64>value);
}

function curlOfCurl<T>(out: usize, x: usize, b: BoundaryMatrix, zero: T): T {
  const faces = b.face;
  let squares = zero;
  for (let at = faces, end = b.ends ? faces + 12 * <usize>b.count : 0; at < end; at += 12) {
    const bc = load<i32>(at) >> 1;
    const ac = load<i32>(at, 4) >> 1;
    const ab = load<i32>(at, 8) >> 1;
    const curl = plus<T>(minus<T>(item<T>(x, bc), item<T>(x, ac)), item<T>(x, ab));
    setItem<T>(out, bc, plus<T>(item<T>(out, bc), curl));
    setItem<T>(out, ac, minus<T>(item<T>(out, ac), curl));
    setItem<T>(out, ab, plus<T>(item<T>(out, ab), curl));
    squares = addSquare<T>(squares, curl);
  }
  for (let cell = 0, at = 0, count = b.ends ? 0 : b.count; cell < count; cell++) {
    const end = firstFace(b, cell + 1);
    let curl = zero;
    for (let k = at; k < end; k++) curl = plus<T>(curl, withSign<T>(int(faces, k), item<T>(x, int(faces, k) >> 1)));
    for (; at < end; at++) {
      const code = int(faces, at);
      setItem<T>(out, code >> 1, plus<T>(item<T>(out, code >> 1), withSign<T>(code, curl)));
    }
    squares = addSquare<T>(squares, curl);
  }
  return squares;
}

/** out += BBᵀx, for turned vectors with one f64 a face. Returns ‖Bᵀx‖². */
export function addCurlOfCurl(out: usize, x: usize, b: BoundaryMatrix): f64 {
  return curlOfCurl<f64>(out, x, b, 0);
}

/** The same with one pair a face. Writes each lane's ‖Bᵀx‖² to `sums`. */
export function addCurlOfPairs(out: usize, x: usize, b: BoundaryMatrix, sums: usize): void {
  setPair(sums, 0, curlOfCurl<v128>(out, x, b, f64x2.splat(0)));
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
