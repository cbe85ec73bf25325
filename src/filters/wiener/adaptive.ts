// The filters that are fitted to the data, `wiener` and `tau: 'auto'`, on a fully observed signal.

import { pluralOf } from '../../complex/dimensions.ts';
import { linkDimension, rowDimension } from '../../solvers/sector/boundaries.ts';
import { type Steps, within } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { distanceFromTruth, filterSector, projectionFailure } from '../dirac/dirac.ts';
import { inputShareOf, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import { isAdaptive, settingsFor } from '../settings.ts';
import { type Chosen, chooseParameters } from './best-dirac.ts';
import type { SectorFit } from './spectra.ts';
import { bandsOf, openWiener, rowScaleOf } from './wiener.ts';

export function parametersOf({ sector, fit }: SectorFit, { settings }: Job, gaps: boolean): Chosen {
  const given = settingsFor(settings, sector.number);
  if (fit) return chooseParameters(fit, given, settings, gaps);
  return given.tau === 'auto'
    ? { ...given, tau: 0, mass: given.mass ?? given.initialMass ?? 0 }
    : { ...given, tau: given.tau };
}

/** Adds what the fit found to a sector's outcome. */
export function withFit(
  { result, warnings }: SectorOutcome,
  { sector, fit }: SectorFit,
  { settings, scale, noise: { even } }: Job,
): SectorOutcome {
  if (!isAdaptive(settings, sector.number)) return { result, warnings };
  const noise = scale * (even?.[linkDimension(sector.number)] ?? fit?.noise[1] ?? 0);
  const notes: string[] = [];
  if (fit && !even && fit.trust < 1) {
    const cause =
      fit.sides === 'both'
        ? 'the complex is too small'
        : 'with one dimension observed, a broad signal and noise look alike';
    const action = fit.trust > 0 ? 'Only a small share of that noise was filtered out' : 'Next to nothing was filtered';
    notes.push(
      `The noise estimate is weak, and may be far too high: ${cause}. ${action}; give the option noise if you know it.`,
    );
  } else if (fit?.model.bumps.length === 0 && fit.trust > 0) {
    notes.push(
      `Sector ${sector.number} shows nothing above the noise, so nearly all of its part was removed. If it is signal, lower the option noise.`,
    );
  }
  if (fit && !even && fit.ratio === 1 && rowScaleOf(fit) !== 1) {
    const [name, level] = [pluralOf(rowDimension(sector.number)), (scale * fit.noise[0]).toPrecision(3)];
    notes.push(
      `The noise on ${name} (${level}) differs from that on ${pluralOf(linkDimension(sector.number))} (${noise.toPrecision(3)}), which is the level reported.${settings.method === 'wiener' ? '' : ' The method wiener suits this better.'}`,
    );
  }
  return { result: { ...result, noise }, warnings: [...warnings, ...notes] };
}

/** A gain that is applied with a larger error is not the one that was fitted. */
const WORST_GAIN = 0.2;

export function wienerOutcome(
  { sector, fit }: SectorFit,
  job: Job,
  residual: number,
  failures: string[],
): SectorOutcome {
  const bands = fit ? bandsOf(fit, sector, job.scale) : [];
  const mass = bands[0]?.center ?? 0;
  const cut =
    residual <= WORST_GAIN ? [] : [`the series of the Wiener filter's gain is off by ${residual.toPrecision(2)}`];
  const solver = fit?.histogram.resolution ? 'chebyshev' : 'dense';
  return outcomeOf({ sector: sector.number, mass, masses: [mass], tau: 0, solver, residual, bands }, [
    ...failures,
    ...cut,
  ]);
}

function* filterByWiener(one: SectorFit, job: Job): Steps<SectorOutcome> {
  const { sector, signal, fit } = one;
  const wiener = fit && (yield* openWiener(sector, fit, false));
  yield { stage: 'filtering', fraction: 0.1 };
  const add = function* (out: Address, inputShare: number): Steps<void> {
    if (wiener) yield* wiener.addFiltered(out, signal, inputShare);
    else if (inputShare === 0) sector.add(out, signal);
  };
  yield* add(job.output, inputShareOf(job.settings));
  const outcome = wienerOutcome(one, job, wiener?.error ?? 0, projectionFailure(signal, job));
  if (job.truth) outcome.result.errors = yield* distanceFromTruth(sector, job, [(out) => add(out, 0)]);
  return outcome;
}

export function* filterSectors(sectorFits: SectorFit[], job: Job): Steps<SectorOutcome[]> {
  const outcomes: SectorOutcome[] = [];
  for (const [k, one] of sectorFits.entries()) {
    const work =
      job.settings.method === 'wiener'
        ? filterByWiener(one, job)
        : filterSector(one.sector, job, parametersOf(one, job, false), one.signal);
    const outcome = yield* within(work, k / sectorFits.length, (k + 1) / sectorFits.length, one.sector.number);
    outcomes.push(withFit(outcome, one, job));
  }
  return outcomes;
}
