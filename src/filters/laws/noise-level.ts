// Decides how much of each dimension is noise. The evidence alone often cannot tell noise from a law's own slack, so a
// law that looks exact sets the level. Failing that, only what the evidence proves is filtered out.
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { type Bound, FIRM, findBounds, tightest } from '../noise/bounds.ts';
import { type Fitted, maximizeEvidence, standardError } from './evidence.ts';
import { groupsOf, type Model } from './model.ts';
import { type Posterior, predictionError } from './posterior.ts';
import * as at from './strengths.ts';

/** The size of what no potential explains, its correlation with the flow's own size, and how far it is from linear. */
function* potentialBound(sample: Posterior): Steps<(Bound & { follows: number; bend: number }) | undefined> {
  const strengths = at.plainStrengths().map((_, place): number => (place < at.ONE ? at.LOOSEST : 0));
  for (const place of [at.NOISE + 1, at.ONE, at.CONDUCTANCE]) strengths[place] = 1;
  strengths[at.LAW] = 1e-6;
  yield* sample.settle(strengths);
  const { squares, freedom } = sample.residuals()[1];
  if (!(freedom > 1.5)) return undefined;
  const level = Math.sqrt(squares / freedom);
  const bend = fitKernels(sample.arena).bendOfLaw(sample.state.at, 1);
  const follows = fitKernels(sample.arena).correlateSurprises(sample.state.at, 1);
  return {
    name: 'potential',
    dimension: 1,
    sector: 0,
    level,
    overall: level,
    count: Math.round(freedom),
    follows,
    bend,
  };
}

/** The standard errors from which a law is not linear. */
const BENT = 3;
/** With an error above this share of its variance, a dimension is not predicted at all. */
export const UNPREDICTED = 0.8;

export interface Bounds {
  all: Bound[];
  /**
   * Whether the links' least bound is a potential's, and what that misses depends on the flow. It is then the work of
   * conductances that were not given, or of a law that is not linear, and neither noise nor bad sensors.
   */
  unevenLinks: boolean;
}

export function* boundNoise({ space, laws, dimensions, known }: Model, sample: Posterior): Steps<Bounds> {
  const unknown = dimensions.filter((k) => !known[k]);
  const potential = unknown.includes(1) ? yield* potentialBound(sample) : undefined;
  const all = [...findBounds(space, laws.value, laws.noise, unknown), ...(potential ? [potential] : [])];
  const least = tightest(all.filter(({ dimension }) => dimension === 1));
  const chance = Math.max(0.1, 2 / Math.sqrt(groupsOf(space.arena, sample.laws)[1].trusted));
  const unevenLinks = Boolean(
    potential &&
      least &&
      potential.level < 2 * least.level &&
      (least.sector === 1
        ? potential.bend > BENT && potential.level < 1.3 * least.level
        : potential.bend > BENT || potential.follows > chance),
  );
  return { all, unevenLinks };
}

/**
 * Whether the law behind a dimension's least bound may be exact. It is `peaked` if a few rows break it plainly and the
 * rest form a narrow core, as sources and steps do.
 */
function exactness(all: Bound[], least: Bound, power: number): 'peaked' | 'possible' | undefined {
  const named = (name: string): Bound | undefined => all.find((bound) => bound.name === name);
  const { dimension, sector, level } = least;
  const [own, finer] =
    dimension === 0
      ? [named('step'), named('bend')]
      : sector === 1
        ? [named('divergence'), named('jolt')]
        : [least, least];
  if (dimension === 2 || !own || !finer || own.count < (sector === 1 ? FIRM : 20)) return undefined;
  const chance = 1 / Math.sqrt(own.count);
  // Noise is white, so differences of the residuals show the same level. A smooth signal's show less.
  const white = finer.level > ((dimension === 0 ? 0.93 : 0.75) - chance) * own.level;
  if (!white || level ** 2 >= 0.75 * (1 - 2 * chance) * power) return undefined;
  if (sector === 1 && own.overall > (1.3 + 4 * chance) * own.level) return 'peaked';
  return dimension === 1 ? 'possible' : undefined;
}

export interface Leveled extends Fitted {
  /** For each dimension, the variance of noise that the data allow but do not prove, and that is left in. */
  unproven: number[];
}

/** The most noise that each dimension can hold, as variances by place. */
export function capsOf(
  { dimensions, known }: Model,
  { arena, laws }: Posterior,
  { all }: Bounds,
): Record<number, number> {
  const groups = groupsOf(arena, laws);
  const caps = dimensions
    .filter((k) => !known[k])
    .map((k) => {
      const least = tightest(all.filter(({ dimension }) => dimension === k));
      const cap = least ? (least.level * (1 + 1 / Math.sqrt(least.count))) ** 2 : 1;
      return [at.NOISE + k, Math.min(groups[k].power, cap)];
    });
  return Object.fromEntries(caps);
}

export function* settleNoise(
  model: Model,
  sample: Posterior,
  start: Fitted,
  places: number[],
  bounds: Bounds,
): Steps<Leveled> {
  const groups = groupsOf(sample.arena, sample.laws);
  const caps = capsOf(model, sample, bounds);
  const unproven = [0, 0, 0];
  let [fit, free] = [start, places];
  if (free.some((place) => fit.strengths[place] > caps[place]))
    fit = yield* maximizeEvidence(sample, fit.strengths, { free, caps });
  // The links have the sharpest bounds, so they go first.
  for (const k of [1, 0, 2].filter((one) => places.includes(at.NOISE + one))) {
    const place = at.NOISE + k;
    const others = free.filter((other) => other !== place);
    const refit = (variance: number): Steps<Fitted> =>
      maximizeEvidence(sample, fit.strengths.with(place, Math.max(at.NO_NOISE, variance)), { free: others, caps });
    const least = tightest(bounds.all.filter(({ dimension }) => dimension === k));
    const uneven = k === 1 && bounds.unevenLinks;
    const verdict = least && !uneven ? exactness(bounds.all, least, groups[k].power) : undefined;
    const exact = least && verdict ? yield* refit(Math.min(least.level, least.overall) ** 2) : undefined;
    // No real flow is Gaussian, so the evidence may fall by a little for each value.
    if (exact && (verdict === 'peaked' || fit.evidence - exact.evidence < 3 + 0.025 * groups[k].trusted)) fit = exact;
    else {
      const found = fit.strengths[place];
      const error = yield* standardError(sample, fit.strengths, free, place);
      const proven = uneven ? 0 : found * Math.max(0, Math.min(1, 1.2 - 2 * error));
      unproven[k] = Math.max(0, Math.min(caps[place], found * (1 + error)) - proven);
      if (proven < 0.98 * found) fit = yield* refit(proven);
    }
    // A dimension that seems to be nothing but noise may as well be a signal that no law describes.
    yield* sample.settle(fit.strengths);
    if (
      fit.strengths[place] > at.NO_NOISE &&
      predictionError(sample.residuals()[k], 0) > UNPREDICTED * groups[k].power
    ) {
      unproven[k] = caps[place];
      fit = yield* maximizeEvidence(sample, at.loosened(fit.strengths).with(place, at.NO_NOISE), {
        free: others,
        caps,
      });
    }
    free = others;
  }
  return { ...fit, unproven };
}
