// Gives each index of a group its own variance, from a mixture of 15 variances half a decade apart. Most junctions
// balance exactly and a few do not; most neighbours agree and a few lie across a step. It is expectation propagation
// that matches the mean alone. All of it runs after the inversion.
import { addReal, byte, pair, real, setReal } from '../basics/access';
import { first, second } from '../basics/arithmetic';
import { exp, log } from '../basics/elementary';
import { Laws, touchesGap, varianceOf } from './laws';
import { meanOf, Posterior } from './posterior';

enum Scales { Count = 15 }

/** From an entry of the inverse's diagonal: the variance of what an index measures, were its own law left out. */
function cavityOf(laws: Laws, index: i32, inverse: f64, variance: f64): f64 {
  return max(0, (index < laws.variables ? variance / max(1e-9, 1 - inverse / variance) : -1 / inverse) - variance);
}

/**
 * Writes, for each index of the group, the likelihood of each scale. Returns the number of indices.
 * likelihoods: Scales.Count f64 for each.
 */
export function weighScales(p: Posterior, group: i32, likelihoods: usize): i32 {
  const laws = p.laws;
  const least = 1e-4 * real(p.strengths, group);
  let count = 0;
  for (let i = 0; i < laws.size; i++) {
    if (byte(laws.group, i) !== group) continue;
    const variance = varianceOf(laws, p.strengths, i);
    const before = cavityOf(laws, i, first(pair(p.factor.pivot, i)), variance);
    const after = cavityOf(laws, i, second(pair(p.factor.pivot, i)), variance);
    const miss = (after + variance) * (i < laws.variables ? meanOf(p, i) / variance : real(p.solution, i));
    const shift = (miss * miss) / (after + 1e7 * least);
    let scale = least;
    for (let k = 0; k < Scales.Count; k++, scale *= sqrt<f64>(10)) {
      // The rows overlap, so the prior's own normalisation changes with the scale too.
      const like = sqrt((before + scale) / (after + scale)) * exp(0.5 * (shift - (miss * miss) / (after + scale)));
      setReal(likelihoods, Scales.Count * count + k, like);
    }
    count++;
  }
  return count;
}

function mixed(likelihoods: usize, row: i32, shares: usize): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < Scales.Count; k++) sum += real(likelihoods, Scales.Count * row + k) * real(shares, k);
  return sum;
}

/**
 * Improves the scales' shares by expectation maximisation. Returns the log-likelihood that the mixture gains over the
 * group's one variance. shares: 2·Scales.Count f64, the second half work space.
 */
export function fitShares(likelihoods: usize, count: i32, shares: usize, rounds: i32): f64 {
  const sums = shares + 8 * Scales.Count;
  for (let round = 0; round < rounds; round++) {
    memory.fill(sums, 0, 8 * Scales.Count);
    for (let row = 0; row < count; row++) {
      const weight = 1 / mixed(likelihoods, row, shares);
      for (let k = 0; k < Scales.Count; k++) addReal(sums, k, weight * real(likelihoods, Scales.Count * row + k));
    }
    for (let k = 0; k < Scales.Count; k++) setReal(shares, k, (real(shares, k) * real(sums, k)) / <f64>count + 1e-9);
  }
  let gain: f64 = 0;
  for (let row = 0; row < count; row++) {
    gain += log(mixed(likelihoods, row, shares) / max(1e-30, real(likelihoods, Scales.Count * row + 8)));
  }
  return gain;
}

/**
 * Moves each spread half-way, in its logarithm, to the one that gives the mixture's posterior mean. Beside a gap, two
 * rows cannot tell which of them is at fault, so that spread is first raised to the power `besideGaps`.
 */
export function adaptSpreads(
  p: Posterior, group: i32, likelihoods: usize, shares: usize, observed: i32, besideGaps: f64,
): void {
  const laws = p.laws;
  const strength = real(p.strengths, group);
  for (let i = 0, row = 0; i < laws.size; i++) {
    if (byte(laws.group, i) !== group) continue;
    const after = cavityOf(laws, i, second(pair(p.factor.pivot, i)), varianceOf(laws, p.strengths, i));
    let pull: f64 = 0;
    let weighted: f64 = 0;
    let scale: f64 = 1e-4;
    for (let k = 0; k < Scales.Count; k++, scale *= sqrt<f64>(10)) {
      const weight = (real(likelihoods, Scales.Count * row + k) * real(shares, k)) / (after + scale * strength);
      pull += weight;
      weighted += weight * scale;
    }
    row++;
    let spread = weighted / pull;
    if (touchesGap(laws, i, observed)) spread = exp(besideGaps * log(spread));
    if (spread > 0) setReal(laws.spread, i, min(1e7 / strength, max(1e-7 / strength, sqrt(spread * real(laws.spread, i)))));
  }
}
