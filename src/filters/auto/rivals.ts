// Weighs the laws, the bands and the unchanged readings by the score of score.ts.
import { offsetsOf } from '../../complex/spinor.ts';
import { type Data, type Readings, unitsOf } from '../../model/data.ts';
import { weightsOf } from '../../model/learn.ts';
import { PRIORS } from '../../model/priors.ts';
import { typicalOf } from '../../model/simplicial.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import type { Scope } from '../../wasm/scope.ts';
import { withoutValues } from '../gaps/completed.ts';
import type { Job } from '../job.ts';
import { estimateJob, type LawEstimate, splitOutliers } from '../measured/laws.ts';
import { observedDimensions } from '../measured/measurements.ts';
import { levelsOf } from '../wiener/study.ts';
import { type Bands, fitBands, isDiracState, lookAtBands } from './bands.ts';
import { leadOf, type Prediction, priceOf, scoreOf } from './score.ts';

export interface Method extends Prediction {
  method: 'laws' | 'wiener' | 'dirac';
}

export interface Weighing {
  /** The methods that have weight, the one with the most first. */
  weighed: (Method & { weight: number })[];
  /** Absent if the signal is plainly of the paper's kind. */
  estimate?: LawEstimate;
  /** Absent if only the laws were asked for. */
  bands?: Bands;
  /** For each observed dimension, the share of the change to its trusted readings that is kept. None if no method predicts it. */
  shares: (number | undefined)[];
}

/** Whether anything was stated that only the laws can honour. */
const needsLaws = ({ settings: { stated = {}, model } }: Job): boolean =>
  model !== undefined || Object.keys(stated).some((key) => key !== 'keep');

/** Each outlier is as likely as their share, and as a Gaussian as wide as its miss makes it. */
function lawsAsMethod(space: Space, job: Job, { mean, parts, fits }: LawEstimate, places: number[][]): Method {
  const typical = typicalOf(space, space.metric);
  const [input, estimate] = [job.input, mean].map((spinor) => space.arena.reals(spinor, space.size));
  const outliers = places.map((own, k) => {
    const share = own.length / (own.length + (parts[k]?.residuals.count ?? 0));
    return own.reduce((sum, at) => sum + Math.log(share / Math.abs(input[at] - estimate[at])), 0);
  });
  const residuals = parts.map((part, k) => ({ ...part.residuals, squares: part.residuals.squares * typical[k] ** 2 }));
  return { method: 'laws', residuals, outliers, price: fits[0].price };
}

function weigh(methods: Method[], dimensions: number[], least: number[]): Weighing['weighed'] {
  const scores = methods.map((one) => scoreOf(one, dimensions, least));
  const weights = weightsOf(scores.map((score) => (Number.isNaN(score) ? Number.NEGATIVE_INFINITY : score)));
  const weighed = methods.map((one, k) => ({ ...one, weight: weights[k] }));
  return weighed.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
}

/**
 * Predictions cannot tell noise from signal that a method misses. So a dimension is left unchanged if no method predicts it
 * better than its mean square does, unless that is another dimension's noise; and a band may not take much more for noise than
 * the laws allow.
 */
