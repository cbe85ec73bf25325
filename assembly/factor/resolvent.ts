// The passes around a solve of (K − z²M)u = zMa + p, from which (D − z)⁻¹(a, b) = (u, Cᵀ(u − potential)/z).
// a, p, potential and measure hold one f64 a row; u holds one complex number a row.
import { pair, real, setPair, setReal, splatReal } from '../basics/access';
import { add, complexProduct, first, lanes, mul, second, sub, swap, total } from '../basics/arithmetic';
import { addEdgeProduct } from '../complex/matrix';

function asComplex(array: usize, row: i32): v128 {
  return v128.load64_zero(array + ((<usize>row) << 3));
}

/** u = zMa + p */
export function resolventSource(
  u: usize, mass: f64, width: f64, a: usize, p: usize, measure: usize, begin: i32, end: i32,
): void {
  const z = lanes(mass, width);
  for (let row = begin; row < end; row++) {
    setPair(u, row, add(mul(z, mul(splatReal(a, row), splatReal(measure, row))), asComplex(p, row)));
  }
}

/**
 * r = zMa + p − (K − z²M)u. Returns the squared norm of the residual that this leaves in (D − z)y = s, which bounds
 * the error of the filtered signal. The matrix is as in matrix.ts.
 */
export function resolventResidual(
  r: usize, u: usize, mass: f64, width: f64, a: usize, p: usize,
  rowCount: i32, edgeCount: i32, edges: usize, value: usize, ground: usize, measure: usize,
): f64 {
  const z = lanes(mass, width);
  const square = complexProduct(z, z);
  for (let row = 0; row < rowCount; row++) {
    const shifted = add(mul(z, splatReal(a, row)), complexProduct(square, pair(u, row)));
    const rest = sub(asComplex(p, row), mul(splatReal(ground, row), pair(u, row)));
    setPair(r, row, add(mul(splatReal(measure, row), shifted), rest));
  }
  addEdgeProduct<v128>(r, u, -1, edges, value, edgeCount);
  // A row's equation was multiplied by z, and by the root of its measure. A hub's was not, and counts at most twice.
  const onRows = f64x2.splat(1 / total(mul(z, z)));
  const onHubs = f64x2.splat(4);
  let sums = f64x2.splat(0);
  for (let row = 0; row < rowCount; row++) {
    const own = splatReal(measure, row);
    const weight = v128.bitselect(onHubs, f64x2.div(onRows, own), f64x2.eq(own, f64x2.splat(0)));
    sums = add(sums, mul(weight, mul(pair(r, row), pair(r, row))));
  }
  return total(sums);
}

/** Writes aᵀMu, pᵀu and uᵀMu to `out`, 3 complex numbers. They give sᵀ(D − z)⁻¹s and its derivative. */
export function resolventSums(out: usize, u: usize, a: usize, p: usize, measure: usize, begin: i32, end: i32): void {
  let onA = f64x2.splat(0);
  let onP = onA;
  let straight = onA;
  let crossed = onA;
  for (let row = begin; row < end; row++) {
    const own = pair(u, row);
    const weighted = mul(splatReal(measure, row), own);
    onA = add(onA, mul(splatReal(a, row), weighted));
    onP = add(onP, mul(splatReal(p, row), own));
    straight = add(straight, mul(weighted, own));
    crossed = add(crossed, mul(weighted, swap(own)));
  }
  setPair(out, 0, onA);
  setPair(out, 1, onP);
  setPair(out, 2, lanes(first(straight) - second(straight), total(crossed)));
}

/**
 * The Rayleigh quotient of Im[(D − z)⁻¹s], with no cancellation when that is small.
 * No product with K is needed, since K(u − potential)/z = M(zu + a).
 */
export function resolventQuotient(
  u: usize, mass: f64, width: f64, potential: usize, measure: usize, begin: i32, end: i32,
): f64 {
  const scale = 1 / (mass * mass + width * width);
  let squares: f64 = 0;
  let mixed: f64 = 0;
  for (let row = begin; row < end; row++) {
    const re = first(pair(u, row));
    const im = second(pair(u, row));
    const onLinks = scale * (mass * im - width * (re - real(potential, row)));
    const product = real(measure, row) * (mass * im + width * re);
    squares += real(measure, row) * im * im + onLinks * product;
    mixed += im * product;
  }
  return (2 * mixed) / squares;
}

/** The filtered signal ε·Im y, less `drop` times the input, as (rows, Cᵀ·columns). Both outputs: one f64 a row. */
export function resolventFilter(
  rows: usize, columns: usize, u: usize, mass: f64, width: f64, a: usize, potential: usize, drop: f64,
  begin: i32, end: i32,
): void {
  const scale = width / (mass * mass + width * width);
  const weights = lanes(-width * scale, mass * scale);
  const atZero = width * scale - drop;
  for (let row = begin; row < end; row++) {
    setReal(rows, row, width * second(pair(u, row)) - drop * real(a, row));
    setReal(columns, row, total(mul(weights, pair(u, row))) + atZero * real(potential, row));
  }
}
