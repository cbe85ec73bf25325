// Estimates a whole signal under one fit.
import { type Steps, within } from '../steps.ts';
import { type Address, past } from '../wasm/address.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { enforceStatements, releaseLearnedLaws } from './constraints.ts';
import { type Data, gapsOf, observedIn, type Readings, sumsOf } from './data.ts';
import { Exceptions } from './fit/exceptions.ts';
import { type Fitted, findExceptions, loadParameters, startMagnitudes } from './fit/fitted.ts';
import { FactoredGaussian } from './gaussian/factored.ts';
import { type Gaussian, sizeOf } from './gaussian/gaussian.ts';
import { IterativeGaussian } from './gaussian/iterative.ts';
import { EFFORT, PRIORS } from './priors.ts';
import { buildModel, groupOf, type Model } from './rows/model.ts';
import type { PlacedGroup } from './rows/plan.ts';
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
}

/** One dimension's estimate, in the signal's units. */
export interface Part {
  /** One real a cell. */
  mean: Address;
  variance: Address;
  /** The root mean square of the noise. */
  noise: number;
  residuals: ResidualSums;
  /** Places among the readings. */
  outliers: number[];
  /** Cells. */
  undetermined: number[];
}

export interface Estimate {
  /** By dimension, for those that have readings. */
  parts: Part[];
  converged: boolean;
  /** The nodes at which the stated balance cannot hold. */
  contradictions: number[];
  /** Whether each value was estimated only from the readings near it. */
  inParts?: boolean;
}

export interface Wishes {
  /** Whether the variances will be shown as error bars. */
  errorBars: boolean;
  /** Whether outliers are only listed, and count as ordinary readings. */
  keep: boolean;
}

export function* openGaussian(model: Model, scope: Scope): Steps<Gaussian> {
  const workLimit = EFFORT.sampleWork + EFFORT.workEach * sizeOf(model);
  const factored = yield* FactoredGaussian.open(model, workLimit, scope);
  return factored ?? new IterativeGaussian(model, scope);
}

export const readingsIn = (model: Model, k: number): PlacedGroup => groupOf(model, `reading ${k}`) as PlacedGroup;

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
 * Returns each dimension's outliers, and leaves the Gaussian inverted. Every other reading, or with `keep` every one, is ordinary.
 * `doubting` gets the variances from before that, which allow for faults that nothing would show.
 */
export function* settleFit(
  gaussian: Gaussian,
  exceptions: Exceptions,
  fitted: Fitted,
  keep: boolean,
  doubting: Address = 0,
): Steps<number[][]> {
  const { arena, model } = gaussian;
  yield* searchExceptions(gaussian, exceptions, fitted);
  const outliers: number[][] = [];
  for (const k of observedIn(model.data)) outliers[k] = exceptions.list(readingsIn(model, k));
  if (keep && outliers.some((list) => list.length > 0)) {
    for (const group of model.groups) group.exceptions &&= group.role === 'law';
    exceptions.trustAll();
    yield* within(findExceptions(gaussian, exceptions, fitted.values, 'together'), 1, 1);
  }
  if (doubting) yield* gaussian.writeVariances(doubting, false);
  fitKernels(arena).trustReadings(model.rows.at, exceptions.proposals.at);
  yield* gaussian.settle();
  return outliers;
}

/** The variances of the variables, with those of these groups multiplied by `factor`. */
function* variancesWith(
  gaussian: Gaussian,
  groups: PlacedGroup[],
  factor: number,
  careful: boolean,
  scope: Scope,
): Steps<Address> {
  const [before, out] = [[...gaussian.parameters], scope.reals(gaussian.model.rows.variables)];
  for (const { place } of groups) gaussian.parameters[place] *= factor;
  yield* gaussian.settle();
  yield* gaussian.writeVariances(out, careful);
  gaussian.parameters.set(before);
  return out;
}

const LOOSENING = 4;

/** For each dimension, the gaps of which the readings say next to nothing. */
function* findUndetermined(gaussian: Gaussian, variance: Address, careful: boolean, scope: Scope): Steps<number[][]> {
  const { arena, model } = gaussian;
  const { data, values, groups } = model;
  const found: number[][] = [];
  let loosened: Address = 0;
  for (const k of observedIn(data)) {
    const { count } = data[k];
    const [gaps, list] = [gapsOf(data[k], scope), scope.ints(count)];
    found[k] = [];
    if (!arena.reals(gaps, count).includes(1)) continue;
    loosened ||= yield* variancesWith(
      gaussian,
      groups.filter(({ vague }) => vague),
      LOOSENING,
      careful,
      scope,
    );
    const [own, loose] = [variance, loosened].map((all) => past(all, 8 * values[k]));
    const [wide, growth] = [PRIORS.undetermined, 1 + PRIORS.undetermined * (LOOSENING - 1)];
    const listed = fitKernels(arena).listUndetermined(
      gaps,
      own,
      loose,
      count,
      wide,
      k > 0 ? PRIORS.quiet : 0,
      growth,
      list,
    );
    found[k] = [...arena.ints(list, listed)];
  }
  return found;
}