function sharesOf(
  space: Space,
  job: Job,
  data: Data,
  { weighed: [top], estimate, bands }: Omit<Weighing, 'shares'>,
  least: number[],
): Weighing['shares'] {
  const [observed, typical] = [observedDimensions(space, job), typicalOf(space, space.metric)];
  if (!estimate || (top.method !== 'laws' && bands?.confined)) return data.map(() => 1);
  if (needsLaws(job))
    return estimate.proven.map((share, k) =>
      job.settings.stated?.readings?.[k] || job.settings.stated?.nonnegative ? 1 : share,
    );
  const spreadOf = (k: number): number =>
    typical[k] * unitsOf(space.arena, data[k].readings as Readings, k === 0, Number.POSITIVE_INFINITY).unit;
  const isPredicted = (k: number): boolean => {
    const count = data[k].readings?.count ?? 0;
    const residuals = data.map(() => ({ count, squares: count * spreadOf(k) ** 2, freedom: count }));
    const unchanged = scoreOf({ residuals, outliers: [], price: priceOf(1, count) }, [k], least);
    const plain = estimate.parts.map(({ residuals: own }) => ({
      count: own.count,
      squares: own.misses * typical[k] ** 2,
      freedom: own.count,
    }));
    const predicted = {
      ...top,
      ...(top.method === 'laws' && { residuals: plain }),
      price: top.price / observed.length,
    };
    return job.noise.known[k] || scoreOf(predicted, [k], least) > unchanged + PRIORS.chance;
  };
  const predicted = observed.filter(isPredicted);
  if (top.method === 'laws') return data.map((_, k) => (predicted.includes(k) ? estimate.proven[k] : undefined));
  const [levels, allowed] = [levelsOf(bands?.prepared.studied ?? []), estimate.noise];
  return data.map((_, k) => {
    if (!observed.includes(k) || job.noise.known[k]) return 1;
    const isAlike = (other: number): boolean =>
      Math.abs(Math.log(Math.min(levels[other], allowed[other]) / spreadOf(k))) < PRIORS.alike;
    if (!predicted.includes(k)) return predicted.some(isAlike) ? 1 : undefined;
    return levels[k] > PRIORS.bandNoise * allowed[k] ? ((PRIORS.bandNoise * allowed[k]) / levels[k]) ** 2 : 1;
  });
}

export function* weighMethods(space: Space, job: Job, data: Data, scope: Scope): Steps<Weighing> {
  const { method, stated } = job.settings;
  const [offsets, typical, observed] = [
    offsetsOf(space.complex),
    typicalOf(space, space.metric),
    observedDimensions(space, job),
  ];
  const barred = needsLaws(job) || (job.noise.levels !== 0 && !job.noise.even);
  const whole = method === 'auto' && !job.gaps?.scattered;
  const first = whole ? yield* within(lookAtBands(space, job, job.input, scope), 0, 0.2) : undefined;
  if (first && !barred && isDiracState(first))
    return { weighed: weigh(first.predictions, first.dimensions, [0, 0, 0]), bands: first, shares: data.map(() => 1) };

  const estimate = yield* within(estimateJob(space, job, scope, data), 0.2, 0.8);
  const places = splitOutliers(space, job, estimate).map(({ own }, k) =>
    stated?.keep ? [] : own.map((at) => offsets[k] + at),
  );
  const laws = lawsAsMethod(space, job, estimate, places);
  const least = estimate.fits[0].hypothesis.units.map(({ unit }, k) => PRIORS.tightest * (typical[k] * unit) ** 2);
  const lead = (one: Prediction, dimensions: number[]): number =>
    barred ? Number.NEGATIVE_INFINITY : leadOf(one, laws, dimensions, least);
  const weighWith = (bands?: Bands): Omit<Weighing, 'shares'> => ({
    weighed: weigh(
      [laws, ...(bands?.predictions ?? [])],
      bands?.predictions.length ? bands.dimensions : observed,
      least,
    ),
    estimate,
    bands,
  });
  let found = weighWith(
    method === 'auto' ? yield* within(fitBands(space, job, { estimate, first }, lead, scope), 0.8, 0.9) : undefined,
  );
  if (found.bands && !barred && found.weighed[0].method === 'laws' && places.flat().length > 0) {
    const cleaned = withoutValues(space, job, places.flat(), scope);
    const bands = yield* within(fitBands(space, cleaned, { estimate }, lead, scope), 0.9, 1);
    found = weighWith({ ...bands, predictions: bands.predictions.map((one) => ({ ...one, outliers: laws.outliers })) });
  }
  return { ...found, shares: sharesOf(space, job, data, found, least) };
}
