// The Gaussian of rows.ts. With A the long rows, S their variances and P the precisions that the single rows give,
//   K = [[P, Aᵀ], [A, −S]]
// is the prior in the first lane, where it has only the laws, and the posterior in the second. Eliminating the rows would
// give the precision P + AᵀS⁻¹A, which is dense round a hub. K is as sparse as the complex, and being quasi-definite it has
// a factor LDLᵀ in any order. Its indices count the variables, and then the long rows.
import { addReal, byte, int, pair, real, setInt, setPair, setReal } from '../basics/access';
import { add, first, lanes, mul, second, sub } from '../basics/arithmetic';
import { log } from '../basics/elementary';
import { CoreFactor } from '../factor/core-factor';
import { solvePairs } from '../factor/supernodal';
import { beginOf, entryOf, formOf, isOff, isReading, parameterOf, partOf, Rows, varianceOf } from './rows';

@unmanaged
export class Gaussian {
  rows: Rows;
  /** The number of unknowns. */
  size: i32;
  /** One f64 an unknown: the posterior mean x, and then the long rows' λ. */
  solution: usize;
  /** One pair an unknown: K's diagonal, and after an inversion that of K⁻¹. */
  diagonal: usize;
}

export function indexOf(m: Rows, row: i32): i32 {
  return m.variables + row - m.singles;
}

/** 1 in the lanes that hold the row. */
export function lanesOf(m: Rows, row: i32): v128 {
  return lanes(isReading(m, row) ? 0 : 1, 1);
}

export function addPair(array: usize, i: i32, value: v128): void {
  setPair(array, i, add(pair(array, i), value));
}

/** λ: a row's residual over its variance. */
export function multiplierOf(g: Gaussian, row: i32): f64 {
  const m = g.rows;
  if (row >= m.singles) return real(g.solution, indexOf(m, row));
  return (real(g.solution, int(m.own, row)) - real(m.target, row)) / varianceOf(m, row);
}

/** After an inversion, in each lane: 1/(s + V), where V is the variance of aᵀx were the row left out. */
export function precisionOf(g: Gaussian, row: i32): v128 {
  const m = g.rows;
  if (row >= m.singles) return mul(lanesOf(m, row), f64x2.neg(pair(g.diagonal, indexOf(m, row))));
  const own = f64x2.splat(1 / varianceOf(m, row));
  return mul(lanesOf(m, row), sub(own, mul(mul(own, own), pair(g.diagonal, int(m.own, row)))));
}

/** edges (out): the two indices of each entry, as i32. Returns a hash of them. */
export function listEdges(m: Rows, edges: usize): f64 {
  let hash: u64 = 0;
  for (let row = m.singles; row < m.count; row++) {
    for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) {
      setInt(edges, 2 * e, int(m.column, e));
      setInt(edges, 2 * e + 1, indexOf(m, row));
      hash = rotl<u64>(hash ^ load<u64>(edges + 8 * <usize>e), 29) * 0x9e3779b97f4a7c15;
    }
  }
  return <f64>(hash >> 11);
}

/** out: one pair an unknown. */
export function writeDiagonal(m: Rows, out: usize): void {
  memory.fill(out, 0, (<usize>m.variables) << 4);
  for (let row = 0; row < m.count; row++) {
    const s = varianceOf(m, row);
    if (row < m.singles) addPair(out, int(m.own, row), mul(lanesOf(m, row), f64x2.splat(1 / s)));
    else setPair(out, indexOf(m, row), lanes(isReading(m, row) ? -1 : -s, -s));
  }
}

/** Writes K into a factor whose pivots are the Gaussian's `diagonal`. */
export function loadFactor(m: Rows, f: CoreFactor): void {
  writeDiagonal(m, f.pivot);
  memory.fill(f.lower, 0, (<usize>f.pattern.stored) << 4);
  for (let row = m.singles; row < m.count; row++) {
    const held = lanesOf(m, row);
    for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) addPair(f.lower, int(f.pattern.slot, e), mul(held, f64x2.splat(entryOf(m, e))));
  }
}

