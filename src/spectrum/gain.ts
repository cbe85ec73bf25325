// Applies any filter that acts on each mode's pair of coefficients, (on the rows, on the links).
import type { Projected } from '../solvers/sector/projection.ts';
import type { RowSpinor, Sector } from '../solvers/sector/sector.ts';
import type { Steps } from '../steps.ts';
import { borrow, type Scope } from '../wasm/scope.ts';
import type { Axis } from './axis.ts';
import { Cosines } from './cosines.ts';
import { allModes, type Mode } from './dense.ts';

/** The symmetric 2 × 2 matrix at σ, as its entries rows–rows, rows–links and links–links. */
export type Gain = (sigma: number) => [number, number, number];

export interface Filter {
  /** A bound on the gain's error, from cutting its series short. */
  error: number;
  apply(signal: Projected, scope: Scope): Steps<RowSpinor>;
}

/** Up to this many rows, a sector's modes are cheap to find. */
const DENSE_ROWS = 450;
const MOST_TERMS = 2 ** 14;

export const isSmall = (sector: Sector): boolean => sector.span.ownCount <= DENSE_ROWS;

/** The gain of f(D). */
export const gainOf =
  (f: (lambda: number) => number): Gain =>
  (sigma) => {
    const [up, down] = [f(sigma), f(-sigma)];
    return [(up + down) / 2, (up - down) / 2, (up + down) / 2];
  };

/** A signal's two coefficients on each mode. */
export function coefficientsOf({ arena, matrix }: Sector, modes: Mode[], signal: Projected): [number, number][] {
  const { dot, multiplyEntries } = arena.kernels;
  const { rowCount, measure } = matrix;
  return borrow(arena, (work) => {
    const weighted = work.reals(rowCount);
    multiplyEntries(weighted, signal.rows, measure, 0, rowCount);
    return modes.map(({ sigma, vector }) => [
      dot(vector, weighted, 0, rowCount),
      dot(vector, signal.product, 0, rowCount) / sigma,
    ]);
  });
}

/** The spinor with these coefficients. */
export function spinorOfModes(
  { arena, matrix }: Sector,
  modes: Mode[],
  coefficients: number[][],
  scope: Scope,
): RowSpinor {
  const [rows, potential] = [scope.zeros(matrix.rowCount), scope.zeros(matrix.rowCount)];
  for (const [k, { sigma, vector }] of modes.entries()) {
    arena.kernels.combine(rows, 1, rows, coefficients[k][0], vector, 0, matrix.rowCount);
    arena.kernels.combine(potential, 1, potential, coefficients[k][1] / sigma, vector, 0, matrix.rowCount);
  }
  return { rows, potential };
}

export function* denseFilter(sector: Sector, gain: Gain): Steps<Filter> {
  const modes = yield* sector.once(allModes);
  const gains = modes.map(({ sigma }) => gain(sigma));
  function* apply(signal: Projected, scope: Scope): Steps<RowSpinor> {
    yield;
    const filtered = coefficientsOf(sector, modes, signal).map(([a, b], k) => [
      gains[k][0] * a + gains[k][1] * b,
      gains[k][1] * a + gains[k][2] * b,
    ]);
    return spinorOfModes(sector, modes, filtered, scope);
  }
  return { error: 0, apply };
}

/** The three series of a gain, cut where the rest is at most `accuracy`, if `nodes` nodes allow it. */
function expand(
  sector: Sector,
  gain: Gain,
  { scale, stretch }: Axis,
  nodes: number,
  accuracy: number,
): { series: Float64Array[]; error: number } {
  const series = borrow(sector.arena, (work) => {
    const cosines = new Cosines(nodes, work);
    // The recurrence divides by scale·y where σ is wanted, and adds the links' gain at 0 by itself.
    const atZero = gain(0)[2];
    const values = Array.from(cosines.nodes, (y) => {
      const [aa, ab, bb] = gain(scale * y * stretch(y));
      return [aa, ab / stretch(y), (bb - atZero) / stretch(y) ** 2];
    });
    return [0, 1, 2].map((entry) =>
      cosines.coefficients(
        Float64Array.from(values, (row) => row[entry]),
        entry === 1 ? 1 : 0,
      ),
    );
  });
  const sizeAt = (k: number): number =>
    Math.max(Math.abs(series[0][k]), stretch(1) ** 2 * Math.abs(series[2][k])) + stretch(1) * Math.abs(series[1][k]);
  let [count, error] = [nodes, 0];
  // The last quarter always goes: it stands for the terms that were never computed.
  while (count > 0.75 * nodes || (count > 2 && error + sizeAt(count - 1) <= accuracy)) error += sizeAt(--count);
  return { series: series.map((terms) => terms.subarray(0, count)), error };
}

/** `feature` is the width in σ of the gain's finest detail, which the nodes must not step over. */
export function* seriesFilter(
  sector: Sector,
  axis: Axis,
  gain: Gain,
  feature: number,
  accuracy: number,
  mostNodes = MOST_TERMS,
): Steps<Filter> {
  const [top, bound] = [axis.scale, axis.scale ** 2];
  let nodes = Math.min(mostNodes, Math.max(64, Math.ceil((4 * top) / feature)));
  let expansion = expand(sector, gain, axis, nodes, accuracy);
  for (; expansion.error > accuracy && nodes < mostNodes; yield) {
    nodes = Math.min(mostNodes, 2 * nodes);
    expansion = expand(sector, gain, axis, nodes, accuracy);
  }
  // The recurrence wants g, h = (the odd series)/σ and q = (the links' series less its value at 0)/σ².
  const [onRows, odd, onLinks] = expansion.series;
  const count = onRows.length;
  const terms = new Float64Array(3 * count);
  let [h, q, later] = [0, 0, 0];
  for (let k = count - 1; k >= 0; k--) {
    const half = k === 0 ? 0.5 : 1;
    h = 2 * odd[k] - h;
    terms.set([onRows[k], (half * h) / top, (half * 2 * q) / bound], 3 * k);
    [q, later] = [2 * onLinks[k] - 2 * q - later, q];
  }
  const atZero = gain(0)[2] + onLinks.reduce((sum, term, k) => (k & 1 ? sum - term : sum + term), 0);
  return { error: expansion.error, apply: (signal, scope) => axis.apply(signal, terms, atZero, scope) };
}
