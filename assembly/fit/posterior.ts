// The Gaussian model of laws.ts. With A the rows, S their variances, P the variables' own precisions and R the data's,
//   K = [[P, Aᵀ], [A, −S]] in the first lane is the prior, and the same with P + R in the second is the posterior.
// Eliminating the rows would give the precision P + AᵀS⁻¹A, which is dense round a hub. K is as sparse as the complex,
// and being quasi-definite it has a factor LDLᵀ in any order.
// `solution` holds one f64 an index: δ = x − value on the variables, and λ = S⁻¹Ax on the rows.
import { addReal, byte, int, pair, real, setPair, setReal } from '../basics/access';
import { add, first, lanes, second } from '../basics/arithmetic';
import { log } from '../basics/elementary';
import { CoreFactor, solvePairs } from '../factor/core-factor';
import { entryOf, Laws, Place, trustOf, variableOf, varianceOf } from './laws';

@unmanaged
export class Posterior {
  laws: Laws;
  factor: CoreFactor;
  /** Place.Count f64. */
  strengths: usize;
  solution: usize;
  /** One pair an index, of work space. */
  work: usize;
}

export function meanOf(p: Posterior, variable: i32): f64 {
  return real(p.laws.value, variable) + real(p.solution, variable);
}

function addToPair(array: usize, i: i32, value: f64): void {
  setPair(array, i, add(pair(array, i), f64x2.splat(value)));
}

/** Writes both matrices into the factor, and the right-hand side into the work space. */
export function loadPosterior(p: Posterior): void {
  const laws = p.laws;
  const f = p.factor;
  memory.fill(f.lower, 0, (<usize>int(f.columnStart, f.size)) << 4);
  for (let i = 0; i < laws.size; i++) {
    const variance = varianceOf(laws, p.strengths, i);
    const own = i < laws.variables;
    setPair(f.pivot, i, own ? lanes(1 / variance, 1 / variance + trustOf(laws, p.strengths, i)) : f64x2.splat(-variance));
    setPair(p.work, i, f64x2.splat(own ? -real(laws.value, i) / variance : 0));
  }
  for (let e = 0; e < laws.entries; e++) {
    const entry = entryOf(laws, p.strengths, e);
    setPair(f.lower, int(f.slot, e), f64x2.splat(entry));
    addToPair(p.work, int(laws.edges, 2 * e + 1), -entry * real(laws.value, variableOf(laws, e)));
  }
}

/** After the factorisation: solves, and returns the log-density of the observed values, less its constant. */
export function solvePosterior(p: Posterior): f64 {
  const laws = p.laws;
  solvePairs(p.factor, p.work);
  let sum: f64 = 0;
  let ratio: f64 = 1;
  for (let i = 0; i < laws.size; i++) {
    const found = second(pair(p.work, i));
    const variance = varianceOf(laws, p.strengths, i);
    const pivot = pair(p.factor.pivot, i);
    setReal(p.solution, i, found);
    // Rounding has ruined a factor whose pivots have the wrong signs.
    if (first(pivot) > 0 !== i < laws.variables || second(pivot) > 0 !== i < laws.variables) return NaN;
    ratio *= first(pivot) / second(pivot);
    if (i < laws.variables) {
      const trust = trustOf(laws, p.strengths, i);
      sum -= (meanOf(p, i) * meanOf(p, i)) / variance + trust * found * found;
      if (trust > 0) ratio *= trust;
    } else sum -= variance * found * found;
    if (ratio > 1e-100 && ratio < 1e100) continue;
    sum += log(ratio);
    ratio = 1;
  }
  return 0.5 * (sum + log(ratio));
}