/** What the solution leaves of the posterior's right-hand side. out: one f64 an unknown. */
export function writeResidual(g: Gaussian, out: usize): void {
  const m = g.rows;
  memory.fill(out, 0, (<usize>m.variables) << 3);
  for (let row = 0; row < m.count; row++) {
    const lambda = multiplierOf(g, row);
    if (row < m.singles) addReal(out, int(m.own, row), -lambda);
    else {
      for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) addReal(out, int(m.column, e), -entryOf(m, e) * lambda);
      setReal(out, indexOf(m, row), real(m.target, row) - formOf(m, row, g.solution) + varianceOf(m, row) * lambda);
    }
  }
}

/** Adds K⁻¹·residual to the solution. work: one pair an unknown. */
export function correctSolution(g: Gaussian, f: CoreFactor, residual: usize, work: usize): void {
  for (let i = 0; i < g.size; i++) setPair(work, i, lanes(0, real(residual, i)));
  solvePairs(f, work);
  for (let i = 0; i < g.size; i++) addReal(g.solution, i, second(pair(work, i)));
}

/** Between the solve and the inversion: the log-density of the readings, less its constant. NaN if rounding ruined a pivot. */
export function logEvidence(g: Gaussian): f64 {
  const m = g.rows;
  let sum: f64 = 0;
  let ratio: f64 = 1;
  for (let i = 0; i < g.size + m.count; i++) {
    if (i < g.size) {
      const pivot = pair(g.diagonal, i);
      if (first(pivot) > 0 !== i < m.variables || second(pivot) > 0 !== i < m.variables) return NaN;
      ratio *= first(pivot) / second(pivot);
    } else {
      const row = i - g.size;
      const s = varianceOf(m, row);
      const lambda = multiplierOf(g, row);
      sum -= s * lambda * lambda;
      if (row < m.singles && isReading(m, row) && !isOff(m, row)) ratio /= s;
    }
    if (ratio > 1e-100 && ratio < 1e100) continue;
    sum += log(ratio);
    ratio = 1;
  }
  return 0.5 * (sum + log(ratio));
}

/** The prior's lane less the posterior's. */
export function gapOf(value: v128): f64 {
  return first(value) - second(value);
}

/** After the inversion: the evidence's slope in each θ. out: one f64 a parameter, zero at first. */
export function evidenceSlopes(g: Gaussian, f: CoreFactor, out: usize): void {
  const m = g.rows;
  for (let row = 0; row < m.count; row++) {
    if (isOff(m, row)) continue;
    const lambda = multiplierOf(g, row);
    const slope = 0.5 * (lambda * lambda + gapOf(precisionOf(g, row)));
    for (let which = 0; which < 2; which++) addReal(out, parameterOf(m, row) + which, partOf(m, row, which) * slope);
    if (row < m.singles) continue;
    for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) {
      const both = real(g.solution, int(m.column, e)) * lambda;
      addReal(out, byte(m.coupling, e), real(m.coefficient, e) * (gapOf(pair(f.lower, int(f.pattern.slot, e))) - both));
    }
  }
}

/**
 * After an inversion, with the coupling `parameter` set to 0: the value that least squares gives it. A row counts by how well
 * its variables are known.
 */
export function regressCoupling(g: Gaussian, parameter: i32): f64 {
  const m = g.rows;
  let cross: f64 = 0;
  let squares: f64 = 0;
  for (let row = m.singles; row < m.count; row++) {
    let coupled: f64 = 0;
    let variance: f64 = 0;
    for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) {
      if (byte(m.coupling, e) === parameter) coupled += real(m.coefficient, e) * real(g.solution, int(m.column, e));
      variance += second(pair(g.diagonal, int(m.column, e)));
    }
    if (coupled === 0) continue;
    cross -= (coupled * formOf(m, row, g.solution)) / variance;
    squares += (coupled * coupled) / variance;
  }
  return squares > 0 ? cross / squares : 0;
}
