// Roads that are counted in each direction, and the non-negative least squares that they are held against.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { type CellComplex, denoise } from '../../src/index.ts';
import { roads } from '../data.ts';
import { type Fault, relativeError, spoil } from './flow-cases.ts';

export interface TwoWayFlow {
  name: string;
  complex: CellComplex;
  truth: Float64Array;
  /** Where trips start and end. Flow balances at every other node. */
  zones: number[];
}

export const TWO_WAY_FAULTS = [
  'noise 0.1',
  'noise 0.3',
  'noise 0.6',
  'hidden 0.1',
  'hidden 0.4',
  'hidden 0.7',
] as const;

export async function twoWayFlows(): Promise<TwoWayFlow[]> {
  const flows: TwoWayFlow[] = [];
  for (const [name, file, zoneCount] of [
    ['Anaheim', 'anaheim', 38],
    ['Chicago', 'chicago-sketch', 387],
  ] as const) {
    const read = await roads(file, { duplicates: 'separate' });
    const zones = read?.labels.flatMap((label, node) => (Number(label) <= zoneCount ? node : [])) ?? [];
    if (read) flows.push({ name, complex: read.complex, truth: read.signals[0].signal.links, zones });
  }
  return flows;
}

/** The weight of a gap's guess, which only breaks ties. */
const TIE = 1e-5;

/** Minimises Σ(x − values)² over the counted links, for x ≥ 0 that balances off the zones, by Newton's method on the dual. */
export function leastSquares({ complex, zones }: TwoWayFlow, values: Float64Array, guess: number): Float64Array {
  const inner = [...Array(complex.nodeCount).keys()].filter((node) => !zones.includes(node));
  const rows = Array.from(complex.links, (node) => inner.indexOf(node));
  const slack = values.map((value) => (Number.isNaN(value) ? 1 / TIE : 1));
  const flowAt = (prices: number[]): Float64Array =>
    values.map((value, link) => {
      const rise = (prices[rows[2 * link + 1]] ?? 0) - (prices[rows[2 * link]] ?? 0);
      return Math.max(0, (Number.isNaN(value) ? guess : value) - slack[link] * rise);
    });
  let prices = inner.map(() => 0);
  for (let step = 0; step < 500; step++) {
    const [flow, gains, hessian] = [flowAt(prices), inner.map(() => 0), Matrix.eye(inner.length).mul(1e-6)];
    for (const [at, row] of rows.entries()) {
      if (row < 0 || flow[at >> 1] === 0) continue;
      gains[row] += at & 1 ? flow[at >> 1] : -flow[at >> 1];
      hessian.set(row, row, hessian.get(row, row) + slack[at >> 1]);
      if (rows[at ^ 1] >= 0) hessian.set(row, rows[at ^ 1], hessian.get(row, rows[at ^ 1]) - slack[at >> 1]);
    }
    if (Math.max(...gains.map(Math.abs)) < 1e-6 * Math.max(...flow)) return flow;
    const move = new CholeskyDecomposition(hessian.add(hessian.transpose()).div(2))
      .solve(Matrix.columnVector(gains))
      .to1DArray();
    const moved = (length: number): number[] => prices.map((price, row) => price + length * move[row]);
    // The dual is concave, so its best point on the line is where its slope changes sign.
    const slopeAt = (length: number): number =>
      flowAt(moved(length)).reduce(
        (sum, value, link) => sum + value * ((move[rows[2 * link + 1]] ?? 0) - (move[rows[2 * link]] ?? 0)),
        0,
      );
    let [low, high] = [0, 2];
    for (let halving = 0; halving < 60; halving++)
      if (slopeAt((low + high) / 2) > 0) low = (low + high) / 2;
      else high = (low + high) / 2;
    prices = moved(high);
  }
  throw new Error('the least squares did not converge');
}

/** The errors, as `relativeError` has them, of the model and of least squares; the model's least value; and its bars' coverage. */
export async function tryTwoWay(
  flow: TwoWayFlow,
  fault: Fault,
  draw: number,
): Promise<Record<'model' | 'peer' | 'least' | 'coverage', number>> {
  const { complex, truth, zones } = flow;
  const { values } = spoil(truth, fault, draw);
  const counted = values.filter((value) => !Number.isNaN(value));
  const options = { nonnegative: true, conserved: { except: zones }, errorBars: true };
  const { signal, deviation, converged } = await denoise(complex, { links: values }, options);
  if (!converged) throw new Error(`${flow.name}, ${fault}, draw ${draw} did not converge`);
  // Where the counts leave a gap open, the peer takes zero or their mean, whichever turns out better.
  const guesses =
    counted.length < values.length ? [0, counted.reduce((sum, value) => sum + value) / counted.length] : [0];
  const judged = [...truth.keys()].filter((at) => guesses.length === 1 || Number.isNaN(values[at]));
  return {
    model: relativeError(truth, values, signal.links),
    peer: Math.min(...guesses.map((guess) => relativeError(truth, values, leastSquares(flow, values, guess)))),
    least: Math.min(...signal.links),
    coverage:
      judged.filter((at) => Math.abs(signal.links[at] - truth[at]) <= 1.96 * (deviation?.links[at] ?? 0)).length /
      judged.length,
  };
}
