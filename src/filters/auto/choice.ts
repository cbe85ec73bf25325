// Picks the method that best predicts each observed value from all the others, by generalised cross-validation.
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Job } from '../job.ts';
import { observedDimensions } from '../laws/findings.ts';
import { type LawEstimate, predictionError } from '../laws/laws.ts';
import type { Residuals } from '../laws/posterior.ts';
import { parametersIn, spansSides } from '../wiener/fit.ts';
import type { Prepared } from '../wiener/prepared.ts';
import { levelsOf, rowDimension, type Studied } from '../wiener/study.ts';
import { wienerGain } from '../wiener/wiener.ts';
import { evenDiracGain } from './even-dirac.ts';
import { residualsOnModes, residualsWithGaps, withTheRest } from './residuals.ts';

/** The gain in log-likelihood by which a band must beat the laws, or beat no structure at all. */
const MARGIN = { laws: 1, none: 4 };
/** A filter that is this far behind for each value, with its gaps filled, cannot catch up without them. */
const HOPELESS = 0.15;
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

/** The filters' errors in predicting each dimension, and the log-likelihood that one gains over another. */
class Contest {
  readonly byLaws: number[];
  readonly parameters: number;
  readonly onModes: Residuals[];
  /** The Wiener filter's residuals, had the gaps been observed. */
  readonly completed: Residuals[];
  readonly dimensions: number[];
  private readonly spreads: number[];

  constructor(space: Space, job: Job, estimate: LawEstimate, { studied, harmonics }: Required<Prepared>) {
    this.byLaws = estimate.predictionErrors.map((error, k) => error * (job.noise.even?.[k] ?? 1) ** 2);
    this.parameters = studied.reduce((sum, { fit }) => sum + (fit ? parametersIn(fit) : 0), 0);
    this.onModes = residualsOnModes(studied, wienerGain);
    this.completed = withTheRest(space, this.onModes, harmonics);
    this.dimensions = observedDimensions(space, job).filter((k) => this.onModes[k].count > 0);
    this.spreads = estimate.spreads;
  }

  errorsOf(residuals: Residuals[], parameters = this.parameters): number[] {
    return residuals.map((one) => predictionError(one, parameters / this.dimensions.length));
  }

  /** The Wiener filter's lead. Errors under 10⁻¹⁰ of the signal's variance are all alike. */
  leadOver(others: number[], residuals: Residuals[]): number {
    const errors = this.errorsOf(residuals);
    return this.dimensions.reduce((sum, k) => {
      const least = 1e-10 * this.spreads[k] ** 2;
      return sum + 0.5 * residuals[k].count * Math.log((others[k] + least) / (errors[k] + least));
    }, 0);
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

/** Whether a spectral filter might still win, once it fills the gaps itself. */
export function isPromising(space: Space, job: Job, estimate: LawEstimate, prepared: Required<Prepared>): boolean {
  if (!showsBand(job, prepared)) return false;
  const contest = new Contest(space, job, estimate, prepared);
  return contest.leadOver(contest.byLaws, contest.completed) > -HOPELESS * contest.countOf(contest.completed);
}

export function* chooseMethod(
  space: Space,
  job: Job,
  estimate: LawEstimate,
  prepared: Required<Prepared>,
): Steps<'laws' | 'wiener' | 'dirac'> {
  if (!isPromising(space, job, estimate, prepared) && !(showsBand(job, prepared) && confinedNoise(space, prepared)))
    return 'laws';
  const { studied } = prepared;
  const contest = new Contest(space, job, estimate, prepared);
  const { byLaws, completed, onModes, parameters } = contest;
  const confined = confinedNoise(space, prepared);
  if (confined) {
    const k = rowDimension(confined.sector.number);
    // Only a far better prediction of the rows, whose noise is white, shows that there is no such noise.
    if (byLaws[k] < 0.5 * Math.exp(-6 / Math.sqrt(completed[k].count)) * contest.errorsOf(completed)[k]) return 'laws';
  } else {
    const residuals = job.gaps?.scattered ? yield* residualsWithGaps(space, job, prepared) : completed;
    const levels = levelsOf(studied);
    const exceeds = (slack: number): boolean =>
      contest.dimensions.some(
        (k) => levels[k] > BOLD.ratio * Math.hypot(estimate.noise[k], slack * estimate.unproven[k]),
      );
    const margin =
      (estimate.structured ? MARGIN.laws : MARGIN.none) +
      (exceeds(0) ? BOLD[job.gaps?.scattered ? 'withGaps' : 'complete'] : 0) +
      (exceeds(1) ? BOLD.each * contest.countOf(residuals) : 0);
    if (!(contest.leadOver(byLaws, residuals) > margin)) return 'laws';
  }
  if (job.gaps) return 'wiener';
  const own = 3 * studied.filter(({ fit }) => fit).length;
  const byDirac = residualsOnModes(studied, (fit) => evenDiracGain(fit, job.settings));
  // Bands were searched for, so each number that they have over the Dirac filter pays the Bayesian criterion's price.
  const price = (parameters - own) * (0.5 * Math.log(2 * onModes[1].count) - 1);
  return contest.leadOver(contest.errorsOf(byDirac, own), onModes) > price ? 'wiener' : 'dirac';
}
