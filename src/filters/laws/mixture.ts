// Lets a few rows break a law that the rest obey, as assembly/fit/mixture.ts describes.
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing } from '../../wasm/scope.ts';
import { groupsOf, type Model, observedBits } from './model.ts';
import type { Posterior } from './posterior.ts';
import { BALANCE, CURL, LAW, LEAF, LOOSEST, SIZE, type Strengths } from './strengths.ts';

const SCALES = 15;
/** The rows that a mixture needs, and the log-likelihood that it must gain over one variance for all. */
const NEEDED = { rows: 30, gain: 2, gainEach: 0.002 };
const ROUNDS = { learning: 6, applying: 3 };

/** For the groups whose rows differ: the share of each scale. */
export type Mixtures = Map<number, number[]>;

/** Gives the rows of an inverted posterior their own variances, and leaves it inverted. Mixtures not `given` are learned. */
export function* adaptRows(
  model: Model,
  posterior: Posterior,
  strengths: Strengths,
  given?: Mixtures,
): Steps<Mixtures> {
  const { arena, state, laws } = posterior;
  const { dimensions, seen, offsets } = model;
  const kernels = fitKernels(arena);
  const groups = groupsOf(arena, laws);
  const candidates = [SIZE, BALANCE, LEAF, ...(seen[1] ? [LAW, CURL] : [])].filter(
    (group) => groups[group].size >= NEEDED.rows && strengths[group] < LOOSEST / 1000,
  );
  const mixtures = given ?? new Map(candidates.map((group) => [group, Array<number>(SCALES).fill(1 / SCALES)]));
  const hidden = Math.max(...dimensions.map((k) => 1 - seen[k] / (offsets[k + 1] - offsets[k])));
  const besideGaps = Math.max(0, 0.6 - 1.5 * hidden);
  yield* borrowing(arena, function* (work) {
    const likelihoods = work.reals(SCALES * Math.max(0, ...[...mixtures.keys()].map((group) => groups[group].size)));
    const shares = work.reals(2 * SCALES);
    for (let round = 0; round < (given ? ROUNDS.applying : ROUNDS.learning) && mixtures.size > 0; round++) {
      for (const [group, before] of mixtures) {
        const count = kernels.weighScales(state.at, group, likelihoods);
        arena.reals(shares, SCALES).set(before);
        const gain = given ? Number.POSITIVE_INFINITY : kernels.fitShares(likelihoods, count, shares, 20);
        if (round === 0 && !(gain > NEEDED.gain + NEEDED.gainEach * count)) mixtures.delete(group);
        else {
          mixtures.set(group, [...arena.reals(shares, SCALES)]);
          kernels.adaptSpreads(state.at, group, likelihoods, shares, observedBits(model), besideGaps);
        }
      }
      if (mixtures.size > 0) yield* posterior.settle(strengths);
    }
  });
  return mixtures;
}
