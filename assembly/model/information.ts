// The average information (Gilmour, Thompson and Cullis, 1995), which stands in for minus the evidence's Hessian. Its entry for
// θ and θ′ is ½·tᵀ(K_prior⁻¹ − K_posterior⁻¹)t′, with t = (∂K/∂θ)·solution, and θ a coupling or the logarithm of a variance.
// With K = LDLᵀ that takes only L⁻¹t for each θ. All of this runs between the factorisation and the inversion.
import { byte, int, pair, real } from '../basics/access';
import { add, mul } from '../basics/arithmetic';
import { CoreFactor } from '../factor/core-factor';
import { forwardPairs } from '../factor/supernodal';
import { addPair, Gaussian, gapOf, indexOf, lanesOf, multiplierOf } from './gaussian';
import { beginOf, isReading, parameterOf, partOf, varianceOf } from './rows';

/** The row's element of t, for the variance `parameter` in its own group. */
function changeOf(g: Gaussian, row: i32, parameter: i32): f64 {
  return -partOf(g.rows, row, parameter & 1) * multiplierOf(g, row);
}

/** Writes L⁻¹t for one parameter. The single rows' elements go to their variables. out: one pair an unknown. */
export function writeSensitivity(g: Gaussian, f: CoreFactor, parameter: i32, coupling: bool, out: usize): void {
  const m = g.rows;
  memory.fill(out, 0, (<usize>g.size) << 4);
  for (let row = coupling ? m.count : 0; row < m.count; row++) {
    if (parameterOf(m, row) !== (parameter & ~1)) continue;
    const change = changeOf(g, row, parameter);
    if (row < m.singles) addPair(out, int(m.own, row), mul(lanesOf(m, row), f64x2.splat(change / varianceOf(m, row))));
    else addPair(out, indexOf(m, row), mul(lanesOf(m, row), f64x2.splat(change)));
  }
  for (let row = coupling ? m.singles : m.count; row < m.count; row++) {
    for (let e = beginOf(m, row), end = beginOf(m, row + 1); e < end; e++) {
      if (byte(m.coupling, e) !== parameter) continue;
      addPair(out, int(m.column, e), f64x2.splat(real(m.coefficient, e) * multiplierOf(g, row)));
      addPair(out, indexOf(m, row), f64x2.splat(real(m.coefficient, e) * real(g.solution, int(m.column, e))));
    }
  }
  forwardPairs(f, out);
}

/** The entry for two parameters, from their sensitivities, but for what `singleInformation` adds. */
export function sharedInformation(f: CoreFactor, one: usize, other: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (let i = 0, size = f.pattern.size, inverse = f.inverse; i < size; i++) {
    const sum = add(even, mul(mul(pair(one, i), pair(inverse, i)), pair(other, i)));
    even = odd;
    odd = sum;
  }
  return 0.5 * gapOf(add(even, odd));
}

/** What the single readings add, as they are not among K's indices, to the entry for two variances of their group. */
export function singleInformation(g: Gaussian, parameter: i32, other: i32): f64 {
  const m = g.rows;
  let sum: f64 = 0;
  for (let row = 0; row < m.singles; row++) {
    if (parameterOf(m, row) === (parameter & ~1) && isReading(m, row)) sum += (changeOf(g, row, parameter) * changeOf(g, row, other)) / varianceOf(m, row);
  }
  return 0.5 * sum;
}
