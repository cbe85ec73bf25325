// Sets gross errors aside. A wrong guess costs more than a missed one, so a suspect goes only if its neighbours confirm
// it, or if so many are confirmed that bad sensors must be common.
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow } from '../../wasm/scope.ts';
import { FIRM, findBounds, placeChecks } from '../noise/bounds.ts';
import { groupsOf, type Model, observedBits, sumsOf } from './model.ts';
import type { Posterior } from './posterior.ts';
import type { Strengths } from './strengths.ts';

/** The verdicts of assembly/fit/outliers.ts, and one that no value gets. */
const [CLEARED, UNCHECKED, SUSPECT, CONFIRMED, NEVER] = [1, 2, 3, 4, 5];
/** A gross error's least distance from its prediction, in units of the signal's spread. */
const FAR = 2.7;
const FAR_FROM_BOTH_ENDS = 2;
/** Bad sensors are common from this many, and this share of the values. */
const COMMON = { count: 3, share: 0.005 };
export const SCREENING_ROUNDS = 5;

/**
 * Where flow is conserved, a bad sensor looks like a source right beside a sink of the same size. Strong true sources
 * loosen the Gaussian rows so much that the screen misses it, so this comes before any fit.
 */
export function setAsidePairs({ space, laws, dimensions }: Model): void {
  const { arena } = space;
  const [balance] = findBounds(space, laws.value, laws.noise, dimensions, 'divergence');
  if (!balance || balance.count < FIRM) return;
  const spread = Math.sqrt(groupsOf(arena, laws)[1].power);
  if (balance.level > 0.4 * spread) return;
  borrow(arena, (work) => {
    const { at } = placeChecks(space, laws.value, laws.noise, work);
    fitKernels(arena).setAsidePairs(at, Math.max(balance.level, 1e-3 * spread), FAR_FROM_BOTH_ENDS * spread);
  });
}

export class Screen {
  /** The least verdict that sets a value aside. */
  private least = NEVER;
  private far = [FAR, FAR, FAR];
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
  }

  /** On an inverted posterior. `learn` is told how many values got each verdict. Returns how many changed sides. */
  private judge({ arena, state, laws }: Posterior, learn?: (counts: number[]) => void): number {
    const kernels = fitKernels(arena);
    return borrow(arena, (work) => {
      const [far, verdicts] = [work.realsFrom(this.far), work.bytes(laws.variables)];
      const counts = sumsOf(arena, NEVER, (out) =>
        kernels.judgeValues(state.at, far, observedBits(this.model), verdicts, out),
      );
      learn?.(counts);
      kernels.applyVerdicts(laws.at, verdicts, this.least);
      return counts.slice(this.least).reduce((sum, count) => sum + count, counts[CLEARED]);
    });
  }

  /** One round on a sample of `observed` values, which also decides how strict to be. Returns whether any changed sides. */
  *learn(sample: Posterior, strengths: Strengths, observed: number): Steps<boolean> {
    const groups = groupsOf(sample.arena, sample.laws).slice(0, 3);
    const aside = groups.reduce((rest, { trusted }) => rest - trusted, observed);
    this.far = groups.map(({ power }) => FAR * Math.sqrt(power));
    yield* sample.settle(strengths);
    const changes = this.judge(sample, (counts) => {
      if (this.least === UNCHECKED) return;
      const sure = aside + counts[CONFIRMED];
      // Among many large values that the laws do not explain, a few look like bad sensors by chance.
      if (2 * sure < counts[SUSPECT]) this.least = NEVER;
      else this.least = sure >= Math.max(COMMON.count, COMMON.share * observed) ? UNCHECKED : CONFIRMED;
    });
    return changes > 0;
  }

  /** Takes every value back, and sets none aside from now on. */
  abandon({ arena, laws }: Posterior): void {
    this.least = NEVER;
    fitKernels(arena).trustAll(laws.at);
  }

  /** Applies what was learned to an inverted posterior, and leaves it inverted. */
  *apply(posterior: Posterior, strengths: Strengths): Steps<void> {
    for (let round = 0; round < SCREENING_ROUNDS && this.judge(posterior) > 0; round++)
      yield* posterior.settle(strengths);
  }
}
