// The noise level and the bands of each sector, from its histogram and with what the other sector can tell.
import { type Bin, coarsen, type Histogram, modeCount } from '../../spectrum/histogram.ts';
import type { Steps } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';
import { type BandModel, covariance, type Found, type Freedom, LEAST_LOG_NOISE } from './band-model.ts';
import { searchBands, typical } from './band-search.ts';

/** Which of a sector's two sides hold observed values. */
export type Sides = 'both' | 'rows' | 'links';

export interface SectorData {
  arena: Arena;
  histogram: Histogram;
  sides: Sides;
  /** The size of the rows' unit in the links'. Noise is first taken to be of that ratio. */
  ratio: number;
  /** Whether that ratio is still to be found. */
  anyUnits: boolean;
  /** The most noise that the rows and the links can hold, where a law bounds it. */
  caps: Levels;
  /** The caller's levels. */
  given?: Levels;
}

/** Standard deviations on the rows and on the links. With one side observed, both are that side's. */
export type Levels = [number, number];

export interface Fit extends SectorData {
  /** It describes the coefficients divided by `units`. With one side observed, that side takes the rows' place. */
  model: BandModel;
  units: [number, number];
  noise: Levels;
  /** The share of that noise's variance to filter out: below 1 where the estimate is weak. */
  trust: number;
  /** Minus the log-likelihood in the signal's units, and the Bayesian information criterion's price for the model. */
  cost: number;
  /** Whether that trust rests on a law's bound alone, and not on the spectrum. */
  bounded?: boolean;
}

/** With fewer modes, a sector takes the noise level of a larger one. */
const MODES_TO_STAND_ALONE = 30;
/** With fewer, no noise level can be told. */
const MODES_TO_TELL = 6;
/** Filtering out this share of the spectrum's floor does no harm if even a twelfth of the floor is noise. */
const WEAK_TRUST = 0.15;

const countOf = ({ histogram }: SectorData): number => modeCount(histogram.bins);
const totalOf = (bins: Bin[], key: 'rows' | 'links'): number => bins.reduce((sum, bin) => sum + bin[key], 0);

/** Whether the two sides correlate, somewhere in the spectrum, by more than this. */
export const spansSides = ({ model, histogram }: Fit, correlation: number): boolean =>
  histogram.bins.some(({ sigma, count }) => {
    const [aa, ab, bb] = covariance(model, sigma);
    return count > 0.1 && ab * ab > correlation ** 2 * aa * bb;
  });

/** How many numbers were fitted. */
export const parametersIn = ({ model, sides }: Fit): number =>
  model.bumps.reduce((sum, { pure }) => sum + (pure || sides !== 'both' ? 3 : 5), 1);

/** Whether one side holds nothing but rounding. */
const isLopsided = (totals: number[]): boolean => Math.min(...totals) <= 1e-24 * Math.max(...totals);

/** The bins in the model's terms. A side that is not observed is given exactly the energy that is expected of it. */
export function modelBins(
  { histogram, sides }: Pick<SectorData, 'histogram' | 'sides'>,
  [a, b]: [number, number],
): Bin[] {
  return coarsen(histogram.bins, 0.3).map(({ sigma, count, rows, cross, links }) =>
    sides === 'both'
      ? { sigma, count, rows: rows / a ** 2, cross: cross / (a * b), links: links / b ** 2 }
      : { sigma, count, rows: (sides === 'rows' ? rows : links) / a ** 2, cross: 0, links: count },
  );
}

