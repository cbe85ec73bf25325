// Solves a whole model at a fit's parameters, with the exceptions of this signal.
import { type Steps, within } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import type { Scope } from '../wasm/scope.ts';
import { observedIn, sumsOf } from './data.ts';
import type { Exceptions } from './fit/exceptions.ts';
import { type JudgedReadings, judgeExceptions } from './fit/faults.ts';
import { type Fitted, findExceptions, loadParameters, startMagnitudes } from './fit/fitted.ts';
import { FactoredGaussian } from './gaussian/factored.ts';
import { type Gaussian, sizeOf } from './gaussian/gaussian.ts';
import { IterativeGaussian } from './gaussian/iterative.ts';
import { EFFORT, PRIORS } from './priors.ts';
import { type Model, readingsIn } from './rows/model.ts';
import { cellCount } from './sample.ts';

/** Sums over the readings that were trusted, in the signal's units. */
export interface ResidualSums {
  count: number;
  /** Σ(estimate − reading)², and the same with each term over its reading's variance. */
  squares: number;
  chiSquare: number;
  /** Σ(1 − ∂estimate/∂reading) */
  freedom: number;
  /** Σ(what the other readings predict − reading)² */
  misses: number;
  /** Σ reading², and on nodes about their mean */
  sizes: number;
  /** The log-density of the irregular readings, which are in no other sum. */
  irregular: number;
}

export function* openGaussian(model: Model, scope: Scope): Steps<Gaussian> {
  const workLimit = EFFORT.sampleWork + EFFORT.workEach * sizeOf(model);
  const factored = yield* FactoredGaussian.open(model, workLimit, scope);
  return factored ?? new IterativeGaussian(model, scope);
}

/** From the rows that were learned, or else from both starts, by the score. A large model gets only the first. */
function* searchExceptions(gaussian: Gaussian, exceptions: Exceptions, { values, rows }: Fitted): Steps<void> {
  if (rows) gaussian.loadRows(rows);
  exceptions.doubtZeros();
  if (!rows) yield* startMagnitudes(gaussian, values);
  loadParameters(gaussian, values);
  const twice = !rows && cellCount(gaussian.model.data) <= EFFORT.sampleCells ? gaussian.saveRows() : undefined;
  const score = yield* findExceptions(gaussian, exceptions, values, rows ? 'present' : 'together');
  if (!twice) return;
  const first = gaussian.saveRows();
  gaussian.loadRows(twice);
  if ((yield* within(findExceptions(gaussian, exceptions, values, 'readings'), 1, 1)) > score) return;
  gaussian.loadRows(first);
  yield* gaussian.settle();
  exceptions.weigh(false);
}

/**
 * Returns each dimension's exceptional readings, and leaves the Gaussian inverted. Every other reading, or with `keep` every one, is ordinary.
 * `doubting` gets the variances from before that, which allow for faults that nothing would show.
 */
export function* settleFit(
  gaussian: Gaussian,
  exceptions: Exceptions,
  fitted: Fitted,
  keep: boolean,
  doubting: Address = 0,
): Steps<JudgedReadings[]> {
  const { arena, model } = gaussian;
  yield* searchExceptions(gaussian, exceptions, fitted);
  const lists: number[][] = [];
  for (const k of observedIn(model.data)) lists[k] = exceptions.list(readingsIn(model, k));
  if (doubting) yield* gaussian.writeVariances(doubting, false);
  const judged = yield* judgeExceptions(gaussian, lists);
  if (keep && lists.some((list) => list.length > 0)) {
    exceptions.trustAll();
    for (const group of model.groups) group.exceptions &&= group.role === 'law';
    yield* within(findExceptions(gaussian, exceptions, fitted.values, 'together'), 1, 1);
  }
  fitKernels(arena).trustReadings(model.rows.at, exceptions.proposals.at);
  yield* gaussian.settle();
  return keep ? judged.map(({ outliers }) => ({ outliers, irregular: [] })) : judged;
}

export function residualsOf(
  { arena, model, state }: Gaussian,
  exceptions: Exceptions,
  k: number,
): { noise: number; residuals: ResidualSums } {
  const { begin, end } = readingsIn(model, k);
  const { unit } = model.hypothesis.units[k];
  const [count, variances, squares, freedom, chiSquare, misses, sum, all] = sumsOf(arena, 8, (out) =>
    fitKernels(arena).sumResiduals(state.at, begin, end, exceptions.proposals.chance, out),
  );
  const noise = variances > 2 * PRIORS.exact * count ? unit * Math.sqrt(variances / count) : 0;
  const sizes = (all - (k === 0 ? sum ** 2 / count : 0)) * unit ** 2;
  const sums = { squares: squares * unit ** 2, misses: misses * unit ** 2, sizes };
  return { noise, residuals: { count, freedom, chiSquare, ...sums, irregular: 0 } };
}
