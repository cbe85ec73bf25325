// Exceptions: a row's variance grows by one of a few scales, each with its share of the group. The first scale is 0. A row
// stands in the Gaussian for its mixture, with the `extra` that gives the same posterior mean (expectation
// propagation: Minka, 2001). All of this runs after an inversion.
import { addReal, byte, float, int, real, setFloat, setReal, signed } from '../basics/access';
import { first, second } from '../basics/arithmetic';
import { exp, hashOf, log } from '../basics/elementary';
import { Gaussian, multiplierOf, precisionOf } from './gaussian';
import { beginOf, isReading, partOf, Rows, varianceOf } from './rows';

@unmanaged
export class Mixture {
  group: i32;
  /** The group's rows lie in this range. */
  begin: i32;
  end: i32;
  count: i32;
  /** `count` f64 each. The last scale grows to the square of a row's miss, so that no miss is too large for it. */
  scales: usize;
  shares: usize;
  work: usize;
}

/** One f32 a row each. */
@unmanaged
export class Proposals {
  /** By how much the row's mixture beats its present Gaussian, in log evidence. */
  gain: usize;
  /** The probability that it is an exception. */
  chance: usize;
  /** How much the row would pull, over what an ordinary one does. It is 0 for a row with no proposal. */
  pull: usize;
  /** The shift of its target that moves the solution as far as not knowing its scale does. */
  doubt: usize;
}

function isOpen(m: Rows, mixture: Mixture, row: i32): bool {
  return byte(m.group, row) === mixture.group && float(m.relative, row) > 0 && float(m.relative, row) < Infinity;
}

/** The variance of a row's miss, were it ordinary and left out. */
function spreadOf(g: Gaussian, row: i32): f64 {
  const s = varianceOf(g.rows, row);
  const q = second(precisionOf(g, row));
  // Rounding leaves nothing of the precision of a row that nothing else bears on.
  return max(1 / max(q, 1e-14 / s), s) - float(g.rows.extra, row);
}

/** What the others predict for aᵀx, less the row's target. */
function missOf(g: Gaussian, row: i32): f64 {
  return multiplierOf(g, row) * (spreadOf(g, row) + float(g.rows.extra, row));
}

/** For the rows first + list[i]: the miss and its variance. list: `count` i32, or 0 for 0, 1, 2, … out: one pair each. */
export function writeMisses(g: Gaussian, first: i32, list: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i++) {
    const row = first + (list ? int(list, i) : i);
    setReal(out, 2 * i, missOf(g, row));
    setReal(out, 2 * i + 1, spreadOf(g, row));
  }
}

/** out: the number of the group's rows that may be exceptions, and the sum of the logarithms of their spreads. */
export function sumSpreads(g: Gaussian, mixture: Mixture, out: usize): void {
  for (let row = mixture.begin; row < mixture.end; row++) {
    if (!isOpen(g.rows, mixture, row)) continue;
    addReal(out, 0, 1);
    addReal(out, 1, log(spreadOf(g, row)));
  }
}

function scaleOf(mixture: Mixture, k: i32, miss: f64): f64 {
  return k + 1 < mixture.count ? real(mixture.scales, k) : max(real(mixture.scales, k), miss * miss);
}

/**
 * Writes the group's proposals, and returns the sum of their gains. Rows that touch may each gain by the same misfit, so no gain
 * counts for more than `decisive`.
 * likelihoods (out): 0, or for each of its rows that may be an exception, one f64 a scale.
 */
export function proposeExceptions(g: Gaussian, mixture: Mixture, p: Proposals, decisive: f64, likelihoods: usize): f64 {
  const m = g.rows;
  let sum: f64 = 0;
  for (let row = mixture.begin, listed = 0; row < mixture.end; row++) {
    if (!isOpen(m, mixture, row)) continue;
    const extra = float(m.extra, row);
    const spread = spreadOf(g, row);
    const miss = missOf(g, row);
    // The laws overlap, so the prior's normalisation changes with a law's variance too.
    const prior = max<f64>(0, min(first(precisionOf(g, row)), 1 / (spread + extra)));
    const least = (miss * miss) / (spread + scaleOf(mixture, mixture.count - 1, miss));
    let total: f64 = 0;
    let mean: f64 = 0;
    let square: f64 = 0;
    let ordinary: f64 = 0;
    for (let k = 0; k < mixture.count; k++) {
      const scale = scaleOf(mixture, k, miss);
      const inverse = 1 / (spread + scale);
      const like = sqrt(max<f64>(0, 1 + (scale - extra) * prior) * (spread + extra) * inverse) * exp(0.5 * (least - miss * miss * inverse));
      if (likelihoods) setReal(likelihoods, listed++, like);
      const weight = like * real(mixture.shares, k);
      if (k === 0) ordinary = weight;
      total += weight;
      mean += weight * spread * inverse;
      square += weight * spread * inverse * spread * inverse;
    }
    const gain = log(total) + 0.5 * ((miss * miss) / (spread + extra) - least);
    // A law that tightens takes nothing from its neighbours, so it need not wait for its turn.
    const tightens = !isReading(m, row) && mean / total > spread / (spread + extra);
    setFloat(p.gain, row, tightens ? 0 : min(gain, 1e38));
    setFloat(p.chance, row, 1 - ordinary / total);
    setFloat(p.pull, row, max(1e-37, mean / total));
    const unsure = square * total > mean * mean ? sqrt(square * total - mean * mean) / total : 0;
    setFloat(p.doubt, row, min(1e38, abs(miss) * unsure * (1 + extra / spread)));
    sum += min(gain, decisive);
  }
  return sum;
}

