// Learns each sensor's row: its value, less a regression on sensors that come earlier in an order, and on the recent past. In any
// order the rows are triangular, so their Gaussian is proper.
import { seededRandom } from '../../random.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import type { Panel, Rows } from './panel.ts';
import type { Neighbours } from './sensors.ts';

const VALUES_A_PIECE = 1e5;

/** Sorts each sensor's candidates, the best first: by their correlation with it, and by their nearness, as a balance binds values that hardly correlate in pairs. */
export function rankNeighbours(panel: Panel, values: Address, { near, steps }: Neighbours): Int32Array {
  const { arena, kernels, count, size } = panel;
  const width = SERIES.candidates;
  return borrow(arena, (work) => {
    const [changes, scores] = [panel.zeros(work), work.ints(near.length)];
    kernels.mixFloats(changes, 1, past(values, 4), -1, values, 0, size - 4);
    kernels.correlate(panel.shape.at, values, changes, work.intsFrom(near), width, scores, work.reals(count));
    const floats = arena.floats(scores, near.length);
    for (let at = 0; at < near.length; at++) floats[at] += SERIES.nearness / (steps[at] || 0.5) ** 2;
    // A positive float's bits rise with it, so its last ones can carry the candidate's index through a sort.
    const keys = arena
      .ints(scores, near.length)
      .map((bits, at) => (near[at] < 0 ? 0 : (bits | 511) + 1) + 255 - (at % width));
    for (let at = 0; at < keys.length; at += width)
      keys
        .subarray(at, at + width)
        .sort()
        .reverse();
    return keys.map((key, at) => near[at - (at % width) + 255 - (key & 255)]);
  });
}

/**
 * The rows' terms, with no weights yet. Faces come after their cells, whose sum they may be. Within a dimension the order is random,
 * and an odd `seed` takes that of the even one before it, backwards.
 */
export function chooseTerms(
  ranked: Int32Array,
  { dimension }: Neighbours,
  lags: number[],
  baselines: number,
  seed: number,
): Rows {
  const { candidates, neighbours, laggedNeighbours } = SERIES;
  const [count, random] = [dimension.length, seededRandom(seed >> 1)];
  const order = Float64Array.from(dimension, (k) => (seed & 1 ? -random() : random()) - k);
  const most = count * (1 + lags.length + baselines + 2 * neighbours + laggedNeighbours);
  const [start, source, lag] = [count + 1, most, most].map((length) => new Int32Array(length));
  let terms = 0;
  const add = (sensor: number, back: number): void => {
    source[terms] = sensor;
    lag[terms++] = back;
  };
  for (let sensor = 0; sensor < count; start[++sensor] = terms) {
    for (const back of [0, ...lags]) add(sensor, back);
    for (let back = 0; back < baselines; back++) add(count + sensor, back);
    for (let rank = 0, taken = 0; rank < candidates && taken < neighbours; rank++) {
      const other = ranked[sensor * candidates + rank];
      if (other < 0) break;
      const earlier = order[other] < order[sensor];
      if (earlier) add(other, 0);
      if (earlier || rank < laggedNeighbours) add(other, 1);
      taken += Number(earlier);
    }
  }
  return { start, source: source.slice(0, terms), lag: lag.slice(0, terms), weight: new Float32Array(terms) };
}

export class Regression {
  private readonly panel: Panel;
  private readonly penalties: Address;

  constructor(panel: Panel, scope: Scope) {
    [this.panel, this.penalties] = [panel, scope.filled(panel.count, 0.01)];
  }

  /** Writes the rows' weights. `weights` is that of each value as a target, and `counts` each sensor's number of readings. */
  fit(rows: Rows, values: Address, weights: Address, counts: ArrayLike<number>): Steps<void> {
    const { panel, penalties } = this;
    const { arena, kernels, shape, count } = panel;
    return borrowing(arena, function* (work) {
      const most = rows.start.reduce((longest, end, row) => Math.max(longest, end - (rows.start[row - 1] ?? 0)), 0);
      const terms = panel.newTerms(rows, work);
      const { at } = newStruct(work, 'Regression', {
        values,
        weights,
        counts: work.realsFrom(counts),
        penalties,
        settings: work.realsFrom([SERIES.leastVariance, SERIES.leastPenalty, SERIES.pull]),
        block: work.zeros(128 * (most + 3)),
        work: work.reals((2 * most + 9) * (most + 3)),
      });
      const piece = Math.ceil(VALUES_A_PIECE / shape.stride);
      for (let row = 0; row < count; row += piece, yield)
        kernels.regressRows(shape.at, at, terms.at, row, Math.min(count, row + piece), SERIES.penaltySteps);
      rows.weight.set(arena.floats(terms.weight, rows.weight.length));
    });
  }
}
