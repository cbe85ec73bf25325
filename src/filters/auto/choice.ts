// Picks the method that best predicts each observed value from all the others, by generalised cross-validation.
import type { Space } from '../../solvers/sector/space.ts';
import { modeCount } from '../../spectrum/survey.ts';
import type { Steps } from '../../steps.ts';
import type { Job } from '../job.ts';
import { observedDimensions } from '../laws/findings.ts';
import type { LawEstimate } from '../laws/laws.ts';
import { UNPREDICTED } from '../laws/noise-level.ts';
import { predictionError, type Residuals } from '../laws/posterior.ts';
import type { Bump } from '../wiener/band-model.ts';
import { type Fit, parametersIn, spansSides } from '../wiener/fit.ts';
import type { Prepared } from '../wiener/prepared.ts';
import { levelsOf, rowDimension, type Studied } from '../wiener/study.ts';
import { rowScaleOf, wienerGain } from '../wiener/wiener.ts';
import { evenDiracGain } from './even-dirac.ts';
import { residualsOnModes, residualsWithGaps, withTheRest } from './residuals.ts';

/** The gain in log-likelihood by which a band must beat the laws, or beat no structure at all. */
const MARGIN = { laws: 1, none: 4 };
/** A filter that is this far behind for each value, with its gaps filled, cannot catch up without them. */
const HOPELESS = 0.15;
/** Noise levels whose logarithms differ by less are of one size. */
const ALIKE = 0.25;
/**
 * Predictions cannot tell noise from signal that neither model explains. So a band that finds `ratio` times the noise
 * that the laws prove must win by this much more; and by more for `each` value, if they do not even allow it.
 */
const BOLD = { ratio: 1.5, complete: 15, withGaps: 35, each: 0.05 };

/**
 * The paper's noise lies in one sector, so all the other modes of the links are exactly zero. The laws then predict each
 * link from its neighbours' noise, and remove none of it. Returns the sector, if that is the case.
 */
function confinedNoise({ complex }: Space, { studied, harmonics }: Required<Prepared>): Studied | undefined {
  const total = studied.reduce((sum, { signal }) => sum + signal.linkSquares, harmonics[1].squares);
  return studied.find(({ sector, signal, fit }) => {
    const k = rowDimension(sector.number);
    const outside = complex.linkCount - sector.span.ownCount + harmonics[k].count;
    return (
      fit?.sides === 'both' &&
      spansSides(fit, 0.3) &&
      outside > 0 &&
      total - signal.linkSquares < 1e-3 * outside * Math.min(fit.noise[1], fit.noise[0] / fit.ratio) ** 2
    );
  });
}

/** The Wiener filter's errors in predicting each dimension, and the log-likelihood that it gains over another method. */
class Contest {
  readonly parameters: number;
  readonly onModes: Residuals[];
  /** Its residuals, had the gaps been observed. */
  readonly completed: Residuals[];
  readonly dimensions: number[];

  constructor(space: Space, job: Job, { studied, harmonics }: Required<Prepared>) {
    this.parameters = studied.reduce((sum, { fit }) => sum + (fit ? parametersIn(fit) : 0), 0);
    this.onModes = residualsOnModes(studied, wienerGain);
    this.completed = withTheRest(space, this.onModes, harmonics);
    this.dimensions = observedDimensions(space, job).filter((k) => this.onModes[k].count > 0);
  }

  errorsOf(residuals: Residuals[], parameters = this.parameters): number[] {
    return residuals.map((one) => predictionError(one, parameters / this.dimensions.length));
  }

  /** Errors under `least` are all alike. */
  leadOver(others: number[], residuals: Residuals[], least = [0, 0, 0]): number {
    const errors = this.errorsOf(residuals);
    const gainIn = (k: number): number => Math.log((others[k] + least[k]) / (errors[k] + least[k]));
    return this.dimensions.reduce((sum, k) => sum + 0.5 * residuals[k].count * gainIn(k), 0);
  }

  leadOverLaws({ predictionErrors, spreads }: LawEstimate, residuals: Residuals[]): number {
    return this.leadOver(
      predictionErrors,
      residuals,
      spreads.map((spread) => 1e-10 * spread ** 2),
    );
  }

  countOf(residuals: Residuals[]): number {
    return this.dimensions.reduce((sum, k) => sum + residuals[k].count, 0);
  }
}

/** Whether the spectrum shows a band above noise that it can tell by itself. */
function showsBand({ noise }: Job, { studied }: Prepared): boolean {
  const fits = studied.flatMap(({ fit }) => fit ?? []);
  const sure = fits.every(({ trust, bounded }) => trust === 1 && !bounded);
  return sure && fits.some(({ model }) => model.bumps.length > 0) && !(noise.levels && !noise.even);
}

/** From this many modes, bands of one chirality cannot be a chance. */
const MODES_TO_BE_CLEAR = 100;