/** Sets each row's target to its `goal` (f64), shifted by its doubt with a random sign. */
export function shiftTargets(m: Rows, p: Proposals, goal: usize, seed: i32): void {
  for (let row = 0; row < m.count; row++) setReal(m.target, row, real(goal, row) + signed(hashOf(row, seed) >> 31, float(p.doubt, row)));
}

/** Steps of expectation maximisation on the shares. counts: one f64 a scale, from the Dirichlet prior. */
export function fitShares(mixture: Mixture, likelihoods: usize, rowCount: i32, counts: usize, steps: i32): void {
  const n = mixture.count;
  for (let step = 0; step < steps; step++) {
    memory.fill(mixture.work, 0, (<usize>n) << 3);
    for (let row = 0; row < rowCount; row++) {
      let total: f64 = 0;
      for (let k = 0; k < n; k++) total += real(likelihoods, n * row + k) * real(mixture.shares, k);
      total = 1 / total;
      for (let k = 0; k < n; k++) addReal(mixture.work, k, real(likelihoods, n * row + k) * total);
    }
    let all = <f64>rowCount;
    for (let k = 0; k < n; k++) all += real(counts, k);
    for (let k = 0; k < n; k++) setReal(mixture.shares, k, (real(mixture.shares, k) * real(mixture.work, k) + real(counts, k)) / all);
  }
}

/** A row's gain, with a hash of its number in the last bits, so that equal gains have an order. */
function rankOf(p: Proposals, row: i32): f64 {
  return reinterpret<f64>(reinterpret<u64>(float(p.gain, row)) | <u64>(hashOf(row, 0) >> 3));
}

/** The largest of `best` on a row's variables. */
function bestOn(m: Rows, row: i32, best: usize): f64 {
  if (row < m.singles) return real(best, int(m.own, row));
  let found: f64 = 0;
  for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) found = max(found, real(best, int(m.column, e)));
  return found;
}

function raise(m: Rows, row: i32, best: usize, rank: f64): void {
  if (row < m.singles) setReal(best, int(m.own, row), max(rank, real(best, int(m.own, row))));
  else for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) setReal(best, int(m.column, e), max(rank, real(best, int(m.column, e))));
}

/**
 * Carries out the proposals, and returns how many gained more than `decisive`. Such a row moves only if it gains more than
 * every row that shares a variable with it, or for a single row a long one, as those would explain the same misfit again. Where there
 * is none, all move by the share `step`. work: 2 f64 a variable.
 */
export function reviseExceptions(g: Gaussian, p: Proposals, decisive: f64, step: f64, work: usize): i32 {
  const m = g.rows;
  const near = work;
  const far = work + ((<usize>m.variables) << 3);
  memory.fill(work, 0, (<usize>m.variables) << 4);
  for (let row = 0; row < m.count; row++) if (float(p.gain, row) > decisive) raise(m, row, near, rankOf(p, row));
  for (let row = 0; row < m.count; row++) raise(m, row, far, bestOn(m, row, near));
  let moved = 0;
  for (let row = 0; row < m.count; row++) {
    if (float(p.pull, row) === 0) continue;
    const leads = float(p.gain, row) > decisive;
    if (bestOn(m, row, leads && (row < m.singles || isReading(m, row)) ? far : near) > (leads ? rankOf(p, row) : 0)) continue;
    const spread = spreadOf(g, row);
    const before = spread / (spread + float(m.extra, row));
    const after = leads ? float(p.pull, row) : step * float(p.pull, row) + (1 - step) * before;
    setFloat(m.extra, row, min(1e38, max<f64>(0, spread * (1 / after - 1))));
    moved += <i32>leads;
  }
  return moved;
}

/**
 * One bad reading and a source at each end of its link explain the same misfit, and whichever was found first hides the other.
 * This makes such rows ordinary again, so that they compete anew: the laws that are exceptions in pairs on a variable that is read; or with
 * `readings`, the readings whose variable lies in a law that is one. Returns how many. work: 2 f64 a variable.
 */
export function reopenExceptions(m: Rows, p: Proposals, readings: bool, work: usize): i32 {
  const counts = work + ((<usize>m.variables) << 3);
  memory.fill(counts, 0, (<usize>m.variables) << 3);
  for (let row = 0; row < m.count; row++) {
    if (isReading(m, row) || float(p.chance, row) <= 0.5) continue;
    if (row < m.singles) addReal(counts, int(m.own, row), 1);
    else for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) addReal(counts, int(m.column, e), 1);
  }
  memory.fill(work, 0, (<usize>m.variables) << 3);
  for (let row = 0; row < m.singles; row++) if (isReading(m, row)) setReal(work, int(m.own, row), real(counts, int(m.own, row)));
  // An exact row only defines one variable by others, so what lies on it lies on them.
  for (let row = m.singles; readings && row < m.count; row++)
    if (float(p.pull, row) === 0 && partOf(m, row, 0) === 0) raise(m, row, work, bestOn(m, row, counts));
  let reopened = 0;
  for (let row = 0; row < m.count; row++) {
    if (isReading(m, row) !== readings || float(p.chance, row) <= 0.5 || bestOn(m, row, work) < (readings ? 1 : 2)) continue;
    setFloat(m.extra, row, 0);
    reopened++;
  }
  return reopened;
}

/** Makes the readings ordinary that are more likely so than not. */
export function trustReadings(m: Rows, p: Proposals): void {
  for (let row = 0; row < m.count; row++) if (isReading(m, row) && float(p.chance, row) <= 0.5) setFloat(m.extra, row, 0);
}
