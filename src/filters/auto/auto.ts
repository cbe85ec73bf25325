// The methods for measured data: `laws`, and `auto`, which weighs the laws against the spectral filters.
import { offsetsOf } from '../../complex/spinor.ts';
import { mixRivals, type Rival } from '../../model/estimate.ts';
import { typicalOf } from '../../model/simplicial.ts';
import { project } from '../../solvers/sector/projection.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { distanceFromTruth } from '../dirac/dirac.ts';
import { simulateErrors } from '../error-bars.ts';
import { withoutValues, writeCompleted } from '../gaps/completed.ts';
import { type Filtered, type Job, outcomeOf, type SectorOutcome } from '../job.ts';
import {
  assumptionsOf,
  byDimension,
  noiseFindings,
  noiseWarnings,
  undeterminedFindings,
} from '../measured/findings.ts';
import { fitTestOf } from '../measured/fit-test.ts';
import { guarantee } from '../measured/guarantee.ts';
import { inspectOutput, spreadOf, widenAbsent } from '../measured/inspection.ts';
import { type LawEstimate, splitOutliers } from '../measured/laws.ts';
import { dataOf, observedDimensions } from '../measured/measurements.ts';
import { parametersOf } from '../wiener/adaptive.ts';
import { levelsOf, type SectorFit } from '../wiener/spectra.ts';
import { type Bands, filterByBands } from './bands.ts';
import { type Weighing, weighMethods } from './rivals.ts';

const IN_PARTS =
  'The whole model does not fit in memory, so each value was estimated from the part of the complex round it. Values beside hubs and in wide gaps are less exact.';

/** Whichever method ran, a sector reports the best Dirac filter, which a program may pass on to a batch. */
function* describeSector(job: Job, one: SectorFit, noise: number, ran?: SectorOutcome): Steps<SectorOutcome> {
  const { sector } = one;
  const { tau, mass = 0 } = parametersOf(one, job, Boolean(job.gaps));
  const best = { sector: sector.number, tau, mass, masses: [mass] };
  const { result, warnings } = ran ?? outcomeOf({ ...best, solver: 'direct', residual: 0, noise }, []);
  if (job.truth) {
    result.errors = yield* borrowing(sector.arena, (work) =>
      distanceFromTruth(sector, job, [
        function* (out) {
          sector.add(out, yield* project(sector, job.output, job.settings.tolerance, false, work));
        },
      ]),
    );
  }
  return { result: { ...result, ...best, sector: result.sector }, warnings };
}

/** Keeps only a share of the change to one dimension's readings. The error bars then span what the methods made of them. */
function restoreReadings(space: Space, job: Job, k: number, share: number | undefined, variance: Address): void {
  const { arena, complex, size } = space;
  const [begin, end] = offsetsOf(complex).slice(k);
  borrow(arena, (work) => {
    const restored = work.reals(size);
    writeCompleted(space, job, job.output, [], restored);
    const [sums, from, to] = [variance, restored, job.output].map((spinor) => past(spinor, 8 * begin));
    if (share) arena.kernels.combine(from, 1 - share, from, share, to, 0, end - begin);
    fitKernels(arena).addSquaredDifferences(sums, 1, from, to, end - begin);
    arena.copy(to, from, end - begin);
    // With a prior that is flat in the noise's deviation, up to the readings' own spread, that is its mean square.
    const unknown = share === undefined ? spreadOf(space, job.output, k) ** 2 / 3 : 0;
    fitKernels(arena).raiseEntries(sums, work.filled(end - begin, unknown), end - begin);
  });
}

/** Writes the methods' weighted mean to the job's output. Returns its variance, and the outcomes of a spectral filter that led. */
function* mixMethods(
  space: Space,
  job: Job,
  { weighed, estimate, bands }: Weighing,
  scope: Scope,
): Steps<{ variance: Address; ran: SectorOutcome[] }> {
  const { arena, size } = space;
  const rivals: Rival[] = [];
  let ran: SectorOutcome[] = [];
  for (const { method, weight } of weighed) {
    if (method === 'laws') {
      rivals.push({ ...(estimate as LawEstimate), weight });
      continue;
    }
    const [mean, { job: own, prepared }] = [scope.reals(size), bands as Bands];
    const outcomes = yield* within(filterByBands(space, bands as Bands, method, mean), 0, 0);
    if (rivals.length === 0) ran = outcomes;
    const { sectorFits, harmonics, start } = prepared;
    const variance = job.settings.errorBars
      ? yield* within(simulateErrors(space, { ...own, output: mean }, sectorFits, harmonics, start, scope), 0, 0)
      : scope.zeros(size);
    arena.kernels.multiplyEntries(variance, variance, variance, 0, size);
    rivals.push({ mean, variance, weight });
  }
  const variance = scope.reals(size);
  mixRivals(arena, rivals, size, { mean: job.output, variance });
  return { variance, ran };
}

