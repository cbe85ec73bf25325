// Where a sector's modes lie, and how much of a signal lies there: exactly for a small sector, and otherwise from
// Chebyshev moments, with the number of modes from seeded random probes.
import { seededRandom } from '../random.ts';
import { removeNullPart } from '../solvers/sector/null-space.ts';
import type { Projected } from '../solvers/sector/projection.ts';
import type { Sector } from '../solvers/sector/sector.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { type Axis, foldedAxis, plainAxis } from './axis.ts';
import { Cosines } from './cosines.ts';
import { allModes } from './dense.ts';
import { coefficientsOf, isSmall } from './gain.ts';

/** The modes near one σ: their number, and the sums of a², ab and b² over the signal's coefficients on them. */
export interface Bin {
  sigma: number;
  count: number;
  rows: number;
  cross: number;
  links: number;
}

export interface Histogram {
  /** In rising order of σ. */
  bins: Bin[];
  /** How far along σ a mode is smeared: 0 if the bins are the modes themselves. */
  resolution: number;
  /** No σ is larger. */
  top: number;
  /** The axis of the moments, if it was made from moments. */
  axis?: Axis;
}

/**
 * Rows times terms that are cheap enough to spend on any sector: on resolution, and then on probes; the most terms that
 * are worth it; the coarsest resolution, as a share of the typical σ; the most rows of a small sector at which the
 * modes themselves are as cheap; and the share of a probe's norm that may stay harmonic, whose square is the share of
 * the modes that is miscounted.
 */
const BUDGETS = {
  fine: { terms: 2e7, probes: 3e7, most: 1024, coarsest: 0.025, exact: Number.POSITIVE_INFINITY, harmonic: 1e-8 },
  fair: { terms: 2e5, probes: 4e6, most: 128, coarsest: 0.025, exact: 140, harmonic: 1e-4 },
  rough: { terms: 2e5, probes: 2e5, most: 64, coarsest: 0.12, exact: 60, harmonic: 1e-3 },
};
export type Grade = keyof typeof BUDGETS;
type Budget = (typeof BUDGETS)[Grade];

/** A term on the folded axis costs about as much as this many on the plain one. */
const FOLDED_COST = 3;

/** The root of the mean of σ². */
function typicalSigma({ arena, matrix, span }: Sector): number {
  const { rowCount, diagonal, measure } = matrix;
  return borrow(arena, (work) => {
    const ratios = work.reals(rowCount);
    arena.kernels.divideEntries(ratios, diagonal, measure, 0, rowCount);
    const trace = arena.kernels.dot(ratios, work.filled(rowCount, 1), 0, rowCount);
    // Links that are hubs are missing from the diagonal.
    return Math.sqrt(Math.max(trace / span.ownCount, 1e-4 * matrix.bound));
  });
}

/** The axis of the bins, and the number of terms. With `folding`, it is folded where that is cheaper. */
function* planHistogram(sector: Sector, folding: boolean, budget: Budget): Steps<{ axis: Axis; count: number }> {
  const { matrix, span, scaling } = sector;
  const typical = sector.boundaries.weights
    ? typicalSigma(sector)
    : scaling
      ? 0.5
      : Math.sqrt((span.entries + 1) / span.ownCount);
  const needed = (reach: number): number => (Math.PI * reach) / (2 * budget.coarsest * typical);
  const cheap = Math.min(budget.most, budget.terms / matrix.rowCount);
  const even = (count: number): number => 2 * Math.ceil(count / 2);
  const plain = yield* plainAxis(sector);
  // Folded at s = 2·typical², the axis is as fine up to the typical σ as a plain one that reaches twice as far.
  const folded = Math.max(needed(2 * typical), cheap / FOLDED_COST);
  if (folding && !scaling && matrix.coreRow === matrix.rowCount && needed(plain.scale) > FOLDED_COST * folded)
    return { axis: yield* foldedAxis(sector, 2 * typical ** 2), count: even(folded) };
  return { axis: plain, count: even(Math.max(Math.min(4096, needed(plain.scale)), cheap)) };
}

function* momentsOf(axis: Axis, signal: Projected, count: number): Steps<Float64Array[]> {
  const moments = yield* axis.moments(signal, count);
  return [0, 1, 2].map((which) => new Float64Array(count).map((_, k) => moments[3 * k + which]));
}

/** Random signs on the rows, scaled so that each mode gets energy 1 on average, with no harmonic part. */
function* randomRows(sector: Sector, random: () => number, target: number, scope: Scope): Steps<Address> {
  const { arena, matrix } = sector;
  const rows = scope.reals(matrix.rowCount);
  const [values, measure] = [arena.reals(rows, matrix.rowCount), arena.reals(matrix.measure, matrix.rowCount)];
  for (let row = 0, bits = 0; row < values.length; row++, bits >>= 1) {
    if (row % 30 === 0) bits = Math.floor(random() * 2 ** 30);
    values[row] = measure[row] && (1 - 2 * (bits & 1)) / Math.sqrt(measure[row]);
  }
  yield* removeNullPart(sector, rows, { target, floor: 1e-14 * Math.sqrt(values.length) });
  return rows;
}

