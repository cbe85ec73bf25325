// What a spectral filter takes from the observed values, in the terms of generalised cross-validation.

import { offsetsOf } from '../../complex/spinor.ts';
import { linkDimension, rowDimension } from '../../solvers/sector/boundaries.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Gain } from '../../spectrum/gain.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing } from '../../wasm/scope.ts';
import { MaskedProblem, unitsOf, WIENER_TOLERANCE, wienerParts } from '../gaps/masked-problem.ts';
import type { Job } from '../job.ts';
import type { Fit } from '../wiener/fit.ts';
import type { Harmonic } from '../wiener/harmonic.ts';
import type { Prepared } from '../wiener/prepared.ts';
import type { SectorFit } from '../wiener/spectra.ts';
import { rowScaleOf } from '../wiener/wiener.ts';

/** What a filter took from the observed values of one dimension. */
export interface GcvSums {
  count: number;
  /** Σ(output − input)² */
  squares: number;
  /** Σ(1 − ∂output/∂input) */
  freedom: number;
}

/** Over the modes of the sectors that have a fit, from their histograms. The gain acts on coefficients over their noise. */
export function gcvSumsOnModes({ complex }: Space, sectorFits: SectorFit[], gainFor: (fit: Fit) => Gain): GcvSums[] {
  const sums = complex.counts.map(() => ({ count: 0, squares: 0, freedom: 0 }));
  for (const { sector, fit } of sectorFits) {
    if (!fit) continue;
    const [gain, scale] = [gainFor(fit), rowScaleOf(fit)];
    const add = (k: number, count: number, kept: number, squares: number): void => {
      sums[k].count += count;
      sums[k].freedom += count * (1 - kept);
      sums[k].squares += Math.max(0, squares);
    };
    for (const { sigma, count, rows, cross, links } of fit.histogram.bins) {
      const [aa, ab, bb] = gain(sigma);
      const squares = (a: number, b: number): number => a * a * rows + 2 * a * b * cross + b * b * links;
      add(rowDimension(sector.number), count, aa, squares(1 - aa, -ab * scale));
      add(linkDimension(sector.number), count, bb, squares(-ab / scale, 1 - bb));
    }
  }
  return sums;
}

/** Adds the harmonic part, and the modes of an empty sector, which count as removed. */
export function withTheRest({ complex }: Space, onModes: GcvSums[], harmonics: Harmonic[]): GcvSums[] {
  const offsets = offsetsOf(complex);
  return onModes.map(({ count, squares, freedom }, k) => {
    const [all, { share, count: still, squares: energy }] = [offsets[k + 1] - offsets[k], harmonics[k]];
    return { count: all, squares: squares + (1 - share) ** 2 * energy, freedom: freedom + all - count - share * still };
  });
}

/** Random signs on about this many values tell the freedom well enough. */
const PROBED_VALUES = 4000;

/** The Wiener filter's residuals on the values that are really observed. Their freedom comes from random probes. */
export function gcvSumsWithGaps(space: Space, job: Job, { sectorFits, harmonics, start }: Prepared): Steps<GcvSums[]> {
  const { arena, size, complex } = space;
  const { combine, dot } = arena.kernels;
  const offsets = offsetsOf(complex);
  const each = (x: Address, y: Address): number[] =>
    complex.counts.map((_, k) => dot(x, y, offsets[k], offsets[k + 1]));
  return borrowing(arena, function* (work) {
    const problem = new MaskedProblem(space, job, work);
    const parts = yield* wienerParts(sectorFits, job);
    const [estimate, probe] = [work.reals(size), work.reals(size)];
    /** Leaves in `whole` what the filter takes from the observed values. */
    function* take(tolerance: number): Steps<void> {
      yield* problem.estimate(parts, estimate, tolerance);
      combine(estimate, -1, estimate, 1, problem.whole, 0, size);
      problem.observe(estimate);
    }
    problem.harmonics = harmonics;
    problem.takeNormFrom(sectorFits);
    arena.copy(problem.whole, start, size);
    yield* take(3 * WIENER_TOLERANCE);
    const squares = each(problem.whole, problem.whole);
    const counts = each(problem.gaps.mask, problem.gaps.mask).map((gaps, k) => offsets[k + 1] - offsets[k] - gaps);
    const probes = Math.min(8, Math.ceil(PROBED_VALUES / size));
    const units = unitsOf(space, sectorFits);
    const freedom = units.map(() => 0);
    for (let seed = 1; seed <= probes; seed++) {
      arena.clear(probe, size);
      for (const [k, unit] of units.entries())
        fitKernels(arena).addSigns(probe, 0, unit, seed, offsets[k], offsets[k + 1]);
      problem.observe(probe);
      problem.roughNorm = Math.sqrt(size);
      yield* take(0.03);
      for (const [k, sum] of each(probe, problem.whole).entries()) freedom[k] += sum / units[k] ** 2 / probes;
    }
    return counts.map((count, k) => ({ count, squares: squares[k], freedom: Math.max(0, freedom[k]) }));
  });
}