export function* filterMeasured(space: Space, job: Job, scope: Scope): Steps<Filtered> {
  const { arena, size, metric } = space;
  const { stated, errorBars } = job.settings;
  const [data, observed] = [dataOf(space, job, scope), observedDimensions(space, job)];
  const weighing = yield* within(weighMethods(space, job, data, scope), 0, 0.8);
  const { variance, ran } = yield* within(mixMethods(space, job, weighing, scope), 0.8, 1);
  const { weighed, estimate, bands, shares } = weighing;
  const method = observed.some((k) => shares[k] !== undefined) ? weighed[0].method : 'none';
  const byLaws = method === 'laws' || method === 'none';
  const listed =
    estimate && (weighed[0].outliers.length > 0 || stated?.keep) ? splitOutliers(space, job, estimate) : [];
  const outliers = data.map((_, k) => (listed[k] && shares[k] !== undefined ? listed[k] : { own: [], further: [] }));
  for (const k of observed) {
    const replaced = stated?.keep ? [] : outliers[k].own;
    const indices = replaced.map((at) => offsetsOf(space.complex)[k] + at);
    if (shares[k] !== 1) restoreReadings(space, withoutValues(space, job, indices, scope), k, shares[k], variance);
    // A stated balance is true, so holding to it does no harm, and a step back would break it.
    if (!job.noise.known[k] || estimate?.fits[0].hypothesis.balanced) continue;
    if (replaced.length > 0 || (!stated?.keep && outliers[k].further.length > 0)) continue;
    const freedom = weighed.reduce((sum, { weight, residuals }) => sum + weight * residuals[k].freedom, 0);
    guarantee(space, job, k, data[k], freedom, variance);
  }

  const found =
    estimate && byLaws ? estimate.noise : (job.noise.even ?? levelsOf(space, bands?.prepared.sectorFits ?? []));
  const levels = found.map((level, k) => level * Math.sqrt(shares[k] ?? Number(!observed.includes(k))));
  // What the laws take for noise, and was left in, is either noise on the readings or detail that no gap can be given.
  for (const k of observed.filter((one) => estimate && !job.noise.known[one])) {
    const [begin, end] = offsetsOf(space.complex).slice(k);
    const left = Math.max(0, (estimate?.noise[k] ?? 0) ** 2 - levels[k] ** 2);
    borrow(arena, (work) => arena.kernels.combine(variance, 1, variance, left, work.filled(end, 1), begin, end));
  }
  const laws = yield* inspectOutput(space, job, levels[1], byLaws);
  const typical = typicalOf(space, byLaws ? metric : 0);
  const given = stated?.relativeNoise === undefined ? job.noise.even : undefined;
  const noise = noiseFindings(space, job, given ?? levels.map((level, k) => level / typical[k]));
  const outcomes: SectorOutcome[] = [];
  for (const [k, one] of bands?.prepared.sectorFits.entries() ?? [])
    outcomes.push(yield* describeSector({ ...job, gaps: bands?.job.gaps }, one, noise.noise ?? 0, ran[k]));
  fitKernels(arena).takeRoots(variance, 0, 0, size);
  if (errorBars) widenAbsent(space, job, variance);
  const open = undeterminedFindings(space, estimate);
  const fitTest = estimate && fitTestOf(space, job, estimate);
  const converged = !byLaws || estimate?.converged;
  const findings: Filtered['findings'] = {
    method,
    ...noise,
    ...open,
    outliers: byDimension(space, (k) => outliers[k]?.own ?? []),
    ...(stated?.readings && { readingOutliers: byDimension(space, (k) => outliers[k]?.further ?? []) }),
    laws,
    assumptions: assumptionsOf(space, job, laws, estimate, byLaws),
    ...(fitTest && { fitTest }),
    converged,
    warnings: [
      ...(converged ? [] : ['The laws did not converge: their equations could not be solved as exactly as is needed.']),
      ...(byLaws && estimate?.inParts ? [IN_PARTS] : []),
      ...(estimate ? noiseWarnings(space, job, estimate, levels, method !== 'none') : []),
      ...open.warnings,
    ],
  };
  return { outcomes, deviation: errorBars && variance, findings };
}
