// The one score that weighs the methods: how well each predicts every reading from all the others, less the price of what it learned.
import { EFFORT } from '../../model/priors.ts';
import type { GcvSums } from './cross-validation.ts';

/** What a method leaves of each dimension's readings. */
export interface Prediction {
  /** By dimension, over the readings that it trusts. */
  residuals: GcvSums[];
  /** By dimension, the log-density of those that it sets aside. */
  outliers: number[];
  /** What it pays for its parameters, in log evidence. */
  price: number;
}

/** The Bayesian information criterion's price. */
export const priceOf = (parameters: number, readings: number): number =>
  0.5 * parameters * Math.log(Math.max(1, readings));

/**
 * The log-density of the readings of some dimensions, with each one's squared error from generalised cross-validation (Craven and
 * Wahba, 1979). Errors under `least`, by dimension, are rounding.
 */
export function scoreOf({ residuals, outliers, price }: Prediction, dimensions: number[], least: number[]): number {
  return dimensions.reduce((sum, k) => {
    const { count, squares, freedom } = residuals[k];
    const error = freedom > 0 ? (squares * count) / freedom ** 2 : Number.POSITIVE_INFINITY;
    return sum + (outliers[k] ?? 0) - (count > 0 ? 0.5 * count * Math.log(error + least[k]) : 0);
  }, -price);
}

/** By how much one method's score for a trusted reading beats another's, on average, with the margin that chance leaves. */
export function leadOf(one: Prediction, other: Prediction, dimensions: number[], least: number[]): number {
  const each = ({ residuals }: Prediction, k: number): number =>
    scoreOf({ residuals, outliers: [], price: 0 }, [k], least) / residuals[k].count;
  const count = dimensions.reduce((sum, k) => sum + other.residuals[k].count, 0);
  const sum = dimensions.reduce((all, k) => all + other.residuals[k].count * (each(one, k) - each(other, k)), 0);
  return (sum - Math.min(0, one.price)) / count + EFFORT.hopeless / Math.sqrt(count);
}
