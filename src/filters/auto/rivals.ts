// Weighs the laws, the bands and the unchanged readings by the score of score.ts.
import { offsetsOf } from '../../complex/spinor.ts';
import type { Data } from '../../model/data.ts';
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
import { levelsOf } from '../wiener/spectra.ts';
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
function lawsAsMethod(space: Space, { parts, fits }: LawEstimate, misses: number[][]): Method {
  const typical = typicalOf(space, space.metric);
  const outliers = misses.map((own, k) => {
    const share = own.length / (own.length + (parts[k]?.residuals.count ?? 0));
    return own.reduce((sum, miss) => sum + Math.log(share / Math.abs(miss)), parts[k]?.residuals.irregular ?? 0);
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
 * better than its mean square does, or if most of it would be noise. An outlier that dwarfs its values is still replaced.
 */
function sharesOf(
  space: Space,
  job: Job,
  data: Data,
  { weighed: [top], estimate, bands }: Omit<Weighing, 'shares'>,
  least: number[],
  misses: number[][],
): Weighing['shares'] {
  const [observed, typical] = [observedDimensions(space, job), typicalOf(space, space.metric)];
  if (!estimate || (top.method !== 'laws' && bands?.confined)) return data.map(() => 1);
  if (needsLaws(job))
    return estimate.proven.map((share, k) =>
      job.settings.stated?.readings?.[k] || job.settings.stated?.nonnegative ? 1 : share,
    );
  const byLaws = top.method === 'laws';
  const levels = byLaws ? estimate.noise : levelsOf(space, bands?.prepared.sectorFits ?? []);
  return data.map((_, k) => {
    if (!observed.includes(k) || job.noise.known[k]) return 1;
    const { count, misses: missed, sizes } = estimate.parts[k].residuals;
    const [size, own] = [(sizes * typical[k] ** 2) / count, top.residuals[k]];
    const error = byLaws ? (missed * typical[k] ** 2) / count : (own.squares * own.count) / own.freedom ** 2;
    const gain = 0.5 * count * Math.log(size / (error + least[k])) + priceOf(1, count) - top.price / observed.length;
    if (gain > PRIORS.chance && levels[k] ** 2 < PRIORS.mostNoise * size) return byLaws ? estimate.proven[k] : 1;
    return misses[k].some((miss) => miss ** 2 > PRIORS.standsOut ** 2 * size) ? 0 : undefined;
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
    return {
      weighed: weigh(
        first.predictions,
        first.dimensions,
        typical.map(() => 0),
      ),
      bands: first,
      shares: data.map(() => 1),
    };

  const estimate = yield* within(estimateJob(space, job, scope, data), 0.2, 0.8);
  const indices = splitOutliers(space, job, estimate).map(({ own }, k) =>
    stated?.keep ? [] : own.map((at) => offsets[k] + at),
  );
  const [input, mean] = [job.input, estimate.mean].map((spinor) => space.arena.reals(spinor, space.size));
  const misses = indices.map((own) => own.map((at) => input[at] - mean[at]));
  const laws = lawsAsMethod(space, estimate, misses);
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
  if (found.bands && !barred && found.weighed[0].method === 'laws' && indices.flat().length > 0) {
    const cleaned = withoutValues(space, job, indices.flat(), scope);
    const bands = yield* within(fitBands(space, cleaned, { estimate }, lead, scope), 0.9, 1);
    found = weighWith({ ...bands, predictions: bands.predictions.map((one) => ({ ...one, outliers: laws.outliers })) });
  }
  return { ...found, shares: sharesOf(space, job, data, found, least, misses) };
}
