// Estimates a whole signal under one fit.

import { type Steps, within } from '../steps.ts';
import { type Address, past } from '../wasm/address.ts';
import type { Arena } from '../wasm/arena.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { enforceStatements, releaseLearnedLaws } from './constraints.ts';
import { type Cells, type Data, gapsOf, observedIn, type Readings } from './data.ts';
import { Exceptions } from './fit/exceptions.ts';
import type { JudgedReadings } from './fit/faults.ts';
import type { Fitted } from './fit/fitted.ts';
import { doubtOverRivals } from './fit/rivals.ts';
import { EFFORT, PRIORS } from './priors.ts';
import { buildModel, type Model, readingsIn } from './rows/model.ts';
import { openGaussian, type ResidualSums, residualsOf, settleFit } from './settle.ts';
import { findUndetermined, variancesWith } from './undetermined.ts';

/** One dimension's estimate, in the signal's units. */
export interface Part {
  /** One real a cell. */
  mean: Address;
  variance: Address;
  /** The root mean square of the noise. */
  noise: number;
  residuals: ResidualSums;
  /** Indices among the readings. */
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

export interface EstimateOptions {
  /** Whether the variances will be shown as error bars. */
  errorBars: boolean;
  /** Whether outliers are only listed, and count as ordinary readings. */
  keep: boolean;
}

/** Takes one dimension of the variables' means and variances to the signal's units. The variances grow by the share `widening`. */
function writePart(model: Model, k: number, all: Pick<Part, 'mean' | 'variance'>, widening: number, part: Part): void {
  const { arena, data, hypothesis, rows, values } = model;
  const { combine } = arena.kernels;
  const { raiseEntries, restoreExact } = fitKernels(arena);
  const [{ count }, readings, { center, unit }] = [data[k], data[k].readings as Readings, hypothesis.units[k]];
  const [mean, variance] = [all.mean, all.variance].map((array) => past(array, 8 * values[k]));
  borrow(arena, (work) => {
    const ones = work.filled(count, 1);
    // Rounding leaves even a value that the laws fix a little uncertain.
    raiseEntries(variance, work.filled(count, PRIORS.exact), count);
    combine(variance, 1 + widening, variance, (widening * part.noise ** 2) / (2 * unit ** 2), ones, 0, count);
    const own = arena.reals(variance, count);
    for (const cell of part.undetermined) own[cell] = Math.max(own[cell], PRIORS.undetermined);
    combine(part.mean, unit, mean, center, ones, 0, count);
    combine(part.variance, unit ** 2, variance, 0, ones, 0, count);
    if (hypothesis.nonnegative[k]) raiseEntries(part.mean, work.zeros(count), count);
    const { begin } = readingsIn(model, k);
    if (readings.level || !(hypothesis.balanced || hypothesis.nonnegative[k]))
      restoreExact(rows.at, begin, readings.at, 2 * PRIORS.exact, part.mean, part.variance, work.zeros(count));
  });
}

/** An irregular value is its reading. That is as likely as the exceptions' share, and as a Gaussian as wide as its miss, make it. */
function keepIrregular(arena: Arena, cells: Cells, { outliers, irregular }: JudgedReadings, part: Part): void {
  const { count, cell, value } = cells.readings as Readings;
  const [cellOf, read] = [arena.ints(cell, count), arena.reals(value, count)];
  const [mean, variance] = [part.mean, part.variance].map((array) => arena.reals(array, cells.count));
  const share = (outliers.length + irregular.length) / count;
  for (const at of irregular) {
    part.residuals.irregular += Math.log(share / Math.abs(read[at] - mean[cellOf[at]]));
    mean[cellOf[at]] = read[at];
    variance[cellOf[at]] += part.noise ** 2;
  }
}

/** The estimate lives in `scope`. */
export function applyFit(
  data: Data,
  fitted: Fitted,
  { errorBars, keep }: EstimateOptions,
  scope: Scope,
): Steps<Estimate> {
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
    const judged = yield* within(settleFit(gaussian, exceptions, fitted, keep, doubting), 0, 0.8);
    const outliers = judged.map((one) => one.outliers);
    let { converged } = gaussian;
    let sums = observed.map((k) => residualsOf(gaussian, exceptions, k));
    const [mean, variance] = [work.copyOf(gaussian.state.solution, rows.variables), work.reals(rows.variables)];
    yield* gaussian.writeVariances(variance, errorBars);
    const doubt = yield* doubtOverRivals(gaussian, errorBars && !keep ? outliers : [], work);
    const undetermined = yield* findUndetermined(gaussian, variance, errorBars, work);

    for (const k of observed.filter((one) => !data[one].readings?.level))
      borrow(arena, (brief) => {
        const [{ count }, own] = [data[k], past(doubting, 8 * values[k])];
        arena.kernels.multiplyEntries(own, own, gapsOf(data[k], brief), 0, count);
        kernels.raiseEntries(past(variance, 8 * values[k]), own, count);
      });

    const determined = hypothesis.balanced && observed.every((k) => data[k].readings?.level);
    if (errorBars && !determined) yield* exceptions.widen(variance, mean, work);

    let contradictions: number[] = [];
    if (hypothesis.balanced || hypothesis.nonnegative.includes(true)) {
      if (determined) {
        arena.copy(gaussian.state.solution, mean, rows.variables);
        releaseLearnedLaws(
          gaussian,
          keep ? [] : outliers,
          PRIORS.loosest / EFFORT.stiffer,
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
      const [own, open] = [{ mean: arrays[k][0], variance: arrays[k][1] }, undetermined[k]];
      const part = { ...sums[at], ...own, outliers: outliers[k], undetermined: open };
      // The parameters were themselves fitted to the noise.
      const learned = Object.keys(fitted.values).length / (data[k].readings?.count ?? 1);
      writePart(model, k, { mean, variance }, determined ? 0 : Math.min(1, learned), part);
      keepIrregular(arena, data[k], judged[k], part);
      const [{ unit }, { count }] = [hypothesis.units[k], data[k]];
      if (doubt) combine(own.variance, 1, own.variance, unit ** 2, past(doubt, 8 * values[k]), 0, count);
      parts[k] = part;
    }
    return { parts, converged, contradictions };
  });
}
