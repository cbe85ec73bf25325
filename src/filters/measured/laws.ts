// The model's estimate of a job's signal, as whole spinors.
import { offsetsOf } from '../../complex/spinor.ts';
import { ContradictionError } from '../../errors.ts';
import type { Data } from '../../model/data.ts';
import { estimateAll, type Mixed } from '../../model/estimate.ts';
import { type Fitted, inUnitsOf } from '../../model/fit/fitted.ts';
import { measureUnits } from '../../model/hypotheses.ts';
import { learn } from '../../model/learn.ts';
import { EFFORT } from '../../model/priors.ts';
import { Sample } from '../../model/sample.ts';
import { typicalOf } from '../../model/simplicial.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import { observedDimensions, premisesOf } from './measurements.ts';
import { checkSuits } from './stored.ts';

export interface LawEstimate extends Mixed {
  data: Data;
  fits: Fitted[];
  /** In the job's units, with the metric. They are zero in a dimension that was not observed. */
  mean: Address;
  variance: Address;
  /** For each dimension, the noise, in the job's units with the typical metric. */
  noise: number[];
}

export function* estimateJob(
  space: Space,
  job: Job,
  scope: Scope,
  data: Data,
  sampleCells = EFFORT.sampleCells,
): Steps<LawEstimate> {
  const { arena, complex, size, metric } = space;
  const { model, stated, errorBars = false } = job.settings;
  if (model) checkSuits(model, space, job);
  const draw = (budget: number): Sample => new Sample().add(arena, data, budget);
  const fits = model
    ? model.fits.map((fitted) => inUnitsOf(fitted, job.scale))
    : yield* within(
        learn(
          arena,
          { draw, data, units: measureUnits(arena, data), single: true },
          premisesOf(space, job),
          sampleCells,
        ),
        0,
        0.4,
      );
  const [offsets, mean, variance] = [offsetsOf(complex), scope.zeros(size), scope.zeros(size)];
  const mixed = yield* borrowing(arena, function* (work) {
    const found = yield* within(estimateAll(data, fits, { errorBars, keep: Boolean(stated?.keep) }, work), 0.4, 1);
    for (const k of observedDimensions(space, job)) {
      arena.copy(past(mean, 8 * offsets[k]), found.parts[k].mean, data[k].count);
      arena.copy(past(variance, 8 * offsets[k]), found.parts[k].variance, data[k].count);
    }
    return found;
  });
  if (mixed.contradictions.length > 0) throw new ContradictionError(mixed.contradictions);
  for (const spinor of metric ? [mean, variance, variance] : [])
    arena.kernels.multiplyEntries(spinor, spinor, metric, 0, size);
  const noise = typicalOf(space, metric).map((typical, k) => typical * (mixed.parts[k]?.noise ?? 0));
  return { ...mixed, data, fits, mean, variance, noise };
}

/** For each dimension, the outliers among the signal's own values, and those among the further readings. */
export function splitOutliers(
  { arena }: Space,
  { settings }: Job,
  { data, parts }: LawEstimate,
): { own: number[]; further: number[] }[] {
  return data.map(({ readings }, k) => {
    const all = parts[k]?.outliers ?? [];
    const ownCount = (readings?.count ?? 0) - (settings.stated?.readings?.[k]?.index.length ?? 0);
    const cells = arena.ints(readings?.cell ?? 0, ownCount);
    return {
      own: all.filter((at) => at < ownCount).map((at) => cells[at]),
      further: all.filter((at) => at >= ownCount).map((at) => at - ownCount),
    };
  });
}
