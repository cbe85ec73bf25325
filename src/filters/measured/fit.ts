// Learns one model from many signals on one complex.

import type { Counts } from '../../complex/complex.ts';
import type { ByDimension } from '../../complex/dimensions.ts';
import { pluralOf, someNamed } from '../../complex/dimensions.ts';
import { DiracError } from '../../errors.ts';
import type { Data } from '../../model/data.ts';
import { inUnitsOf } from '../../model/fit/fitted.ts';
import { type AllUnits, measureUnits } from '../../model/hypotheses.ts';
import { learn } from '../../model/learn.ts';
import { EFFORT } from '../../model/priors.ts';
import { cellCount, Sample } from '../../model/sample.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import type { Settings } from '../settings.ts';
import { sharesIn } from '../statements.ts';
import { dataOf, observedDimensions, premisesOf } from './measurements.ts';
import { describeComplex, type ModelContents, type Stored, store } from './stored.ts';

export function optionsOf(complex: Counts, { stated = {}, noise }: Settings): ModelContents['options'] {
  const { terminals, nodeValues, nonnegative, relativeNoise, keep } = stated;
  const numbers = (each: unknown[]): Partial<ByDimension<number>> =>
    someNamed(each.map((one) => (typeof one === 'number' ? one : undefined)));
  return {
    conserved: terminals && { except: terminals },
    nodeValues,
    nonnegative:
      nonnegative && (nonnegative === true || nonnegative.flatMap((stated, k) => (stated ? pluralOf(k) : []))),
    relativeNoise: relativeNoise === undefined ? undefined : numbers(sharesIn(complex, stated)),
    outliers: keep && 'keep',
    noise:
      noise === undefined ? undefined : numbers(typeof noise === 'number' ? complex.counts.map(() => noise) : noise),
  };
}

/** The root mean square of the units, and the mean of the centres. */
function poolUnits(all: AllUnits[]): AllUnits {
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  return all[0].map((both, k) => {
    const [plain, centered] = both.map((_, side) => {
      const each = all.map((units) => units[k][side]);
      const center = mean(each.map((one) => one.center));
      return { center, unit: Math.sqrt(mean(each.map((one) => one.unit ** 2 + (one.center - center) ** 2))) };
    });
    return [plain, centered];
  });
}

/** `open` gives the job of each of `count` signals. Of very many, as many as the sample holds are taken, evenly spaced. */
export function fitSteps(space: Space, count: number, open: (index: number, scope: Scope) => Job): Steps<Stored> {
  const { arena, complex } = space;
  return borrowing(arena, function* (scope) {
    const first = open(0, scope);
    const [data, observed] = [dataOf(space, first, scope), observedDimensions(space, first)];
    const withData = <Result>(index: number, use: (own: Data) => Result): Result =>
      borrow(arena, (work) => {
        const job = open(index, work);
        const [own, dimensions] = [dataOf(space, job, work), observedDimensions(space, job)];
        if (String(dimensions) !== String(observed)) {
          const [theirs, ours] = [dimensions, observed].map((list) => list.map(pluralOf).join(' and '));
          throw new DiracError(
            'invalid-signal',
            `signal ${index} has values on ${theirs}; expected them on ${ours}, as in the first`,
          );
        }
        for (const { readings } of own)
          for (const array of readings ? [readings.value, readings.level] : [])
            if (array) arena.kernels.combine(array, job.scale / first.scale, array, 0, array, 0, readings?.count ?? 0);
        return use(own);
      });
    const each: AllUnits[] = [];
    for (let index = 0; index < count; index++, yield) each.push(withData(index, (own) => measureUnits(arena, own)));
    const leastEach = Math.min(cellCount(data), EFFORT.sampleCells / 4);
    const draw = (budget: number): Sample => {
      const taken = Math.min(count, Math.ceil(budget / leastEach));
      const sample = new Sample();
      for (let k = 0; k < taken; k++)
        withData(Math.floor((k * count) / taken), (own) =>
          sample.add(arena, own, Math.max(budget / taken, Math.min(budget, leastEach))),
        );
      return sample;
    };
    const budget = EFFORT.sampleCells * Math.min(count, 2);
    const fits = yield* learn(
      arena,
      { draw, data, units: poolUnits(each), single: false },
      premisesOf(space, first),
      budget,
    );
    yield { stage: 'done', fraction: 1 };
    return store({
      complex: describeComplex(complex),
      observed: observed.map(pluralOf),
      options: optionsOf(complex, first.settings),
      noiseGiven: observed.filter((k) => first.noise.known[k]).map(pluralOf),
      fits: fits.map((fitted) => inUnitsOf(fitted, 1 / first.scale)),
    });
  });
}
