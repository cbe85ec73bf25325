// B₂B₂ᵀ with no matrix. If every link runs up, a triangle's sides have the signs +, −, + or their opposites, and the
// choice cancels. So vectors here are turned that way first.
import { addReal, int, item, real, setItem, setPair, setReal, signed } from '../basics/access';
import { add, minus, mul, plus } from '../basics/arithmetic';

/** out = x, negated on the links that run down. ends: two i32 a link. */
export function turnLinks(out: usize, x: usize, ends: usize, count: i32): void {
  for (let link = 0; link < count; link++) {
    setReal(out, link, signed(<i32>(int(ends, 2 * link) > int(ends, 2 * link + 1)), real(x, link)));
  }
}

function curlOfCurl<T>(out: usize, x: usize, faces: usize, count: i32, zero: T): T {
  let squares = zero;
  for (let at = faces, end = faces + 12 * <usize>count; at < end; at += 12) {
    const bc = load<i32>(at) >> 1;
    const ac = load<i32>(at, 4) >> 1;
    const ab = load<i32>(at, 8) >> 1;
    const curl = plus<T>(minus<T>(item<T>(x, bc), item<T>(x, ac)), item<T>(x, ab));
    setItem<T>(out, bc, plus<T>(item<T>(out, bc), curl));
    setItem<T>(out, ac, minus<T>(item<T>(out, ac), curl));
    setItem<T>(out, ab, plus<T>(item<T>(out, ab), curl));
    if (isVector<T>()) squares = <T>add(<v128>squares, mul(<v128>curl, <v128>curl));
    else squares = <T>(<f64>squares + <f64>curl * <f64>curl);
  }
  return squares;
}

/** out += B₂B₂ᵀx, for turned vectors with one f64 a link. Returns ‖B₂ᵀx‖². faces: as in faces.ts. */
export function addCurlOfCurl(out: usize, x: usize, faces: usize, count: i32): f64 {
  return curlOfCurl<f64>(out, x, faces, count, 0);
}

/** The same with one pair a link. Writes each lane's ‖B₂ᵀx‖² to `sums`. */
export function addCurlOfPairs(out: usize, x: usize, faces: usize, count: i32, sums: usize): void {
  setPair(sums, 0, curlOfCurl<v128>(out, x, faces, count, f64x2.splat(0)));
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
