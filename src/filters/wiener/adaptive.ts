// The filters that are fitted to the data, `wiener` and `tau: 'auto'`, on a fully observed signal.
import type { SectorNumber } from '../../solvers/sector/boundaries.ts';
import { type Projected, project } from '../../solvers/sector/projection.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import type { Gaps, Space } from '../../solvers/sector/space.ts';
import { surveyOf } from '../../spectrum/survey.ts';
import { type Steps, within } from '../../steps.ts';
import type { Address } from '../../wasm/arena.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { distanceFromTruth, filterSector, projectionFailure } from '../dirac/dirac.ts';
import { dropOf, isEmpty, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import { isAdaptive } from '../options.ts';
import { type Chosen, chooseParameters } from './best-dirac.ts';
import { type Evidence, type Fit, fitSectors, type Sides } from './fit.ts';
import { bandsOf, openWiener } from './wiener.ts';

/** A sector with its part of a signal. An empty part, or one whose τ is given, has no fit. */
export interface Studied {
  sector: Sector;
  signal: Projected;
  fit?: Fit;
}

/** `absent` says, for each dimension, whether it is wholly unobserved. */
export function sidesOf(number: SectorNumber, absent: boolean[]): Sides {
  return absent[1] ? 'rows' : absent[number === 1 ? 0 : 2] ? 'links' : 'both';
}

/** Projects, surveys and fits. `noise` is in the job's units. */
export function* study(
  space: Space,
  numbers: SectorNumber[],
  job: Job,
  input: Address,
  gaps: Gaps | undefined,
  noise: number | undefined,
  scope: Scope,
): Steps<Studied[]> {
  const { settings } = job;
  const studied: Studied[] = [];
  const evidence = new Map<Studied, Evidence>();
  for (const [k, number] of numbers.entries()) {
    yield { stage: 'projecting', fraction: k / numbers.length, sector: number };
    const sector = yield* space.sector(number, settings.normalized);
    const one = { sector, signal: yield* project(sector, input, settings.tolerance, false, scope) };
    studied.push(one);
    if (!isAdaptive(settings, number) || isEmpty(one.signal.norm, job)) continue;
    yield { stage: 'fitting', fraction: (k + 0.3) / numbers.length, sector: number };
    evidence.set(one, {
      survey: yield* surveyOf(sector, one.signal, {
        bySeries: settings.solver === 'chebyshev' && settings.method === 'wiener',
        folding: true,
      }),
      sides: sidesOf(number, gaps?.absent ?? []),
    });
  }
  const fits = yield* fitSectors([...evidence.values()], noise, Boolean(gaps?.scattered));
  for (const [k, one] of [...evidence.keys()].entries()) one.fit = fits[k];
  return studied;
}

export function parametersOf({ sector, fit }: Studied, { settings }: Job, gaps: boolean): Chosen {
  const given = settings.perSector[sector.number - 1];
  if (fit) return chooseParameters(fit, given, settings, gaps);
  return given.tau === 'auto'
    ? { ...given, tau: 0, mass: given.mass ?? given.initialMass ?? 0 }
    : { ...given, tau: given.tau };
}

/** Adds what the fit found to a sector's outcome. */
export function withFit(
  { result, warnings }: SectorOutcome,
  { sector, fit }: Studied,
  { settings, scale }: Job,
): SectorOutcome {
  if (!isAdaptive(settings, sector.number)) return { result, warnings };
  const noise = settings.noise ?? scale * (fit?.noise[1] ?? 0);
  const notes: string[] = [];
  if (fit && settings.noise === undefined && fit.trust < 1) {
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
  if (fit && fit.noise[0] !== fit.noise[1]) {
    const [name, level] = [sector.number === 1 ? 'nodes' : 'triangles', (scale * fit.noise[0]).toPrecision(3)];
    notes.push(
      `The noise on ${name} (${level}) differs from that on links (${noise.toPrecision(3)}), which is the level reported.${settings.method === 'wiener' ? '' : ' The method wiener suits this better.'}`,
    );
  }
  return { result: { ...result, noise }, warnings: [...warnings, ...notes] };
}

export function wienerOutcome({ sector, fit }: Studied, job: Job, residual: number, failures: string[]): SectorOutcome {
  const bands = fit ? bandsOf(fit, sector, job.scale) : [];
  const mass = bands[0]?.center ?? 0;
  const solver = fit?.survey.resolution ? 'chebyshev' : 'dense';
  return outcomeOf({ sector: sector.number, mass, masses: [mass], tau: 0, solver, residual, bands }, failures);
}

function* filterByWiener(one: Studied, job: Job): Steps<SectorOutcome> {
  const { sector, signal, fit } = one;
  const wiener = fit && (yield* openWiener(sector, fit, false));
  yield { stage: 'filtering', fraction: 0.1 };
  const add = function* (out: Address, drop: number): Steps<void> {
    if (wiener) yield* wiener.addFiltered(out, signal, drop);
    else if (drop === 0) sector.add(out, signal);
  };
  yield* add(job.output, dropOf(job.settings));
  const outcome = wienerOutcome(one, job, wiener?.error ?? 0, projectionFailure(signal, job));
  if (job.truth) outcome.result.errors = yield* distanceFromTruth(sector, job, [(out) => add(out, 0)]);
  return outcome;
}

export function* filterAdaptively(space: Space, numbers: SectorNumber[], job: Job): Steps<SectorOutcome[]> {
  const { settings } = job;
  return yield* borrowing(space.arena, function* (scope) {
    const studied = yield* within(
      study(space, numbers, job, job.input, undefined, settings.noise && settings.noise / job.scale, scope),
      0,
      0.6,
    );
    const outcomes: SectorOutcome[] = [];
    for (const [k, one] of studied.entries()) {
      const work =
        settings.method === 'wiener'
          ? filterByWiener(one, job)
          : filterSector(one.sector, job, parametersOf(one, job, false), one.signal);
      const [from, to] = [k, k + 1].map((done) => 0.6 + (0.4 * done) / studied.length);
      outcomes.push(withFit(yield* within(work, from, to, one.sector.number), one, job));
    }
    return outcomes;
  });
}