export function residualsOf(
  { arena, model, state }: Gaussian,
  exceptions: Exceptions,
  k: number,
): Pick<Part, 'noise' | 'residuals'> {
  const { begin, end } = readingsIn(model, k);
  const { unit } = model.hypothesis.units[k];
  const [count, variances, squares, freedom, chiSquare, misses] = sumsOf(arena, 6, (out) =>
    fitKernels(arena).sumResiduals(state.at, begin, end, exceptions.proposals.chance, out),
  );
  const noise = variances > 2 * PRIORS.exact * count ? unit * Math.sqrt(variances / count) : 0;
  return { noise, residuals: { count, squares: squares * unit ** 2, freedom, chiSquare, misses: misses * unit ** 2 } };
}

/** The estimate lives in `scope`. */
export function applyFit(data: Data, fitted: Fitted, { errorBars, keep }: Wishes, scope: Scope): Steps<Estimate> {
  const { arena } = scope;
  const { combine } = arena.kernels;
  const kernels = fitKernels(arena);
  const { hypothesis } = fitted;
  const observed = observedIn(data);
  const arrays = data.map(({ count, readings }) => [0, 1].map(() => (readings?.count ? scope.reals(count) : 0)));
  return borrowing(arena, function* (work) {
    const model = buildModel(data, hypothesis, work);
    const { rows, values } = model;
    const gaussian = yield* openGaussian(model, work);
    const exceptions = new Exceptions(gaussian, work, fitted.mixtures);
    const doubting = work.reals(rows.variables);
    const outliers = yield* within(settleFit(gaussian, exceptions, fitted, keep, doubting), 0, 0.8);
    let { converged } = gaussian;
    let sums = observed.map((k) => residualsOf(gaussian, exceptions, k));
    const [mean, variance] = [work.copyOf(gaussian.state.solution, rows.variables), work.reals(rows.variables)];
    yield* gaussian.writeVariances(variance, errorBars);
    const undetermined = yield* findUndetermined(gaussian, variance, errorBars, work);

    for (const k of observed.filter((one) => !data[one].readings?.level))
      borrow(arena, (brief) => {
        const [{ count }, own] = [data[k], past(doubting, 8 * values[k])];
        arena.kernels.multiplyEntries(own, own, gapsOf(data[k], brief), 0, count);
        kernels.raiseEntries(past(variance, 8 * values[k]), own, count);
      });

    let contradictions: number[] = [];
    const determined = hypothesis.balanced && observed.every((k) => data[k].readings?.level);
    if (hypothesis.balanced || hypothesis.nonnegative.includes(true)) {
      if (determined) {
        arena.copy(gaussian.state.solution, mean, rows.variables);
        releaseLearnedLaws(
          gaussian,
          keep ? [] : outliers,
          PRIORS.loosest / 100,
          Math.min(...sums.map(({ noise }, at) => (noise / hypothesis.units[observed[at]].unit) ** 2 || 1)),
        );
        // What the weak pull alone bounds grows with it, and keeps its learned variance.
        const sizes = model.groups.filter(({ role, begin }) => role === 'law' && begin < rows.singles);
        const [wide, narrow] = [
          yield* variancesWith(gaussian, sizes, 2, errorBars, work),
          yield* variancesWith(gaussian, sizes, 1, errorBars, work),
        ];
        combine(narrow, 2, narrow, -1, wide, 0, rows.variables);
        kernels.raiseEntries(variance, narrow, rows.variables);
        sums = observed.map((k) => residualsOf(gaussian, exceptions, k));
      }
      ({ converged, contradictions } = yield* enforceStatements(gaussian));
      arena.copy(mean, gaussian.state.solution, rows.variables);
    }

    const parts: Part[] = [];
    for (const [at, k] of observed.entries()) {
      const [{ count, readings }, { center, unit }] = [data[k], hypothesis.units[k]];
      const part = {
        ...sums[at],
        mean: arrays[k][0],
        variance: arrays[k][1],
        outliers: outliers[k],
        undetermined: undetermined[k],
      };
      // The parameters were themselves fitted to the noise.
      const learned = Object.keys(fitted.values).length / (readings?.count ?? 1);
      const widening = determined ? 0 : Math.min(1, learned);
      borrow(arena, (brief) => {
        const at = past(variance, 8 * values[k]);
        // Rounding leaves even a value that the laws fix a little uncertain.
        kernels.raiseEntries(at, brief.filled(count, PRIORS.exact), count);
        combine(at, 1 + widening, at, (widening * part.noise ** 2) / (2 * unit ** 2), brief.filled(count, 1), 0, count);
      });
      const own = arena.reals(past(variance, 8 * values[k]), count);
      for (const cell of part.undetermined) own[cell] = Math.max(own[cell], PRIORS.undetermined);
      borrow(arena, (brief) => {
        const ones = brief.filled(count, 1);
        combine(part.mean, unit, past(mean, 8 * values[k]), center, ones, 0, count);
        combine(part.variance, unit ** 2, past(variance, 8 * values[k]), 0, ones, 0, count);
        if (hypothesis.nonnegative[k]) kernels.raiseEntries(part.mean, brief.zeros(count), count);
      });
      if (readings?.level || !(hypothesis.balanced || hypothesis.nonnegative[k]))
        kernels.restoreExact(
          rows.at,
          readingsIn(model, k).begin,
          (readings as Readings).at,
          2 * PRIORS.exact,
          part.mean,
          part.variance,
        );
      parts[k] = part;
    }
    return { parts, converged, contradictions };
  });
}
