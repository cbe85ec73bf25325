// All eigenpairs of a dense symmetric matrix: Householder's reduction, then QR steps with Wilkinson's shift.
// Matrices hold n × n f64, row after row.
import { real, setReal } from './access';
import { add, mul, sub } from './arithmetic';
import { combine, dot } from './vector';

function rowOf(matrix: usize, n: i32, i: i32): usize {
  return matrix + ((<usize>i * <usize>n) << 3);
}

/** Leaves the tridiagonal in `diagonal` and `off`, and in row k of `a` the reflector v, with H = I − vvᵀ. */
function reduce(n: i32, a: usize, diagonal: usize, off: usize, w: usize): void {
  for (let k = 0; k < n; k++) {
    const v = rowOf(a, n, k);
    const length = sqrt<f64>(dot(v, v, k + 1, n));
    setReal(diagonal, k, real(v, k));
    setReal(off, k, 0);
    if (length < 1e-140) continue;
    const head = real(v, k + 1);
    setReal(off, k, -copysign(length, head));
    setReal(v, k + 1, head + copysign(length, head));
    combine(v, 1 / sqrt<f64>(length * (length + abs(head))), v, 0, v, k + 1, n);
    for (let i = k + 1; i < n; i++) setReal(w, i, dot(rowOf(a, n, i), v, k + 1, n));
    combine(w, 1, w, -0.5 * dot(w, v, k + 1, n), v, k + 1, n);
    for (let i = k + 1; i < n; i++) {
      const row = rowOf(a, n, i);
      combine(row, 1, row, -real(v, i), w, k + 1, n);
      combine(row, 1, row, -real(w, i), v, k + 1, n);
    }
  }
}

/** (x, y) ← (c·x + s·y, c·y − s·x) */
function rotate(x: usize, y: usize, c: f64, s: f64, n: i32): void {
  const cs = f64x2.splat(c);
  const ss = f64x2.splat(s);
  let at: usize = 0;
  for (; at + 8 < (<usize>n) << 3; at += 16) {
    const left = v128.load(x + at);
    const right = v128.load(y + at);
    v128.store(x + at, add(mul(cs, left), mul(ss, right)));
    v128.store(y + at, sub(mul(cs, right), mul(ss, left)));
  }
  if (n & 1) {
    const last = real(x, n - 1);
    setReal(x, n - 1, c * last + s * real(y, n - 1));
    setReal(y, n - 1, c * real(y, n - 1) - s * last);
  }
}

/** One implicit QR step on the block [low, high], which chases a bulge down the band. */
function chase(n: i32, vectors: usize, diagonal: usize, off: usize, low: i32, high: i32): void {
  const half = 0.5 * (real(diagonal, high - 1) - real(diagonal, high));
  const coupling = real(off, high - 1) * real(off, high - 1);
  let x = real(diagonal, low) - real(diagonal, high) + coupling / (half + copysign(sqrt<f64>(half * half + coupling), half));
  let bulge = real(off, low);
  for (let k = low; k < high; k++) {
    const length = sqrt<f64>(x * x + bulge * bulge);
    const c = length > 1e-140 ? x / length : 1;
    const s = length > 1e-140 ? bulge / length : 0;
    if (k > low) setReal(off, k - 1, c * x + s * bulge);
    const gap = real(diagonal, k + 1) - real(diagonal, k);
    const moved = s * (s * gap + 2 * c * real(off, k));
    setReal(diagonal, k, real(diagonal, k) + moved);
    setReal(diagonal, k + 1, real(diagonal, k + 1) - moved);
    x = c * s * gap + (c * c - s * s) * real(off, k);
    setReal(off, k, x);
    if (k + 1 < high) {
      bulge = s * real(off, k + 1);
      setReal(off, k + 1, c * real(off, k + 1));
    }
    rotate(rowOf(vectors, n, k), rowOf(vectors, n, k + 1), c, s, n);
  }
}

/**
 * Writes the eigenvalues, in no order, to `values` (n f64) and the eigenvectors to the rows of `vectors`. `a` is
 * destroyed. work: 2n f64. Returns false if the iteration did not converge.
 */
export function symmetricEigenpairs(n: i32, a: usize, values: usize, vectors: usize, work: usize): bool {
  const off = work + ((<usize>n) << 3);
  reduce(n, a, values, off, work);
  memory.fill(vectors, 0, (<usize>n * <usize>n) << 3);
  let size: f64 = 0;
  for (let k = n - 1; k >= 0; k--) {
    setReal(rowOf(vectors, n, k), k, 1);
    size = max(size, abs(real(values, k)) + abs(real(off, k)));
    const v = rowOf(a, n, k);
    for (let i = k + 1; i < n; i++) {
      const row = rowOf(vectors, n, i);
      combine(row, 1, row, -dot(row, v, k + 1, n), v, k + 1, n);
    }
  }
  for (let high = n - 1, steps = 0; high > 0; ) {
    let low = high;
    while (low > 0 && abs(real(off, low - 1)) > 2e-16 * size) low--;
    if (low === high) high--;
    else if (++steps > 40 * n) return false;
    else chase(n, vectors, values, off, low, high);
  }
  return true;
}