/** Writes (∂K/∂θ)·solution into the work space. θ is a coupling, or the logarithm of a variance. */
function writeChange(p: Posterior, place: i32): void {
  const laws = p.laws;
  memory.fill(p.work, 0, (<usize>laws.size) << 4);
  for (let i = 0; place < Place.One && i < laws.size; i++) {
    const group = byte(laws.group, i);
    if (group === place) {
      const variance = varianceOf(laws, p.strengths, i);
      addToPair(p.work, i, i < laws.variables ? -meanOf(p, i) / variance : -variance * real(p.solution, i));
    } else if (group + Place.Noise === place && i < laws.variables) {
      setPair(p.work, i, lanes(0, -trustOf(laws, p.strengths, i) * real(p.solution, i)));
    }
  }
  for (let e = 0; place > Place.One && e < laws.entries; e++) {
    if (byte(laws.coupling, e) !== place) continue;
    const row = int(laws.edges, 2 * e + 1);
    addToPair(p.work, variableOf(laws, e), real(laws.coefficient, e) * real(p.solution, row));
    addToPair(p.work, row, real(laws.coefficient, e) * meanOf(p, variableOf(laws, e)));
  }
}

function laneGap(array: usize, i: i32): f64 {
  return first(pair(array, i)) - second(pair(array, i));
}

/**
 * One row of the average information (Gilmour, Thompson and Cullis, 1995), which stands in for minus the evidence's
 * Hessian: ½·tᵀ(K_prior⁻¹ − K_posterior⁻¹)t′ for the changes t of two parameters. out: Place.Count f64.
 */
export function informationRow(p: Posterior, place: i32, out: usize): void {
  const laws = p.laws;
  writeChange(p, place);
  solvePairs(p.factor, p.work);
  memory.fill(out, 0, 8 * Place.Count);
  for (let i = 0; i < laws.size; i++) {
    const group = byte(laws.group, i);
    const variance = varianceOf(laws, p.strengths, i);
    const found = real(p.solution, i);
    addReal(out, group, -0.5 * laneGap(p.work, i) * (i < laws.variables ? meanOf(p, i) / variance : variance * found));
    if (i >= laws.variables) continue;
    const own = group + Place.Noise === place ? found : 0;
    addReal(out, group + Place.Noise, 0.5 * trustOf(laws, p.strengths, i) * found * (own + second(pair(p.work, i))));
  }
  for (let e = 0; e < laws.entries; e++) {
    const coupling = byte(laws.coupling, e);
    if (coupling === Place.One) continue;
    const variable = variableOf(laws, e);
    const row = int(laws.edges, 2 * e + 1);
    const both = real(p.solution, row) * laneGap(p.work, variable) + meanOf(p, variable) * laneGap(p.work, row);
    addReal(out, coupling, 0.5 * real(laws.coefficient, e) * both);
  }
}

/** After the inversion: the evidence's slope in each parameter. out: Place.Count f64. */
export function evidenceSlopes(p: Posterior, out: usize): void {
  const laws = p.laws;
  const f = p.factor;
  memory.fill(out, 0, 8 * Place.Count);
  for (let i = 0; i < laws.size; i++) {
    const group = byte(laws.group, i);
    const variance = varianceOf(laws, p.strengths, i);
    const own = i < laws.variables;
    const mean = own ? meanOf(p, i) : real(p.solution, i);
    addReal(out, group, 0.5 * (own ? 1 / variance : variance) * (mean * mean - laneGap(f.pivot, i)));
    const trust = own ? trustOf(laws, p.strengths, i) : 0;
    const miss = real(p.solution, i);
    if (trust > 0) addReal(out, group + Place.Noise, 0.5 * (trust * (second(pair(f.pivot, i)) + miss * miss) - 1));
  }
  for (let e = 0; e < laws.entries; e++) {
    const coupling = byte(laws.coupling, e);
    if (coupling === Place.One) continue;
    const both = meanOf(p, variableOf(laws, e)) * real(p.solution, int(laws.edges, 2 * e + 1));
    addReal(out, coupling, real(laws.coefficient, e) * (laneGap(f.lower, int(f.slot, e)) - both));
  }
}

/** After the inversion: writes the first `count` variables' means and variances to the places `members` (i32), or their own. */
export function collectEstimates(p: Posterior, count: i32, members: usize, mean: usize, variance: usize): void {
  for (let i = 0; i < count; i++) {
    const place = members ? int(members, i) : i;
    setReal(mean, place, meanOf(p, i));
    setReal(variance, place, max(0, second(pair(p.factor.pivot, i))));
  }
}
