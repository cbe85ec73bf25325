// The estimator for measured data. Each row of the Dirac equation is a soft law, and the data set its strength.
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { place, reread } from '../../wasm/structure.ts';
import { fitLaws, type LawFit } from './fit.ts';
import { adaptRows } from './mixture.ts';
import { groupsOf, type Measured, type Model, openModel } from './model.ts';
import { setAsidePairs } from './outliers.ts';
import { Posterior, predictionError, type Residuals } from './posterior.ts';
import { Regions, SAMPLE } from './regions.ts';
import { NO_NOISE, NOISE } from './strengths.ts';

/** In the signal's units. Dimensions that were not observed at all are left at zero. */
export interface LawEstimate {
  /** Whether any law stood out from chance. If not, the observed values are unchanged. */
  structured: boolean;
  /** False if rounding ruined a factor. */
  sound: boolean;
  /** Whether the links miss their law by more than noise would explain, so that no fit may take that for noise. */
  unevenLinks: boolean;
  mean: Address;
  deviation: Address;
  /** The places of the values that were set aside. */
  outliers: number[];
  /** How many gaps the data say little about. */
  undetermined: number;
  /** For each dimension: the signal's spread; the noise that was filtered out, or the factor on given levels; and how much more it may hold. */
  spreads: number[];
  noise: number[];
  unproven: number[];
  /** For each dimension, the mean square error in predicting a value that is left out; over its noise's, if that is given. */
  predictionErrors: number[];
}

/** The most variables, and multiplications for each, at which one factor of the whole beats tiles. */
const WHOLE = { variables: 400_000, work: 500 };

interface Solved {
  fit: LawFit;
  residuals: Residuals[];
  sound: boolean;
}

/** Leaves the model's means and variances. */
function* solveModel(model: Model, mean: Address, variance: Address, scope: Scope): Steps<Solved> {
  const { laws, space } = model;
  const kernels = fitKernels(space.arena);
  setAsidePairs(model);
  const workLimit = SAMPLE.work + WHOLE.work * laws.variables;
  const whole = laws.variables <= WHOLE.variables ? yield* Posterior.open(laws, workLimit, scope) : undefined;
  const small = whole && whole.work <= 2 * SAMPLE.work && laws.variables <= 2 * SAMPLE.variables;
  const regions = small ? undefined : new Regions(laws, scope);
  const sample = regions ? yield* regions.sample(scope) : (whole as Posterior);
  const fit = yield* within(fitLaws(model, sample), 0.05, small ? 1 : 0.3);
  if (!fit.structured) return { fit, residuals: [], sound: true };
  const solved = { fit, residuals: sample.residuals(), sound: sample.sound };

  function* estimate(posterior: Posterior, core: number, members: Address): Steps<void> {
    if (posterior !== sample) {
      yield* posterior.settle(fit.strengths);
      yield* fit.screen.apply(posterior, fit.strengths);
      yield* adaptRows(model, posterior, fit.strengths, fit.mixtures);
      solved.sound &&= posterior.sound;
    }
    kernels.collectEstimates(posterior.state.at, core, members, mean, variance);
  }
  if (whole) yield* estimate(whole, laws.variables, 0);
  else
    yield* (regions as Regions).eachTile(function* ({ posterior, core, members, fraction }) {
      yield* estimate(posterior, core, members);
      yield { stage: 'filtering', fraction: 0.3 + 0.7 * fraction };
    });
  return solved;
}

export function* estimateByLaws(space: Space, measured: Measured, scope: Scope): Steps<LawEstimate> {
  const { arena, size } = space;
  const [mean, deviation] = [scope.zeros(size), scope.zeros(size)];
  return yield* borrowing(arena, function* (work) {
    const model = openModel(space, measured, work);
    const { laws, offsets, centers, units, dimensions, known } = model;
    const { fit, residuals, sound } = yield* solveModel(model, mean, deviation, work);
    const { structured, strengths, unproven, widening, parameters, gaussian } = fit;
    const groups = groupsOf(arena, laws);
    const shared = {
      laws: laws.at,
      input: measured.input,
      factors: model.factors,
      mean,
      deviation,
      outliers: work.ints(laws.variables),
    };
    let counts = { outlierCount: 0, undetermined: 0 };
    for (const k of [0, 1, 2]) {
      const [begin, end] = offsets.slice(k);
      if (!dimensions.includes(k))
        for (const array of [mean, deviation]) arena.clear(past(array, 8 * begin), end - begin);
      else {
        // With no law, a gap holds the centre of the others, which is itself uncertain.
        if (!structured)
          arena.reals(past(deviation, 8 * begin), end - begin).fill(groups[k].power * (1 + 3 / model.seen[k]));
        const { at } = place(work, 'Estimates', { ...counts, ...shared, begin, end });
        const noise = structured ? strengths[NOISE + k] : 0;
        fitKernels(arena).finishEstimates(at, centers[k], units[k], noise, NO_NOISE, unproven[k], widening[k]);
        counts = reread(arena, 'Estimates', at);
      }
    }
    const each = (value: (k: number) => number): number[] =>
      [0, 1, 2].map((k) => (dimensions.includes(k) ? value(k) : 0));
    const filtered = (k: number): boolean => structured && strengths[NOISE + k] > NO_NOISE;
    // Rows that have adapted to the very values that are left out flatter the prediction, most of all where those are
    // taken as exact. Gaussian rows do it too little justice.
    const predicted = (k: number): number => {
      const [adapted, plain] = [residuals, gaussian].map((all) => predictionError(all[k], parameters));
      return filtered(k) ? Math.sqrt(plain * Math.max(adapted, 0.5 * plain)) : plain;
    };
    return {
      structured,
      sound,
      unevenLinks: fit.unevenLinks,
      mean,
      deviation,
      outliers: [...arena.ints(shared.outliers, counts.outlierCount)],
      undetermined: counts.undetermined,
      spreads: each((k) => units[k] * Math.sqrt(groups[k].power)),
      noise: each((k) => (known[k] ? 1 : filtered(k) ? units[k] * Math.sqrt(strengths[NOISE + k]) : 0)),
      unproven: each((k) => (known[k] ? 0 : units[k] * Math.sqrt(unproven[k]))),
      predictionErrors: each((k) =>
        structured ? (known[k] ? 1 : units[k] ** 2) * predicted(k) : units[k] ** 2 * groups[k].power,
      ),
    };
  });
}