function* fitSector(data: SectorData, noise: Levels | undefined): Steps<Fit> {
  const { histogram, sides, ratio } = data;
  const modes = countOf(data);
  const both = sides === 'both';
  const totals = [totalOf(histogram.bins, 'rows'), totalOf(histogram.bins, 'links')];
  const unit = Math.sqrt((totals[0] / ratio ** 2 + totals[1]) / (both ? 2 * modes : modes));
  const even: Levels = [ratio * unit, unit];
  const limits = {
    turning: both,
    narrowest: Math.max(1e-4 * histogram.top, 0.7 * histogram.resolution),
    top: histogram.top,
  };
  const fitOf = ({ model, misfit }: Found, units: Levels, levels = 1): Fit => {
    const cost =
      misfit + modes * Math.log(units[0] * units[1]) + 0.5 * Math.log(2 * modes) * (levels + 5 * model.bumps.length);
    const level = (side: number): number => units[side] * Math.exp(model.logNoise[side] / 2);
    const exact = noise?.every((one) => one === 0);
    return {
      ...data,
      model,
      units,
      cost,
      noise: exact ? [0, 0] : [level(0), level(both ? 1 : 0)],
      trust: exact ? 0 : 1,
    };
  };
  const search = (units: Levels, free: Freedom, logNoise: [number, number]): Steps<Found> =>
    borrowing(data.arena, (work) => searchBands(modelBins(data, units), free, logNoise, work));
  const known = (side: number): number =>
    noise ? Math.min(100, Math.max(LEAST_LOG_NOISE, 2 * Math.log(noise[side] / even[side]))) : 0;
  const freedom: Freedom = { ...limits, noise: noise ? 'Fixed' : both ? 'Tied' : 'Rows' };
  const tied = fitOf(yield* search(even, freedom, [known(0), both ? known(1) : 0]), even);

  // Values in different units have noise of different sizes. Only a band that spans both sides can prove that: without
  // one, a broad signal on one side looks the same.
  const imbalance =
    typical(histogram.bins, (bin) => bin.rows) / typical(histogram.bins, (bin) => ratio ** 2 * bin.links);
  const uneven = Math.abs(Math.log(imbalance)) > Math.min(0.4, 8 / Math.sqrt(modes)) && !isLopsided(totals);
  if (!both || noise !== undefined || !uneven || modes < MODES_TO_STAND_ALONE) return tied;
  const units: [number, number] = [Math.sqrt(totals[0] / modes), Math.sqrt(totals[1] / modes)];
  const split = fitOf(yield* search(units, { ...limits, noise: 'Split' }, [0, 0]), units, 2);
  return spansSides(split, 0.5) && split.cost < tied.cost ? split : tied;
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

/** The log-likelihood by which the data must speak against noise of one size in round units. */
const AGAINST_ROUND_UNITS = 4;

/**
 * Sides in unknown units are weighed so that their spectra have the same floor. That costs accuracy where the units do agree, so
 * the nearest power of ten is taken instead, unless it fits worse.
 */
function* fitInAnyUnits(data: SectorData): Steps<Fit> {
  const totals = [totalOf(data.histogram.bins, 'rows'), totalOf(data.histogram.bins, 'links')];
  const floors = (['rows', 'links'] as const).map(
    (side, k) => typical(data.histogram.bins, (bin) => bin[side]) + (1e-9 * totals[k]) / countOf(data),
  );
  const ratio = isLopsided(totals) ? 1 : Math.sqrt(floors[0] / floors[1]);
  const round = 10 ** Math.round(Math.log10(ratio));
  const rounded = yield* fitSector({ ...data, ratio: round }, undefined);
  if (Math.abs(Math.log(ratio / round)) < 3 / Math.sqrt(countOf(data))) return rounded;
  const weighed = yield* fitSector({ ...data, ratio }, undefined);
  return weighed.cost + AGAINST_ROUND_UNITS < rounded.cost ? weighed : rounded;
}

function* fitUnderCaps(data: SectorData): Steps<Fit> {
  const fit = yield* data.anyUnits ? fitInAnyUnits(data) : fitSector(data, data.given);
  const capped = fit.noise.map((level, side) => Math.min(level, data.caps[side])) as Levels;
  // Two sides tell the level more surely than a bound does, whose residuals share the noise of hubs.
  const slack = data.sides === 'both' ? 1.5 : 1;
  const above = !data.given && capped.some((level, side) => slack * level < fit.noise[side]);
  return above ? yield* fitSector(fit, capped) : fit;
}

/** Whether the links' level is the one that a law's bound shows, and leaves room for a signal. */
function meetsBound(fits: Fit[]): boolean {
  const total = (of: (fit: Fit) => number): number => fits.reduce((sum, fit) => sum + of(fit), 0);
  const power = total(({ histogram }) => totalOf(histogram.bins, 'links')) / total(countOf);
  return fits.every(({ noise, caps }) => noise[1] >= 0.7 * caps[1] && caps[1] ** 2 < 0.75 * power);
}

/**
 * One fit for each sector's data. With `filledIn` values, what they get wrong spreads over both sectors, so a sector
 * that seems all but free of noise takes the other's level.
 */
export function* fitSectors(all: SectorData[], filledIn: boolean): Steps<Fit[]> {
  const fits: Fit[] = [];
  for (const data of all) fits.push(yield* fitUnderCaps(data));
  if (all.some(({ given }) => given)) return fits;
  const standing = fits.filter((fit) => countOf(fit) >= Math.min(MODES_TO_STAND_ALONE, Math.max(...fits.map(countOf))));
  const [reference] = standing
    .filter((fit) => fit.sides === 'both')
    .sort((a, b) => (filledIn ? b.noise[1] - a.noise[1] : 0));
  // The links' floor in either sector is at least the noise.
  const lowest = Math.min(...standing.map((fit) => fit.noise[1]));
  const settled: Fit[] = [];
  for (const fit of fits) {
    const level = reference?.noise[1] ?? lowest;
    const doubtful = !standing.includes(fit) || (filledIn && fit.noise[1] < 0.3 * level);
    const learns = fit.sides === 'links' || (fit.sides === 'both' && doubtful);
    settled.push(learns && level !== fit.noise[1] ? yield* fitSector(fit, [fit.ratio * level, level]) : fit);
  }
  const onLinks = settled.filter((fit) => fit.sides === 'links');
  const byFloor = reference ? 1 : oneSidedTrust(onLinks);
  const bounded = byFloor < 1 && meetsBound(onLinks);
  const tiny = fits.every((fit) => countOf(fit) < MODES_TO_TELL);
  return settled.map((fit) => {
    if (tiny || fit.sides === 'both') return { ...fit, trust: tiny ? 0 : fit.trust };
    return fit.sides === 'links'
      ? { ...fit, trust: bounded ? 1 : byFloor, bounded }
      : { ...fit, trust: oneSidedTrust([fit]) };
  });
}
