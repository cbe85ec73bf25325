// The noise level and the bands of each sector, from its survey and with what the other sector can tell.
import { type Bin, coarsen, modeCount, type Survey } from '../../spectrum/survey.ts';
import type { Steps } from '../../steps.ts';
import { type BandModel, covariance, type Freedom, LEAST_LOG_NOISE } from './band-model.ts';
import { searchBands, typical } from './band-search.ts';

/** Which of a sector's two sides hold observed values. */
export type Sides = 'both' | 'rows' | 'links';

export interface Evidence {
  survey: Survey;
  sides: Sides;
}

export interface Fit extends Evidence {
  /** It describes the coefficients divided by `units`. With one side observed, that side takes the rows' place. */
  model: BandModel;
  units: [number, number];
  /** The noise's standard deviation on the rows and on the links. */
  noise: [number, number];
  /** The share of that noise's variance to filter out: below 1 where the estimate is weak. */
  trust: number;
}

/** With fewer modes, a sector takes the noise level of a larger one. */
export const MODES_TO_STAND_ALONE = 30;
/** With fewer, no noise level can be told. */
const MODES_TO_TELL = 6;
/** Filtering out this share of the spectrum's floor does no harm if even a twelfth of the floor is noise. */
const WEAK_TRUST = 0.15;

const countOf = ({ survey }: Evidence): number => modeCount(survey.bins);
const totalOf = (bins: Bin[], key: 'rows' | 'links'): number => bins.reduce((sum, bin) => sum + bin[key], 0);

/** The bins in the model's terms. A side that is not observed is given exactly the energy that is expected of it. */
export function modelBins({ survey, sides }: Evidence, [a, b]: [number, number]): Bin[] {
  return coarsen(survey.bins, 0.3).map(({ sigma, count, rows, cross, links }) =>
    sides === 'both'
      ? { sigma, count, rows: rows / a ** 2, cross: cross / (a * b), links: links / b ** 2 }
      : { sigma, count, rows: (sides === 'rows' ? rows : links) / a ** 2, cross: 0, links: count },
  );
}

function* fitSector(evidence: Evidence, noise: number | undefined): Steps<Fit> {
  const { survey, sides } = evidence;
  const modes = countOf(evidence);
  const both = sides === 'both';
  const totals = [totalOf(survey.bins, 'rows'), totalOf(survey.bins, 'links')];
  const unit = Math.sqrt((totals[0] + totals[1]) / (both ? 2 * modes : modes));
  const limits = { turning: both, narrowest: Math.max(1e-4 * survey.top, 0.7 * survey.resolution), top: survey.top };
  const fitOf = (model: BandModel, units: [number, number]): Fit => {
    const level = (side: number): number => noise ?? units[side] * Math.exp(model.logNoise[side] / 2);
    return { survey, sides, model, units, noise: [level(0), level(both ? 1 : 0)], trust: noise === 0 ? 0 : 1 };
  };
  const known = noise === undefined ? 0 : Math.min(100, Math.max(LEAST_LOG_NOISE, 2 * Math.log(noise / unit)));
  const freedom: Freedom = { ...limits, noise: noise !== undefined ? 'fixed' : both ? 'tied' : 'rows' };
  const tied = yield* searchBands(modelBins(evidence, [unit, unit]), freedom, [known, both ? known : 0]);

  // Values in different units have noise of different sizes. Only a band that spans both sides can prove that: without
  // one, a broad signal on one side looks the same.
  const imbalance = typical(survey.bins, (bin) => bin.rows) / typical(survey.bins, (bin) => bin.links);
  const uneven =
    Math.abs(Math.log(imbalance)) > Math.min(0.4, 8 / Math.sqrt(modes)) &&
    Math.min(...totals) > 1e-24 * Math.max(...totals);
  if (!both || noise !== undefined || !uneven || modes < MODES_TO_STAND_ALONE) return fitOf(tied.model, [unit, unit]);
  const units: [number, number] = [Math.sqrt(totals[0] / modes), Math.sqrt(totals[1] / modes)];
  const split = yield* searchBands(modelBins(evidence, units), { ...limits, noise: 'split' }, [0, 0]);
  const rescaling = modes * Math.log((units[0] * units[1]) / unit ** 2);
  const spans = split.model.bumps.some(({ center }) => {
    const [aa, ab, bb] = covariance(split.model, center);
    return ab * ab > 0.25 * aa * bb;
  });
  // The Bayesian information criterion, for one more noise level and five numbers a bump.
  const price = 0.5 * Math.log(2 * modes) * (1 + 5 * (split.model.bumps.length - tied.model.bumps.length));
  return spans && split.misfit + rescaling + price < tied.misfit
    ? fitOf(split.model, units)
    : fitOf(tied.model, [unit, unit]);
}

/** On one side alone, the floor of the spectrum is surely noise only if it is long and flat, with bands well above it. */
function oneSidedTrust(fits: Fit[]): number {
  let [modes, flat, energy, floor] = [0, 0, 0, 0];
  for (const fit of fits) {
    const level = Math.exp(fit.model.logNoise[0]);
    for (const bin of modelBins(fit, fit.units)) {
      modes += bin.count;
      if (covariance(fit.model, bin.sigma)[0] < 1.15 * level) flat += bin.count;
      energy += bin.rows * fit.units[0] ** 2;
      floor += bin.count * fit.noise[0] ** 2;
    }
  }
  if (fits.every(({ model }) => model.bumps.length === 0)) return 0;
  return flat >= MODES_TO_STAND_ALONE && flat > 0.55 * modes && floor < 0.8 * energy ? 1 : WEAK_TRUST;
}

/**
 * One fit for each sector's evidence. `noise` is the caller's, in the evidence's units. With `filledIn` values, what
 * they get wrong spreads over both sectors, so a sector that seems all but free of noise takes the other's level.
 */
export function* fitSectors(all: Evidence[], noise: number | undefined, filledIn: boolean): Steps<Fit[]> {
  const fits: Fit[] = [];
  for (const evidence of all) fits.push(yield* fitSector(evidence, noise));
  if (noise !== undefined) return fits;
  const standing = fits.filter((fit) => countOf(fit) >= Math.min(MODES_TO_STAND_ALONE, Math.max(...fits.map(countOf))));
  const [teacher] = standing
    .filter((fit) => fit.sides === 'both')
    .sort((a, b) => (filledIn ? b.noise[1] - a.noise[1] : 0));
  const onLinks = fits.filter((fit) => fit.sides === 'links');
  // The links' floor in either sector is at least the noise.
  const lowest = Math.min(...standing.map((fit) => fit.noise[1]));
  const settled: Fit[] = [];
  for (const fit of fits) {
    const level = teacher?.noise[1] ?? lowest;
    const doubtful = !standing.includes(fit) || (filledIn && fit.noise[1] < 0.3 * level);
    const learns = fit.sides === 'links' || (fit.sides === 'both' && doubtful);
    settled.push(learns && level !== fit.noise[1] ? yield* fitSector(fit, level) : fit);
  }
  const linkTrust = teacher ? 1 : oneSidedTrust(settled.filter((_, k) => onLinks.includes(fits[k])));
  const tiny = fits.every((fit) => countOf(fit) < MODES_TO_TELL);
  return settled.map((fit) => ({
    ...fit,
    trust: tiny ? 0 : fit.sides === 'both' ? fit.trust : fit.sides === 'links' ? linkTrust : oneSidedTrust([fit]),
  }));
}
