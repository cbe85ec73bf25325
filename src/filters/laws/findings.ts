// What the laws' estimate tells a user: the noise, the distrusted values, and what the data leave open.
import { DIMENSIONS, offsetsOf } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import type { Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import type { DenoiseResult } from '../result.ts';
import { estimateByLaws, type LawEstimate } from './laws.ts';
import { sumsOf } from './model.ts';
import { typicalOf } from './weighing.ts';

export function observedDimensions({ complex }: Space, { gaps }: Job): number[] {
  const offsets = offsetsOf(complex);
  return [0, 1, 2].filter((k) => offsets[k + 1] > offsets[k] && !gaps?.absent[k]);
}

/**
 * Where levels were given, the estimate's `noise` and `predictionErrors` are scaled here by their root mean square.
 * With weights, it is taken into the arena's units: value by value, and each dimension's sizes by its typical metric.
 */
export function* estimateJob(space: Space, job: Job, scope: Scope): Steps<LawEstimate> {
  const { arena, complex } = space;
  const { known, levels } = job.noise;
  const gaps = job.gaps?.mask ?? 0;
  const estimate = yield* estimateByLaws(space, { input: job.raw, gaps, levels, known }, scope);
  const offsets = offsetsOf(complex);
  for (const k of observedDimensions(space, job).filter((one) => known[one])) {
    const [begin, end] = offsets.slice(k);
    const largest = arena.kernels.largestMagnitude(levels, begin, end) || 1;
    const [count, , squares] = sumsOf(arena, 3, (out) =>
      fitKernels(arena).sumObserved(levels, gaps, 0, largest, begin, end, out),
    );
    estimate.noise[k] = job.noise.even?.[k] ?? largest * Math.sqrt(squares / count);
    estimate.predictionErrors[k] *= estimate.structured ? estimate.noise[k] ** 2 : 1;
  }
  if (!space.metric) return estimate;
  for (const spinor of [estimate.mean, estimate.deviation])
    arena.kernels.multiplyEntries(spinor, spinor, space.metric, 0, space.size);
  const typical = typicalOf(space, space.metric);
  const weighed = (values: number[], power: number): number[] => values.map((value, k) => value * typical[k] ** power);
  const [noise, unproven, spreads] = [estimate.noise, estimate.unproven, estimate.spreads].map((values) =>
    weighed(values, 1),
  );
  return { ...estimate, noise, unproven, spreads, predictionErrors: weighed(estimate.predictionErrors, 2) };
}

/** Sizes of estimateJob, back in the user's units. */
export function inUserUnits(space: Space, sizes: number[]): number[] {
  const typical = typicalOf(space, space.metric);
  return sizes.map((size, k) => size / typical[k]);
}

export function noiseFindings(space: Space, job: Job, levels: number[]): Pick<DenoiseResult, 'noise' | 'noiseLevels'> {
  const entries = observedDimensions(space, job).map((k) => [DIMENSIONS[k], job.scale * levels[k]] as const);
  const noiseLevels: DenoiseResult['noiseLevels'] = Object.fromEntries(entries);
  return { noise: noiseLevels.links ?? entries[0]?.[1] ?? 0, noiseLevels };
}

export function outliersAt({ complex }: Space, places: number[]): DenoiseResult['outliers'] {
  const offsets = offsetsOf(complex);
  const [nodes, links, triangles] = [0, 1, 2].map((k) =>
    places.filter((at) => at >= offsets[k] && at < offsets[k + 1]).map((at) => at - offsets[k]),
  );
  return { nodes, links, triangles };
}

export const undeterminedWarning = ({ undetermined }: LawEstimate): string[] =>
  undetermined > 0
    ? [
        `The data say little about ${counted(undetermined, 'unobserved value')}: what was filled in there is a guess, with a wide error bar.`,
      ]
    : [];

/** Noise that is left in is worth a word from this share of the signal's spread. */
const NOTICEABLE = 0.1;

export function lawWarnings(space: Space, job: Job, estimate: LawEstimate): string[] {
  const { structured, sound } = estimate;
  const [noise, unproven, spreads] = [estimate.noise, estimate.unproven, estimate.spreads].map((sizes) =>
    inUserUnits(space, sizes),
  );
  if (!sound) return ['The laws did not converge: rounding ruined their factor.'];
  if (!structured) {
    const gaps = job.gaps?.scattered ? ' Gaps hold the mean on nodes, and zero elsewhere.' : '';
    return [
      `No law and no band stands out from chance, so noise cannot be told from signal, and the observed values are unchanged.${gaps} Give the option noise if you know it.`,
    ];
  }
  return [0, 1, 2]
    .filter((k) => unproven[k] > Math.max(noise[k], NOTICEABLE * spreads[k]))
    .map(
      (k) =>
        `The ${DIMENSIONS[k]} may hold noise of up to ${(job.scale * unproven[k]).toPrecision(2)} that cannot be told from their signal, and it was left in. Give the option noise if you know it.`,
    );
}
