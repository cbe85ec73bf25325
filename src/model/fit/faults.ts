// Which exceptional readings come from bad sensors. The others are irregular: true values for which a learned law does not hold.
//
// What an inexact law misses has heavier tails than the Gaussian that stands for it, so a miss of a few deviations proves no fault.
// With v the variance of a reading's miss, noise causes the part ∂v/∂log σ², and the laws leave the rest.
// A reading of zero, or of minus the expected value, is what a dead or a reversed meter gives, so it needs less of a margin.

import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow } from '../../wasm/scope.ts';
import { observedIn, type Readings } from '../data.ts';
import type { Gaussian } from '../gaussian/gaussian.ts';
import { PRIORS } from '../priors.ts';
import { readingsIn } from '../rows/model.ts';

/** Indices among one dimension's readings. */
export interface JudgedReadings {
  outliers: number[];
  irregular: number[];
}

/** For each listed reading, its miss and that miss's variance, were it left out. */
function missesOf({ arena, model, state }: Gaussian, k: number, list: number[]): Float64Array {
  return borrow(arena, (work) => {
    const out = work.reals(2 * list.length);
    fitKernels(arena).writeMisses(state.at, readingsIn(model, k).begin, work.intsFrom(list), list.length, out);
    return arena.reals(out, 2 * list.length).slice();
  });
}

/** The size from which a miss is a fault, in deviations. Each miss under it shows that the tails are heavy, and so raises it. */
function thresholdOf(sizes: number[]): number {
  const above = (count: number): number => PRIORS.standsOut * (1 + count) ** (1 / PRIORS.tail);
  const under = sizes.toSorted((a, b) => a - b).findIndex((size, count) => size > above(count));
  return under < 0 ? Number.POSITIVE_INFINITY : above(under);
}

/** On an inverted Gaussian, which must then be solved again. `exceptions` runs by dimension. */
export function* judgeExceptions(gaussian: Gaussian, exceptions: number[][]): Steps<JudgedReadings[]> {
  const { arena, model } = gaussian;
  const { data, groups, hypothesis } = model;
  if (hypothesis.balanced || exceptions.every((list) => list.length === 0))
    return exceptions.map((outliers) => ({ outliers, irregular: [] }));
  const [before, plain] = [[...gaussian.parameters], exceptions.map((list, k) => missesOf(gaussian, k, list))];
  for (const { parameter } of groups.filter(({ role }) => role === 'reading'))
    gaussian.parameters.set([2 * before[parameter], 2 * before[parameter + 1]], parameter);
  yield* gaussian.settle();
  gaussian.parameters.set(before);
  const judged: JudgedReadings[] = [];
  for (const k of observedIn(data)) {
    const [list, noisier] = [exceptions[k], missesOf(gaussian, k, exceptions[k])];
    const { count, cell, value } = data[k].readings as Readings;
    const { unit } = hypothesis.units[k];
    const [cells, read] = [arena.ints(cell, count), arena.reals(value, count)];
    const times = new Int32Array(data[k].count);
    for (const one of cells) times[one]++;
    const sizes = list.map((one, at) => {
      const [miss, spread] = plain[k].subarray(2 * at);
      const reversed = (2 * read[one] + unit * miss) ** 2 < PRIORS.telltale ** 2 * spread * unit ** 2;
      const size = Math.abs(miss) / Math.sqrt(Math.max(0, 2 * spread - noisier[2 * at + 1]));
      return read[one] === 0 || reversed ? PRIORS.telltale * size : size;
    });
    // No true value lies under a stated bound, or differs from itself.
    const isOpen = (one: number): boolean => times[cells[one]] === 1 && !(hypothesis.nonnegative[k] && read[one] < 0);
    const open = sizes.filter((_, at) => isOpen(list[at]));
    const least = open.length > 1 + PRIORS.mostOutliers * count ? Number.POSITIVE_INFINITY : thresholdOf(open);
    const isFault = (one: number, at: number): boolean => !isOpen(one) || sizes[at] > least;
    judged[k] = { outliers: list.filter(isFault), irregular: list.filter((one, at) => !isFault(one, at)) };
  }
  return judged;
}
