// The Dirac, Hodge and Wiener filters, where the sectors cannot go their own ways: with gaps, on a small complex, or
// with the harmonic part shrunk or error bars wanted.

import { pluralOf } from '../complex/dimensions.ts';
import { offsetsOf } from '../complex/spinor.ts';
import { EFFORT } from '../model/priors.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import { type Space, sectorsOf } from '../solvers/sector/space.ts';
import { type Steps, within } from '../steps.ts';
import { borrowing, type Scope } from '../wasm/scope.ts';
import { simulateErrors } from './error-bars.ts';
import { writeCompleted } from './gaps/completed.ts';
import { MaskedProblem } from './gaps/masked-problem.ts';
import { refitWithGaps } from './gaps/refit.ts';
import { filterWithGaps } from './gaps/unobserved.ts';
import type { Filtered, Job, SectorOutcome } from './job.ts';
import { noiseFindings, undeterminedFindings } from './measured/findings.ts';
import { widenAbsent } from './measured/inspection.ts';
import { estimateJob } from './measured/laws.ts';
import { dataOf, observedDimensions } from './measured/measurements.ts';
import { isAdaptive, settingsFor } from './settings.ts';
import { filterSectors } from './wiener/adaptive.ts';
import { measureHarmonics, shrinkHarmonicPart } from './wiener/harmonic.ts';
import type { Prepared } from './wiener/prepared.ts';
import { fitSpectra, levelsOf } from './wiener/spectra.ts';

/** Without `sectorFits`, nothing is fitted, and the sectors are projected here. */
function filterMasked(
  space: Space,
  numbers: SectorNumber[],
  job: Job,
  prepared: Partial<Prepared>,
): Steps<SectorOutcome[]> {
  const { arena, size } = space;
  return borrowing(arena, function* (scope) {
    const problem = new MaskedProblem(space, job, scope);
    const { settings, gaps } = job;
    // The answer at given parameters is the same with any offset.
    const learns = numbers.some((n) => isAdaptive(settings, n) || settingsFor(settings, n).mass === undefined);
    const offset =
      learns && settings.harmonic === 'keep' && gaps?.scattered ? yield* problem.takeHarmonicPart(scope) : 0;
    problem.harmonics = prepared.harmonics;
    if (prepared.harmonics && prepared.start) arena.copy(problem.whole, prepared.start, size);
    const sectorFits =
      prepared.sectorFits ?? (yield* within(fitSpectra(space, numbers, job, problem.whole, scope), 0, 0));
    const outcomes = yield* filterWithGaps(problem, sectorFits);
    if (offset) arena.kernels.combine(job.output, 1, job.output, 1, offset, 0, size);
    return outcomes;
  });
}

/** Leaves the result in the job's output. */
export function* filterPrepared(space: Space, job: Job, prepared: Prepared): Steps<SectorOutcome[]> {
  const { sectorFits, harmonics } = prepared;
  const numbers = sectorFits.map(({ sector }) => sector.number);
  if (job.gaps) return yield* filterMasked(space, numbers, job, prepared);
  const outcomes = yield* filterSectors(sectorFits, job);
  if (harmonics) yield* shrinkHarmonicPart(space, job, sectorFits, harmonics, [job.output, job.input]);
  return outcomes;
}

/** Filled values that are this many times the size of the observed ones come from the model, not from the data. */
const WILD = 2;

function wildGapWarnings(space: Space, job: Job): string[] {
  const { arena, complex } = space;
  const { gaps, output } = job;
  const offsets = offsetsOf(complex);
  return observedDimensions(space, job).flatMap((k) => {
    if (!gaps || k === 0) return [];
    const [begin, end] = offsets.slice(k);
    const count = arena.kernels.dot(gaps.mask, gaps.mask, begin, end);
    const observed = arena.kernels.dot(job.input, job.input, begin, end) / (end - begin - count);
    const size = Math.sqrt(arena.kernels.weightedSquares(output, gaps.mask, begin, end) / count / observed);
    return size > WILD && count >= 10
      ? [
          `The inferred ${pluralOf(k)} are ${size.toPrecision(2)} times the size of the observed ones, so do not trust them. The method auto suits gaps better.`,
        ]
      : [];
  });
}

export function* filterSpectrally(space: Space, numbers: SectorNumber[], job: Job, scope: Scope): Steps<Filtered> {
  const { settings, gaps } = job;
  const fitted = numbers.some((number) => isAdaptive(settings, number));
  if (!fitted && !settings.errorBars) return { outcomes: yield* filterMasked(space, numbers, job, {}) };

  const plain = { ...job, settings: { ...settings, errorBars: undefined } };
  const estimate = gaps?.scattered
    ? yield* within(estimateJob(space, plain, scope, dataOf(space, job, scope), EFFORT.roughCells), 0, 0.2)
    : undefined;
  const start = estimate ? scope.reals(space.size) : job.input;
  if (estimate) writeCompleted(space, job, estimate.mean, estimate.noise, start);
  let sectorFits = yield* within(fitSpectra(space, numbers, job, start, scope), 0.2, 0.3);
  let harmonics =
    estimate || settings.harmonic === 'shrink' ? yield* measureHarmonics(space, job, sectorFits, start) : undefined;
  if (estimate && harmonics && fitted)
    ({ sectorFits, harmonics } = yield* within(
      refitWithGaps(space, job, { sectorFits, harmonics, start }, estimate.noise, scope),
      0.3,
      0.5,
    ));
  if (settings.harmonic !== 'shrink') harmonics = undefined;
  const filtering =
    gaps && !fitted
      ? filterMasked(space, numbers, job, {})
      : filterPrepared(space, job, { sectorFits, harmonics, start });
  const outcomes = yield* within(filtering, 0.5, settings.errorBars ? 0.6 : 1);
  const warnings = estimate ? [...undeterminedFindings(space, estimate).warnings, ...wildGapWarnings(space, job)] : [];
  if (!settings.errorBars) return { outcomes, findings: { warnings } };

  // The bars need a model of every sector, whatever filtered it.
  const all = sectorsOf(space.complex);
  const free = { tau: 'auto', mass: undefined, initialMass: undefined } as const;
  const modelled = all.every((number) => numbers.includes(number) && isAdaptive(settings, number))
    ? sectorFits
    : yield* within(
        fitSpectra(space, all, { ...job, settings: { ...settings, perSector: [free] } }, start, scope),
        0.6,
        0.7,
      );
  const measured = harmonics ?? (yield* measureHarmonics(space, job, modelled, start));
  const deviation = yield* within(simulateErrors(space, job, modelled, measured, start, scope), 0.7, 1);
  widenAbsent(space, job, deviation);
  const noise = fitted ? {} : noiseFindings(space, job, job.noise.even ?? levelsOf(space, modelled));
  return { outcomes, findings: { warnings, ...noise }, deviation };
}

/** One sector of a fully observed signal, with no help from the other. */
export function filterFittedAlone(space: Space, number: SectorNumber, job: Job): Steps<SectorOutcome> {
  return borrowing(space.arena, function* (scope) {
    const sectorFits = yield* within(fitSpectra(space, [number], job, job.input, scope), 0, 0.6);
    return (yield* within(filterSectors(sectorFits, job), 0.6, 1))[0];
  });
}
