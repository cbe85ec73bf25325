// The estimate under all fits together. Where they disagree, the error bars span them.
import { DiracError } from '../errors.ts';
import { type Steps, within } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import type { Arena } from '../wasm/arena.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../wasm/scope.ts';
import { applyFit, type Estimate, type EstimateOptions } from './apply.ts';
import { type Data, observedIn } from './data.ts';
import type { Fitted } from './fit/fitted.ts';
import { applyInParts } from './parts.ts';
import { EFFORT } from './priors.ts';

/** One rival's estimate of some values, with its weight. */
export interface Rival {
  mean: Address;
  variance: Address;
  weight: number;
}

/** Writes the mixture's mean and variance, which may replace a rival's. A value on which all agree keeps its bits. */
export function mixRivals(arena: Arena, rivals: Rival[], count: number, out: Pick<Rival, 'mean' | 'variance'>): void {
  const { combine } = arena.kernels;
  const [first] = rivals;
  borrow(arena, (work) => {
    const [mean, change, variance] = [work.copyOf(first.mean, count), work.reals(count), work.zeros(count)];
    for (const rival of rivals.slice(1)) {
      combine(change, 1, rival.mean, -1, first.mean, 0, count);
      combine(mean, 1, mean, rival.weight, change, 0, count);
    }
    for (const rival of rivals) {
      combine(variance, 1, variance, rival.weight, rival.variance, 0, count);
      fitKernels(arena).addSquaredDifferences(variance, rival.weight, rival.mean, mean, count);
    }
    arena.copy(out.mean, mean, count);
    arena.copy(out.variance, variance, count);
  });
}

export interface Mixed extends Estimate {
  /** By dimension, the share of the noise's variance that the readings prove. */
  proven: number[];
}

/** A stated balance binds the whole, and so do scores, so neither is ever estimated in parts. */
function* estimateOne(data: Data, fitted: Fitted, options: EstimateOptions, scope: Scope): Steps<Estimate> {
  const { balanced, relations } = fitted.hypothesis;
  try {
    return yield* applyFit(data, fitted, options, scope);
  } catch (error) {
    if (!(error instanceof DiracError && error.code === 'too-large') || balanced || relations.includes('scores'))
      throw error;
    return yield* applyInParts(data, fitted, options, EFFORT.partCells, scope);
  }
}

/** The lists of outliers and of undetermined values are those of the first fit. */
export function* estimateAll(data: Data, fits: Fitted[], options: EstimateOptions, scope: Scope): Steps<Mixed> {
  const estimates: Estimate[] = [];
  for (const [k, fitted] of fits.entries())
    estimates.push(yield* within(estimateOne(data, fitted, options, scope), k / fits.length, (k + 1) / fits.length));
  const [first] = estimates;
  const proven: number[] = [];
  for (const k of observedIn(data)) {
    const rivals = estimates.map(({ parts }, at) => ({ ...fits[at], ...parts[k] }));
    mixRivals(scope.arena, rivals, data[k].count, rivals[0]);
    const sum = (of: (rival: (typeof rivals)[number]) => number): number =>
      rivals.reduce((all, one) => all + of(one), 0);
    proven[k] = sum(({ weight, proven: shares }) => weight * shares[k]) / sum(({ weight }) => weight);
    first.parts[k].noise = Math.sqrt(sum(({ weight, noise }) => weight * noise ** 2));
  }
  return { ...first, converged: estimates.every(({ converged }) => converged), proven };
}
