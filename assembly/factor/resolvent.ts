// The passes around a solve of (K − z²M)u = zMa + p, from which (D − z)⁻¹(a, b) = (u, Cᵀ(u − potential)/z).
import { pair, real, setPair, setReal, splatReal } from '../basics/access';
import { add, complexProduct, first, lanes, mul, second, sub, swap, total } from '../basics/arithmetic';
import { addEdgeProduct, SectorMatrix } from '../complex/matrix';

@unmanaged
export class ShiftedSystem {
  matrix: SectorMatrix;
  /** The signal: one f64 a row each. */
  a: usize;
  p: usize;
  potential: usize;
  /** The solution: one complex number a row. */
  u: usize;
}

function asComplex(array: usize, row: i32): v128 {
  return v128.load64_zero(array + ((<usize>row) << 3));
}

/** u = zMa + p */
export function resolventSource(s: ShiftedSystem, mass: f64, width: f64): void {
  const u = s.u;
  const a = s.a;
  const p = s.p;
  const measure = s.matrix.measure;
  const rowCount = s.matrix.rowCount;
  const z = lanes(mass, width);
  for (let row = 0; row < rowCount; row++) {
    setPair(u, row, add(mul(z, mul(splatReal(a, row), splatReal(measure, row))), asComplex(p, row)));
  }
}

/**
 * r = zMa + p − (K − z²M)u. Returns the squared norm of the residual that this leaves in (D − z)y = s, which bounds
 * the error of the filtered signal.
 */
export function resolventResidual(s: ShiftedSystem, r: usize, mass: f64, width: f64): f64 {
  const u = s.u;
  const a = s.a;
  const p = s.p;
  const rowCount = s.matrix.rowCount;
  const ground = s.matrix.ground;
  const measure = s.matrix.measure;
  const z = lanes(mass, width);
  const square = complexProduct(z, z);
  for (let row = 0; row < rowCount; row++) {
    const shifted = add(mul(z, splatReal(a, row)), complexProduct(square, pair(u, row)));
    const rest = sub(asComplex(p, row), mul(splatReal(ground, row), pair(u, row)));
    setPair(r, row, add(mul(splatReal(measure, row), shifted), rest));
  }
  addEdgeProduct<v128>(r, u, -1, s.matrix.edges, s.matrix.value, s.matrix.edgeCount);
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
export function resolventSums(s: ShiftedSystem, out: usize): void {
  const u = s.u;
  const a = s.a;
  const p = s.p;
  const measure = s.matrix.measure;
  const rowCount = s.matrix.rowCount;
  let onA = f64x2.splat(0);
  let onP = onA;
  let straight = onA;
  let crossed = onA;
  for (let row = 0; row < rowCount; row++) {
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
export function resolventQuotient(s: ShiftedSystem, mass: f64, width: f64): f64 {
  const u = s.u;
  const potential = s.potential;
  const measure = s.matrix.measure;
  const rowCount = s.matrix.rowCount;
  const scale = 1 / (mass * mass + width * width);
  let squares: f64 = 0;
  let mixed: f64 = 0;
  for (let row = 0; row < rowCount; row++) {
    const re = first(pair(u, row));
    const im = second(pair(u, row));
    const onLinks = scale * (mass * im - width * (re - real(potential, row)));
    const product = real(measure, row) * (mass * im + width * re);
    squares += real(measure, row) * im * im + onLinks * product;
    mixed += im * product;
  }
  return (2 * mixed) / squares;
}

/** The filtered signal ε·Im y, less `inputShare` times the input, as (rows, Cᵀ·columns). Both outputs: one f64 a row. */
export function resolventFilter(s: ShiftedSystem, rows: usize, columns: usize, mass: f64, width: f64, inputShare: f64): void {
  const u = s.u;
  const a = s.a;
  const potential = s.potential;
  const rowCount = s.matrix.rowCount;
  const scale = width / (mass * mass + width * width);
  const weights = lanes(-width * scale, mass * scale);
  const atZero = width * scale - inputShare;
  for (let row = 0; row < rowCount; row++) {
    setReal(rows, row, width * second(pair(u, row)) - inputShare * real(a, row));
    setReal(columns, row, total(mul(weights, pair(u, row))) + atZero * real(potential, row));
  }
}
