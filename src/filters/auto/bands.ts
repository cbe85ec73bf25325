// The spectral filters as rivals of the laws.

import { EFFORT, PRIORS } from '../../model/priors.ts';
import { linkDimension, rowDimension } from '../../solvers/sector/boundaries.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import type { Scope } from '../../wasm/scope.ts';
import { writeCompleted } from '../gaps/completed.ts';
import { refitWithGaps } from '../gaps/refit.ts';
import type { Job, SectorOutcome } from '../job.ts';
import type { LawEstimate } from '../measured/laws.ts';
import { observedDimensions } from '../measured/measurements.ts';
import { filterPrepared } from '../spectral.ts';
import { type Fit, parametersIn } from '../wiener/fit.ts';
import { measureHarmonics, shrinkHarmonicPart } from '../wiener/harmonic.ts';
import type { Prepared } from '../wiener/prepared.ts';
import { fitSpectra, type SectorFit } from '../wiener/spectra.ts';
import { wienerGain } from '../wiener/wiener.ts';
import { gcvSumsOnModes, gcvSumsWithGaps, withTheRest } from './cross-validation.ts';
import { evenDiracGain, filterEvenly } from './even-dirac.ts';
import { type Prediction, priceOf } from './score.ts';

export interface Bands {
  job: Job;
  prepared: Required<Prepared>;
  /** The sector that holds all of the links' noise, if one does. */
  confined?: SectorFit;
  /** The dimensions on which it can be held against the laws. */
  dimensions: number[];
  /** None if it shows no band, or is hopeless. */
  predictions: (Prediction & { method: 'wiener' | 'dirac' })[];
}

function* prepare(space: Space, job: Job, start: Address, scope: Scope, rough = false): Steps<Required<Prepared>> {
  const sectorFits = yield* fitSpectra(space, sectorsOf(space.complex), job, start, scope, rough);
  return { sectorFits, start, harmonics: yield* measureHarmonics(space, job, sectorFits, start) };
}

/** Whether the spectrum shows a band above noise that it can tell by itself. */
function showsBand({ sectorFits }: Prepared): boolean {
  const fits = sectorFits.flatMap(({ fit }) => fit ?? []);
  return (
    fits.every(({ trust, bounded }) => trust === 1 && !bounded) && fits.some(({ model }) => model.bumps.length > 0)
  );
}

/**
 * The paper's noise lies in one sector, so all other modes of the links are exactly zero. Any method then predicts a link from
 * its neighbours' noise, and only the sector's other dimension can tell the methods apart.
 */
function confinedSector({ complex }: Space, { sectorFits, harmonics }: Required<Prepared>): SectorFit | undefined {
  return sectorFits.find(({ sector, signal, fit }) => {
    const k = linkDimension(sector.number);
    const total = sectorFits.reduce(
      (sum, { sector: { number }, signal: own }) =>
        sum + (linkDimension(number) === k ? own.linkSquares : rowDimension(number) === k ? own.rowSquares : 0),
      harmonics[k].squares,
    );
    const outside = complex.counts[k] - sector.span.ownCount + harmonics[rowDimension(sector.number)].count;
    return (
      fit?.sides === 'both' && outside > 0 && total - signal.linkSquares < PRIORS.confined * outside * fit.noise[1] ** 2
    );
  });
}

/** Whether the signal is plainly of the paper's kind: bands in noise that lies in their sector, with one chirality or one noise level. */
export function isDiracState({ confined, predictions }: Bands): boolean {
  const fit = predictions.length > 0 && confined?.fit;
  return Boolean(fit && (fit.model.bumps[0]?.pure || fit.noise[0] === fit.noise[1]));
}

/** The filters' predictions, had the gaps been observed. */
function bandsOf(space: Space, job: Job, prepared: Required<Prepared>): Bands {
  const { sectorFits, harmonics } = prepared;
  const confined = confinedSector(space, prepared);
  const fits = sectorFits.flatMap(({ fit }) => fit ?? []);
  const wiener = {
    method: 'wiener' as const,
    gain: wienerGain,
    count: fits.reduce((sum, fit) => sum + parametersIn(fit), 0),
  };
  const dirac = {
    method: 'dirac' as const,
    gain: (fit: Fit) => evenDiracGain(fit, job.settings),
    count: 3 * fits.length,
  };
  const odds = PRIORS.confinedOdds * (confined?.sector.span.ownCount ?? 0);
  const predictions = (showsBand(prepared) ? [wiener, dirac].slice(0, job.gaps ? 1 : 2) : []).map(
    ({ method, gain, count }) => ({
      method,
      residuals: withTheRest(space, gcvSumsOnModes(space, sectorFits, gain), harmonics),
      outliers: [],
      price: priceOf(count, space.size - (job.gaps?.count ?? 0)) - odds,
    }),
  );
  const dimensions = confined ? [rowDimension(confined.sector.number)] : observedDimensions(space, job);
  return { job, prepared, confined, dimensions, predictions };
}

/** A first fit to `start`, which is the input with any gaps filled. With one dimension observed the laws mostly win, so it is rough. */
export function* lookAtBands(space: Space, job: Job, start: Address, scope: Scope): Steps<Bands> {
  return bandsOf(space, job, yield* prepare(space, job, start, scope, observedDimensions(space, job).length === 1));
}

/**
 * Fits the bands in full, with the gaps filled by the laws, if a `first` look leaves hope. `lead` says by how much a prediction
 * may beat the laws for each reading.
 */
export function* fitBands(
  space: Space,
  job: Job,
  { estimate, first }: { estimate: LawEstimate; first?: Bands },
  lead: (prediction: Prediction, dimensions: number[]) => number,
  scope: Scope,
): Steps<Bands> {
  const start = first ? job.input : scope.reals(space.size);
  if (!first) writeCompleted(space, job, estimate.mean, estimate.noise, start);
  const sift = (bands: Bands): Bands =>
    bands.predictions.some((one) => lead(one, bands.dimensions) > -EFFORT.hopelessEach)
      ? bands
      : { ...bands, predictions: [] };
  let bands = sift(first ?? (yield* within(lookAtBands(space, job, start, scope), 0, 0.2)));
  if (observedDimensions(space, job).length === 1 && bands.predictions.length > 0)
    bands = sift(bandsOf(space, job, yield* within(prepare(space, job, start, scope), 0.2, 0.4)));
  if (first || bands.predictions.length === 0) return bands;
  bands = sift(
    bandsOf(space, job, yield* within(refitWithGaps(space, job, bands.prepared, estimate.noise, scope), 0.4, 1)),
  );
  for (const prediction of bands.predictions) prediction.residuals = yield* gcvSumsWithGaps(space, job, bands.prepared);
  return bands;
}

/** Writes one filter's result to `output`. */
export function* filterByBands(
  space: Space,
  { job, prepared }: Bands,
  method: 'wiener' | 'dirac',
  output: Address,
): Steps<SectorOutcome[]> {
  const { sectorFits, harmonics } = prepared;
  const own = { ...job, output, truth: 0 as const, settings: { ...job.settings, method } };
  space.arena.copy(output, job.input, space.size);
  if (method === 'wiener') return yield* filterPrepared(space, own, prepared);
  const outcomes = yield* filterEvenly(space, own, sectorFits);
  yield* shrinkHarmonicPart(space, own, sectorFits, harmonics, [output, job.input]);
  return outcomes;
}
