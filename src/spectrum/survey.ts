// Where a sector's modes lie, and how much of a signal lies there: exactly for a small sector, and otherwise from
// Chebyshev moments, with the number of modes from seeded random probes.
import { seededRandom } from '../random.ts';
import { removeNullPart } from '../solvers/null-space.ts';
import type { Projected } from '../solvers/projection.ts';
import { Recurrence } from '../solvers/recurrence.ts';
import type { Sector } from '../solvers/sector.ts';
import { boundSpectrum } from '../solvers/slices.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/arena.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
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

export interface Survey {
  /** In rising order of σ. */
  bins: Bin[];
  /** How far along σ a mode is smeared: 0 if the bins are the modes themselves. */
  resolution: number;
  /** No σ is larger. */
  top: number;
}

/** Rows times terms that are cheap enough to spend on any sector: on resolution, and then on probes. */
const BUDGET = { terms: 2e7, probes: 1e8 };
/** The coarsest resolution, as a share of the typical σ. */
const COARSEST = 0.025;

function* termCount(sector: Sector): Steps<number> {
  const { matrix, span, scaling } = sector;
  const top = Math.sqrt(yield* sector.once(boundSpectrum));
  const typical = scaling
    ? 0.5
    : Math.sqrt(((sector.number === 1 ? 2 * span.linkCount : 3 * span.ownCount) + 1) / span.ownCount);
  const needed = Math.min(4096, (Math.PI * top) / (2 * COARSEST * typical));
  return 2 * Math.ceil(Math.max(needed, Math.min(1024, BUDGET.terms / matrix.rowCount)) / 2);
}

function* momentsOf(sector: Sector, signal: Projected, count: number): Steps<Float64Array[]> {
  return yield* borrowing(sector.arena, function* (work) {
    const recurrence = yield* Recurrence.open(sector, signal, work);
    yield* recurrence.extend(count);
    const moments = sector.arena.reals(recurrence.moments, 3 * count);
    return [0, 1, 2].map((which) => new Float64Array(count).map((_, k) => moments[3 * k + which]));
  });
}

/** Random signs on the rows, scaled so that each mode gets energy 1 on average, with no harmonic part. */
export function* randomRows(sector: Sector, random: () => number, scope: Scope): Steps<Address> {
  const { arena, matrix } = sector;
  const rows = scope.reals(matrix.rowCount);
  const [values, measure] = [arena.reals(rows, matrix.rowCount), arena.reals(matrix.measure, matrix.rowCount)];
  for (let row = 0, bits = 0; row < values.length; row++, bits >>= 1) {
    if (row % 30 === 0) bits = Math.floor(random() * 2 ** 30);
    values[row] = measure[row] && (1 - 2 * (bits & 1)) / Math.sqrt(measure[row]);
  }
  yield* removeNullPart(sector, rows, { target: 1e-8, floor: 1e-14 * Math.sqrt(values.length) });
  return rows;
}

/** The moments of the density of modes. */
function* probeDensity(sector: Sector): Steps<Float64Array> {
  const { arena, matrix } = sector;
  const count = yield* termCount(sector);
  const pairs = Math.max(1, Math.min(16, Math.floor(BUDGET.probes / (2 * count * matrix.rowCount))));
  const random = seededRandom(1);
  const density = new Float64Array(count);
  for (let pair = 0; pair < pairs; pair++) {
    const [first, , second] = yield* borrowing(arena, function* (work) {
      const [rows, product] = [yield* randomRows(sector, random, work), yield* randomRows(sector, random, work)];
      arena.kernels.multiplyEntries(product, product, matrix.measure, 0, matrix.rowCount);
      return yield* momentsOf(sector, { rows, product } as Projected, count);
    });
    for (let k = 0; k < count; k++) density[k] += (first[k] + second[k]) / (2 * pairs);
  }
  return density;
}

/** With `bySeries`, even a small sector is surveyed by moments. */
export function* surveyOf(sector: Sector, signal: Projected, bySeries = false): Steps<Survey> {
  if (isSmall(sector) && !bySeries) {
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
  const bound = yield* sector.once(boundSpectrum);
  const top = Math.sqrt(bound);
  const density = yield* sector.once(probeDensity);
  const count = density.length;
  const [aa, ap, pp] =
    signal.norm > 0 ? yield* momentsOf(sector, signal, count) : [0, 1, 2].map(() => new Float64Array(count));
  // The moments of p = Cb carry factors of σ, which Chebyshev's own recurrences take out.
  const [ab, bb] = [new Float64Array(count), new Float64Array(count)];
  [ab[0], bb[0], bb[1]] = [ap[0] / top, signal.linkSquares, (2 * pp[0]) / bound - signal.linkSquares];
  for (let k = 1; k < count; k++) {
    ab[k] = (2 * ap[k]) / top - ab[k - 1];
    if (k > 1) bb[k] = (4 * pp[k - 1]) / bound - 2 * bb[k - 1] - bb[k - 2];
  }
  const bins = borrow(sector.arena, (work) => {
    const cosines = new Cosines(count, work);
    const [counts, rows, links] = [density, aa, bb].map((moments) =>
      cosines.weights(moments, 0).map((weight) => Math.max(0, weight)),
    );
    const cross = cosines.weights(ab, 1);
    return Array.from(cosines.nodes, (y, j) => ({
      sigma: top * y,
      count: counts[j],
      rows: rows[j],
      cross: cross[j],
      links: links[j],
    }));
  });
  return { bins: bins.reverse(), resolution: (Math.PI * top) / (2 * count), top };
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