/** Whether a band lies on both sides alike, all but exactly. */
const isChiral = ({ angle, turn }: Bump): boolean => Math.abs(Math.cos(2 * angle)) < 0.05 && Math.abs(turn) < 0.06;

/** Whether the signal is plainly of the paper's kind: Dirac states, which the laws can only approximate. */
export function isClearBand(job: Job, prepared: Prepared): boolean {
  const banded = prepared.studied.flatMap(({ fit }) => (fit?.model.bumps.length ? fit : []));
  const clear = (fit: Fit): boolean =>
    modeCount(fit.survey.bins) >= MODES_TO_BE_CLEAR && isChiral(fit.model.bumps[0]) && spansSides(fit, 0.7);
  return showsBand(job, prepared) && banded.every(clear);
}

/**
 * The laws take what they miss of a narrow band for noise. A band that spans both sides of a large sector shows the true
 * level, so this returns, for each dimension, that level if it is under `share` of the laws'.
 */
export function lowerLevels(
  job: Job,
  { noise }: LawEstimate,
  { studied }: Prepared,
  share: number,
): (number | undefined)[] {
  const sure = studied.filter(
    ({ fit }) => fit && modeCount(fit.survey.bins) >= MODES_TO_BE_CLEAR && spansSides(fit, 0.9),
  );
  return levelsOf(sure).map((level, k) =>
    level > 0 && level < share * noise[k] && !job.noise.levels ? level : undefined,
  );
}

/** Whether a spectral filter might win, once it has a finer fit or fills the gaps itself. */
export function isPromising(space: Space, job: Job, estimate: LawEstimate, prepared: Required<Prepared>): boolean {
  if (!showsBand(job, prepared)) return false;
  const contest = new Contest(space, job, prepared);
  return contest.leadOverLaws(estimate, contest.completed) > -HOPELESS * contest.countOf(contest.completed);
}

export function* bandsBeatLaws(
  space: Space,
  job: Job,
  estimate: LawEstimate,
  prepared: Required<Prepared>,
): Steps<boolean> {
  if (!showsBand(job, prepared)) return false;
  const contest = new Contest(space, job, prepared);
  const { completed } = contest;
  const confined = confinedNoise(space, prepared);
  if (confined) {
    // Only a far better prediction of the rows, whose noise is white, shows that there is no such noise.
    const k = rowDimension(confined.sector.number);
    return (
      estimate.predictionErrors[k] > 0.5 * Math.exp(-6 / Math.sqrt(completed[k].count)) * contest.errorsOf(completed)[k]
    );
  }
  if (!isPromising(space, job, estimate, prepared)) return false;
  const levels = levelsOf(prepared.studied);
  const exceeds = (slack: number): boolean =>
    contest.dimensions.some(
      (k) => levels[k] > BOLD.ratio * Math.hypot(estimate.noise[k], slack * estimate.unproven[k]),
    );
  // Filling gaps is dear, and no filter predicts better for having them.
  if (exceeds(1) && contest.leadOverLaws(estimate, completed) < 0) return false;
  const residuals = job.gaps?.scattered ? yield* residualsWithGaps(space, job, prepared) : completed;
  // Only noise of one size on all dimensions shows that what cannot be predicted, or breaks a law unevenly, is noise.
  const errors = contest.errorsOf(residuals, 0);
  const tied = prepared.studied.every(
    ({ fit }) => !fit || (fit.sides === 'both' && Math.abs(Math.log(rowScaleOf(fit))) < ALIKE),
  );
  const unpredicted = contest.dimensions.some((k) => errors[k] > UNPREDICTED * estimate.spreads[k] ** 2);
  if (!tied && (unpredicted || estimate.unevenLinks)) return false;
  const margin =
    (estimate.structured ? MARGIN.laws : MARGIN.none) +
    (exceeds(0) ? BOLD[job.gaps?.scattered ? 'withGaps' : 'complete'] : 0) +
    (exceeds(1) ? BOLD.each * contest.countOf(residuals) : 0);
  return contest.leadOverLaws(estimate, residuals) > margin;
}

export function chooseSpectral(space: Space, job: Job, prepared: Required<Prepared>): 'wiener' | 'dirac' {
  if (job.gaps) return 'wiener';
  const contest = new Contest(space, job, prepared);
  const { onModes, parameters } = contest;
  const own = 3 * prepared.studied.filter(({ fit }) => fit).length;
  const byDirac = residualsOnModes(prepared.studied, (fit) => evenDiracGain(fit, job.settings));
  // Bands were searched for, so each number that they have over the Dirac filter pays the Bayesian criterion's price.
  const price = (parameters - own) * (0.5 * Math.log(2 * onModes[1].count) - 1);
  return contest.leadOver(contest.errorsOf(byDirac, own), onModes) > price ? 'wiener' : 'dirac';
}