/** The moments of the density of modes. */
function* probeDensity(sector: Sector, axis: Axis, count: number, budget: Budget): Steps<Float64Array> {
  const { arena, matrix } = sector;
  const cost = count * (Number.isFinite(axis.shift) ? FOLDED_COST : 1);
  const pairs = Math.max(1, Math.min(16, Math.floor(budget.probes / (2 * cost * matrix.rowCount))));
  const random = seededRandom(1);
  const density = new Float64Array(count);
  for (let pair = 0; pair < pairs; pair++) {
    const [first, , second] = yield* borrowing(arena, function* (work) {
      const rows = yield* randomRows(sector, random, budget.harmonic, work);
      const product = yield* randomRows(sector, random, budget.harmonic, work);
      arena.kernels.multiplyEntries(product, product, matrix.measure, 0, matrix.rowCount);
      return yield* momentsOf(axis, { rows, product } as Projected, count);
    });
    for (let k = 0; k < count; k++) density[k] += (first[k] + second[k]) / (2 * pairs);
  }
  return density;
}

const densityBy = (folding: boolean, budget: Budget) =>
  function* (sector: Sector): Steps<{ axis: Axis; density: Float64Array }> {
    const { axis, count } = yield* planHistogram(sector, folding, budget);
    return { axis, density: yield* probeDensity(sector, axis, count, budget) };
  };
const DENSITIES = {
  even: densityBy(false, BUDGETS.fine),
  fine: densityBy(true, BUDGETS.fine),
  fair: densityBy(true, BUDGETS.fair),
  rough: densityBy(true, BUDGETS.rough),
};

/** With `bySeries`, even a small sector is binned by moments. With a `grade`, the resolution may fall off at large σ. */
export function* histogramOf(
  sector: Sector,
  signal: Projected,
  { bySeries = false, grade }: { bySeries?: boolean; grade?: Grade } = {},
): Steps<Histogram> {
  if (isSmall(sector) && !bySeries && sector.span.ownCount <= BUDGETS[grade ?? 'fine'].exact) {
    const modes = yield* sector.once(allModes);
    const bins = coefficientsOf(sector, modes, signal).map(([a, b], k) => ({
      sigma: modes[k].sigma,
      count: 1,
      rows: a * a,
      cross: a * b,
      links: b * b,
    }));
    return { bins, resolution: 0, top: bins[bins.length - 1].sigma };
  }
  const { axis, density } = yield* sector.once(DENSITIES[grade ?? 'even']);
  const { scale, stretch } = axis;
  const bound = scale ** 2;
  const count = density.length;
  const [aa, ap, pp] =
    signal.norm > 0 ? yield* momentsOf(axis, signal, count) : [0, 1, 2].map(() => new Float64Array(count));
  // The moments of p = Cb carry factors of σ, which Chebyshev's own recurrences take out.
  const [ab, bb] = [new Float64Array(count), new Float64Array(count)];
  [ab[0], bb[0]] = [ap[0] / scale, signal.linkSquares + pp[0] / axis.shift];
  bb[1] = (2 * pp[0]) / bound - bb[0];
  for (let k = 1; k < count; k++) {
    ab[k] = (2 * ap[k]) / scale - ab[k - 1];
    if (k > 1) bb[k] = (4 * pp[k - 1]) / bound - 2 * bb[k - 1] - bb[k - 2];
  }
  const bins = borrow(sector.arena, (work) => {
    const cosines = new Cosines(count, work);
    const [counts, rows, links] = [density, aa, bb].map((moments) =>
      cosines.weights(moments, 0).map((weight) => Math.max(0, weight)),
    );
    const cross = cosines.weights(ab, 1);
    return Array.from(cosines.nodes, (y, j) => ({
      sigma: scale * y * stretch(y),
      count: counts[j],
      rows: rows[j],
      cross: cross[j] / stretch(y),
      links: links[j] / stretch(y) ** 2,
    }));
  });
  return { bins: bins.reverse(), resolution: (Math.PI * scale) / (2 * count), top: scale * stretch(1), axis };
}

/** Joins neighbouring bins until each holds at least `least` modes. */
export function coarsen(bins: Bin[], least: number): Bin[] {
  const joined: Bin[] = [];
  let left = bins.reduce((sum, bin) => sum + bin.count, 0);
  for (const bin of bins) {
    const last = joined.at(-1);
    if (!last || (last.count >= least && left >= least)) joined.push({ ...bin });
    else {
      last.sigma += ((bin.sigma - last.sigma) * bin.count) / (last.count + bin.count || 1);
      for (const key of ['count', 'rows', 'cross', 'links'] as const) last[key] += bin[key];
    }
    left -= bin.count;
  }
  return joined;
}

export const modeCount = (bins: Bin[]): number => bins.reduce((sum, bin) => sum + bin.count, 0);
