// Error bars for the spectral filters. Signals are drawn from the fitted model, spoiled as the input is, and given to the
// Wiener filter: its errors are the posterior's spread. Another filter's output errs by that, and by its distance from Wiener's.

import { offsetsOf } from '../complex/spinor.ts';
import { linkDimension, rowDimension } from '../solvers/sector/boundaries.ts';
import { project } from '../solvers/sector/projection.ts';
import type { Space } from '../solvers/sector/space.ts';
import type { Gain } from '../spectrum/gain.ts';
import type { Steps } from '../steps.ts';
import type { Address } from '../wasm/address.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrowing, type Scope } from '../wasm/scope.ts';
import { MaskedProblem, WIENER_TOLERANCE, wienerParts } from './gaps/masked-problem.ts';
import type { Job } from './job.ts';
import { covariance } from './wiener/band-model.ts';
import { type Fit, parametersIn } from './wiener/fit.ts';
import { type Harmonic, writeHarmonicPart } from './wiener/harmonic.ts';
import { levelsOf, type SectorFit } from './wiener/spectra.ts';
import { openWiener, type Wiener } from './wiener/wiener.ts';

const DRAWS = 32;

/** The square root of the signal's covariance, in units of the noise. A little is added to keep it smooth. */
function rootGain({ model, sides }: Fit): Gain {
  const [onRows, onLinks] = model.logNoise.map(Math.exp);
  return (sigma) => {
    const c = covariance(model, sigma);
    const [aa, ab, bb] = [c[0] / onRows - 0.999, c[1] / Math.sqrt(onRows * onLinks), c[2] / onLinks - 0.999];
    if (sides !== 'both') return sides === 'rows' ? [Math.sqrt(aa), 0, 0] : [0, 0, Math.sqrt(aa)];
    const root = Math.sqrt(Math.max(0, aa * bb - ab * ab));
    const divisor = Math.sqrt(aa + bb + 2 * root);
    return [(aa + root) / divisor, ab / divisor, (bb + root) / divisor];
  };
}

/** The noise of the model, which is never quite zero. */
const modelLevels = ({ model, units, sides }: Fit): number[] =>
  [0, sides === 'both' ? 1 : 0].map((side) => units[side] * Math.exp(model.logNoise[side] / 2));

/** Writes a draw of the signal. Its harmonic part has the variance that was seen beyond the noise's. */
function drawSignal(
  space: Space,
  job: Job,
  shaped: (SectorFit & { root?: Wiener })[],
  harmonicLevels: number[],
  seed: number,
  out: Address,
): Steps<void> {
  const { arena, size, complex } = space;
  const { combine } = arena.kernels;
  const offsets = offsetsOf(complex);
  return borrowing(arena, function* (work) {
    const [white, scaled] = [work.zeros(size), work.reals(size)];
    fitKernels(arena).addSigns(white, 0, 1, seed, 0, size);
    yield* writeHarmonicPart(space, job, [], white, out);
    for (const [k, level] of harmonicLevels.entries()) combine(out, level, out, 0, out, offsets[k], offsets[k + 1]);
    for (const { sector, fit, root } of shaped) {
      if (!fit || !root) continue;
      for (const [side, k] of [rowDimension(sector.number), linkDimension(sector.number)].entries())
        combine(scaled, modelLevels(fit)[side], white, 0, white, offsets[k], offsets[k + 1]);
      yield* root.addFiltered(out, yield* project(sector, scaled, 1e-4, false, work), 0);
    }
  });
}

/** Returns the deviations of the job's output. Every sector of `sectorFits` that is not empty must have a fit. */
export function* simulateErrors(
  space: Space,
  given: Job,
  sectorFits: SectorFit[],
  harmonics: Harmonic[],
  start: Address,
  scope: Scope,
): Steps<Address> {
  const { arena, size, complex } = space;
  const { addSigns, addSquaredDifferences, takeRoots } = fitKernels(arena);
  const job: Job = { ...given, settings: { ...given.settings, harmonic: 'shrink', tolerance: 1e-4 } };
  const [offsets, levels] = [offsetsOf(complex), job.noise.even ?? levelsOf(space, sectorFits)];
  const harmonicLevels = harmonics.map(({ count, squares, share }, k) =>
    k === 0 || count === 0 ? 0 : Math.sqrt((share * squares) / count),
  );
  const variance = scope.zeros(size);
  yield* borrowing(arena, function* (work) {
    const problem = new MaskedProblem(space, job, work);
    const [truth, values, estimate] = [work.reals(size), work.reals(size), work.reals(size)];
    const parts = yield* wienerParts(sectorFits, job);
    const shaped = [];
    for (const one of sectorFits)
      shaped.push({ ...one, root: one.fit && (yield* openWiener(one.sector, one.fit, false, rootGain(one.fit))) });
    problem.harmonics = harmonics;
    problem.takeNormFrom(sectorFits);
    arena.copy(problem.whole, start, size);
    yield* problem.estimate(parts, estimate, WIENER_TOLERANCE);
    addSquaredDifferences(variance, 1, job.output, estimate, size);
    for (let draw = 1; draw <= DRAWS; draw++) {
      yield* drawSignal(space, job, shaped, harmonicLevels, 2 * draw, truth);
      arena.copy(values, truth, size);
      for (const [k, level] of levels.entries()) addSigns(values, 0, level, 2 * draw + 1, offsets[k], offsets[k + 1]);
      problem.observe(values);
      yield* problem.estimate(parts, estimate, 3 * WIENER_TOLERANCE);
      addSquaredDifferences(variance, 1 / DRAWS, truth, estimate, size);
      yield { stage: 'filtering', fraction: draw / DRAWS };
    }
  });
  // The model itself was fitted to the noise.
  const share =
    sectorFits.reduce((sum, { fit }) => sum + (fit ? parametersIn(fit) : 0), 0) / (size - (job.gaps?.count ?? 0));
  for (const [k, level] of levels.entries())
    takeRoots(variance, (Math.min(1, share) * level ** 2) / 2, offsets[k], offsets[k + 1]);
  return variance;
}
