// Learns the laws' strengths, the noise and the habits of bad sensors from a sample of the model, which may be all of it.
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow } from '../../wasm/scope.ts';
import { type Fitted, maximizeEvidence } from './evidence.ts';
import { adaptRows, type Mixtures } from './mixture.ts';
import { groupsOf, type Model, renewUnits } from './model.ts';
import { boundNoise, capsOf, settleNoise } from './noise-level.ts';
import { SCREENING_ROUNDS, Screen } from './outliers.ts';
import type { Posterior, Residuals } from './posterior.ts';
import { freePlaces, searchFromStarts } from './starts.ts';
import { isNoise, NOISE, type Strengths, TIGHTEST } from './strengths.ts';

export interface LawFit {
  /** Whether any law stands out from chance. If not, only `unproven` means anything. */
  structured: boolean;
  unevenLinks: boolean;
  strengths: Strengths;
  /** How many were learned. */
  parameters: number;
  /** For each dimension, the variance of noise that is left in. */
  unproven: number[];
  screen: Screen;
  mixtures: Mixtures;
  /** For each dimension, by how much the variances of predictions fall short where each value is left out in turn. */
  widening: number[];
  /** The sample's residuals while all rows of a group share one variance. */
  gaussian: Residuals[];
}

/** Whether the evidence beats that of unrelated values by more than its parameters would by chance. */
function standsOut({ arena, laws }: Posterior, { evidence }: Fitted, parameters: number): boolean {
  const groups = groupsOf(arena, laws);
  const unrelated = groups.reduce(
    (sum, { trusted, power }) => sum - 0.5 * trusted * (1 + Math.log(Math.max(power, TIGHTEST))),
    0,
  );
  return evidence - unrelated > 2 + 0.8 * parameters && groups.some(({ power }) => power > 0);
}

function wideningOf({ arena, laws, state }: Posterior, dimension: number): number {
  return borrow(arena, (work) => {
    const list = work.reals(laws.variables);
    const count = fitKernels(arena).listSurprises(state.at, dimension, list);
    return count < 40 ? 1 : Math.max(1, arena.reals(list, count).sort()[Math.floor(0.95 * count)] / 1.96 ** 2);
  });
}

/** The sample is left inverted, under the fit, if that is structured. */
export function* fitLaws(model: Model, sample: Posterior): Steps<LawFit> {
  const free = freePlaces(model, sample);
  const parameters = free.filter((place) => !isNoise(place)).length;
  const aside = sample.arena.reals(sample.laws.noise, sample.laws.variables).filter((noise) => noise < 0).length;
  const observed = groupsOf(sample.arena, sample.laws).reduce((sum, { trusted }) => sum + trusted, aside);
  const screen = new Screen(model);
  renewUnits(model, sample.laws);
  let fit = yield* searchFromStarts(model, sample, free);
  for (let round = 0; round < SCREENING_ROUNDS && (yield* screen.learn(sample, fit.strengths, observed)); round++) {
    fit = renewUnits(model, sample.laws)
      ? yield* searchFromStarts(model, sample, free)
      : yield* maximizeEvidence(sample, fit.strengths, { free });
  }
  yield { stage: 'fitting', fraction: 0.5 };
  const bounds = yield* boundNoise(model, sample);
  const structured = standsOut(sample, fit, parameters) || model.dimensions.every((k) => model.known[k]);
  if (!structured || bounds.unevenLinks) screen.abandon(sample);
  const plain = {
    structured,
    unevenLinks: bounds.unevenLinks,
    parameters,
    screen,
    mixtures: new Map(),
    widening: [1, 1, 1],
    gaussian: [],
  };
  if (!structured) {
    const caps = capsOf(model, sample, bounds);
    return { ...plain, strengths: fit.strengths, unproven: [0, 1, 2].map((k) => caps[NOISE + k] ?? 1) };
  }
  const { strengths, unproven } = yield* settleNoise(model, sample, fit, free, bounds);
  yield* sample.settle(strengths);
  const [widening, gaussian] = [[0, 1, 2].map((k) => wideningOf(sample, k)), sample.residuals()];
  yield { stage: 'fitting', fraction: 0.8 };
  return { ...plain, strengths, unproven, widening, gaussian, mixtures: yield* adaptRows(model, sample, strengths) };
}
