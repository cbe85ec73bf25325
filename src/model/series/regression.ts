// Learns each sensor's row: its value, less a regression on sensors that come earlier in an order, and on the recent past. In any
// order the rows are triangular, so their Gaussian is proper.

import { seededRandom } from '../../random.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import { newStruct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import type { Panel } from './panel.ts';
import { type LaggedRows, newRows } from './rows.ts';
import type { Neighbours } from './sensors.ts';

const VALUES_A_PIECE = 1e5;

/** The most terms of a row that reads so many earlier values of its own sensor and its baseline. */
const mostTerms = (own: number): number => 1 + own + 2 * SERIES.neighbours + SERIES.laggedNeighbours;

/** Sorts each sensor's candidates, the best first: by their correlation with it, and by their nearness, as a balance binds values that hardly correlate in pairs. */
export function rankNeighbours(panel: Panel, values: Address, { candidates }: Neighbours, ranked: Address): void {
  const { arena, kernels, count, size } = panel;
  const { near, width } = candidates;
  borrow(arena, (work) => {
    const [changes, scores] = [panel.zeros(work), work.ints(count * width)];
    kernels.mixFloats(changes, 1, past(values, 4), -1, values, 0, size - 4);
    kernels.correlate(panel.shape.at, values, changes, near, width, scores, work.reals(count));
    kernels.rankCandidates(candidates.at, scores, SERIES.nearness, ranked);
  });
}

/**
 * The rows' terms, with no weights yet. Faces come after their cells, whose sum they may be. Within a dimension the order is random,
 * and an odd `seed` takes that of the even one before it, backwards.
 */
export function chooseTerms(
  ranked: Address,
  { dimension }: Neighbours,
  { lags, baselines }: { lags: number[]; baselines: number },
  seed: number,
  scope: Scope,
): LaggedRows {
  const { candidates: width, neighbours, laggedNeighbours } = SERIES;
  const [count, random] = [dimension.length, seededRandom(seed >> 1)];
  const order = scope.realsFrom(Float64Array.from(dimension, (k) => (seed & 1 ? -random() : random()) - k));
  const own = { lags: scope.intsFrom([0, ...lags]), lagCount: 1 + lags.length, baselines };
  const features = newStruct(scope, 'Features', { ranked, width, order, ...own, neighbours, laggedNeighbours });
  const rows = newRows(count, count * mostTerms(lags.length + baselines), scope);
  seriesKernels(scope.arena).listTerms(features.at, rows.at);
  return rows;
}

export class Regression {
  private readonly panel: Panel;
  private readonly penalties: Address;

  constructor(panel: Panel, scope: Scope) {
    [this.panel, this.penalties] = [panel, scope.filled(panel.count, 0.01)];
  }

  /** Writes the rows' weights. `weights` is that of each value as a target, and `counts` each sensor's number of readings. */
  fit(rows: LaggedRows, values: Address, weights: Address, counts: Address): Steps<void> {
    const { panel, penalties } = this;
    const { arena, kernels, shape, count } = panel;
    return borrowing(arena, function* (work) {
      const start = arena.ints(rows.start, count + 1);
      const most = start.reduce((longest, end, row) => Math.max(longest, end - (start[row - 1] ?? 0)), 0);
      const terms = panel.newTerms(rows, work);
      const { at } = newStruct(work, 'Regression', {
        values,
        weights,
        counts,
        penalties,
        settings: work.realsFrom([SERIES.leastVariance, SERIES.leastPenalty, SERIES.pull]),
        block: work.zeros(128 * (most + 3)),
        work: work.reals((2 * most + 9) * (most + 3)),
      });
      const piece = Math.ceil(VALUES_A_PIECE / shape.stride);
      for (let row = 0; row < count; row += piece, yield)
        kernels.regressRows(shape.at, at, terms.at, row, Math.min(count, row + piece), SERIES.penaltySteps);
    });
  }
}
