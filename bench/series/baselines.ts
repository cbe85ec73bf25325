// What people fill a series with.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { range } from '../accuracy/networks.ts';
import type { Table } from './cases.ts';

export function meanOf(values: Float64Array): number {
  const seen = values.filter(Number.isFinite);
  return seen.reduce((sum, value) => sum + value, 0) / seen.length || 0;
}

export function deviationOf(values: Float64Array): number {
  const mean = meanOf(values);
  return Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)));
}

function interpolated(run: Float64Array): Float64Array {
  const times = range(run.length).filter((t) => !Number.isNaN(run[t]));
  let next = 0;
  return run.map((value, t) => {
    if (!Number.isNaN(value)) return run[times[next++]];
    const [before, after] = [times[next - 1] ?? times[next], times[next] ?? times[next - 1]];
    return (
      (before === after ? run[before] : run[before] + ((run[after] - run[before]) * (t - before)) / (after - before)) ||
      0
    );
  });
}

export const interpolation = (table: Table): Table => table.map(interpolated);

/** Interpolation round each sensor's mean at each time of the cycle. */
export function dailyProfile(table: Table, period: number): Table {
  return table.map((run) => {
    const phases = range(period || 1).map((phase) => run.filter((_, t) => t % (period || 1) === phase));
    const profile = phases.map((own) => meanOf(own.some(Number.isFinite) ? own : run));
    const rest = interpolated(run.map((value, t) => value - profile[t % profile.length]));
    return rest.map((value, t) => value + profile[t % profile.length]);
  });
}

/** Thirty rounds of soft thresholding to a third of the sensors' number, or at most 20 (Mazumder, Hastie and Tibshirani, 2010). */
export function lowRank(table: Table): Table {
  const [means, scales] = [table.map(meanOf), table.map((run) => deviationOf(run) || 1)];
  const known = table.map((run, k) => run.map((value) => (value - means[k]) / scales[k]));
  const [count, rank] = [table.length, Math.min(20, Math.floor(table.length / 3))];
  let filled = new Matrix(known.map((run) => run.map((value) => value || 0)));
  for (let round = 0; round < 30; round++) {
    const { realEigenvalues: values, eigenvectorMatrix } = new EigenvalueDecomposition(
      filled.mmul(filled.transpose()),
      { assumeSymmetric: true },
    );
    const top = eigenvectorMatrix.subMatrix(0, count - 1, count - rank, count - 1);
    const kept = values.slice(-rank).map((value) => 1 - Math.sqrt(values[count - rank - 1] / value));
    const guess = top.clone().mulRowVector(kept).mmul(top.transpose().mmul(filled));
    filled = new Matrix(known.map((run, k) => run.map((value, t) => (Number.isNaN(value) ? guess.get(k, t) : value))));
  }
  return table.map((run, k) => run.map((_, t) => means[k] + scales[k] * filled.get(k, t)));
}
