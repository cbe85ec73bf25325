// What was learned under one hypothesis, as plain data that fits any model of that hypothesis.
import type { Steps } from '../../steps.ts';
import type { Gaussian } from '../gaussian/gaussian.ts';
import { EFFORT, PRIORS } from '../priors.ts';
import type { Hypothesis } from '../rows/model.ts';
import { type Group, proportionalName } from '../rows/plan.ts';
import type { Exceptions, Mixture } from './exceptions.ts';
import { updateMagnitudes } from './magnitudes.ts';

export interface Fitted {
  hypothesis: Hypothesis;
  /** The learned variances, couplings and typical squares, by name. */
  values: Record<string, number>;
  mixtures: Record<string, Mixture>;
  /** Its weight in the estimate. These add up to 1 over the fits. */
  weight: number;
  /** By dimension, the share of the noise's variance that the readings prove, which is the share that is filtered out. */
  proven: number[];
  /** What it pays for having learned its parameters, in log evidence. */
  price: number;
  /** The rows' extra variances and magnitudes, if it was learned on the very signal that it is for. */
  rows?: Float32Array[];
}

/** The same fit for readings that were divided by `scale`. */
export function inUnitsOf(fitted: Fitted, scale: number): Fitted {
  const units = fitted.hypothesis.units.map(({ center, unit }) => ({ center: center / scale, unit: unit / scale }));
  return { ...fitted, hypothesis: { ...fitted.hypothesis, units } };
}

/** Sets a model's parameters: to what was stated, else to `values`, else to where a search starts. */
export function loadParameters(gaussian: Gaussian, values: Fitted['values']): void {
  const { groups, names, couplings } = gaussian.model;
  const { parameters } = gaussian;
  for (const group of groups) {
    const { parameter, role, variance, like, proportional = 0 } = group;
    const name = like ?? group.name;
    parameters[parameter] = variance ?? values[name] ?? (role === 'reading' ? PRIORS.firstNoise : 1);
    parameters[parameter + 1] = proportional === 'learned' ? (values[proportionalName(name)] ?? 0) : proportional;
  }
  for (const parameter of couplings) parameters[parameter] = values[names[parameter]] ?? 0;
}

/** A change in the score of a whole round that is not worth another. */
export const enoughFor = ({ model }: Gaussian): number =>
  EFFORT.enough * (EFFORT.round.times + model.rows.count / EFFORT.round.rows);

/** Takes the first magnitudes from readings that are all but believed, under loose laws. */
export function* startMagnitudes(gaussian: Gaussian, known?: Fitted['values']): Steps<Fitted['values']> {
  loadParameters(gaussian, {});
  for (const { parameter, role, variance } of gaussian.model.groups)
    if (role === 'reading' && variance === undefined) gaussian.parameters[parameter] = PRIORS.firstNoise ** 3;
  yield* gaussian.settle();
  return updateMagnitudes(gaussian, known);
}

/**
 * Where a search for exceptions starts: at the rows as they are; or at loose laws, with all rows judged `together`, or the `laws` or the `readings` first.
 * Two bad readings in a row pass for a source and a sink if the laws come first, and a strong source may pass for bad readings if not.
 */
export type Start = 'present' | 'together' | 'laws' | 'readings';

/** Finds the exceptions at fixed parameters. Leaves the Gaussian inverted and weighed, and returns the score, if it has an evidence. */
export function* findExceptions(
  gaussian: Gaussian,
  exceptions: Exceptions,
  values: Fitted['values'],
  start: Start,
): Steps<number> {
  const restless = gaussian.model.rows.count * EFFORT.restless;
  function* settle(alone?: Group['role']): Steps<number> {
    for (let round = 0, moved = Number.POSITIVE_INFINITY, before = 0; ; round++) {
      const evidence = yield* gaussian.settle();
      const gain = exceptions.weigh(false, alone);
      if ((moved <= restless && Math.abs(gain - before) < 4 * enoughFor(gaussian)) || round === 2 * EFFORT.rounds)
        return evidence + gain;
      [moved, before] = [exceptions.revise(), gain];
      if (round > 0) updateMagnitudes(gaussian, values);
    }
  }
  if (start !== 'present') exceptions.loosenLaws();
  if (start === 'laws') yield* settle('law');
  if (start === 'readings') {
    yield* settle('reading');
    // A source is then placed at one node, and not spread over those round it.
    for (const group of gaussian.model.groups)
      if (group.mayBeExact) gaussian.floats(gaussian.model.rows.extra, group).fill(0);
  }
  let score = yield* settle();
  for (const [k, readings] of [false, true, true].entries()) {
    yield { stage: 'filtering', fraction: (k + 1) / 4 };
    if (exceptions.reopen(readings) > restless) score = yield* settle();
  }
  return score;
}
