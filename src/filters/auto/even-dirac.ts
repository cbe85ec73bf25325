// The Dirac filter with each side of a sector in units of its own noise, so that no choice of units can spoil it.

import { measureSpinor } from '../../solvers/sector/projection.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Gain, gainOf } from '../../spectrum/gain.ts';
import { type Steps, within } from '../../steps.ts';
import { past } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import { filterSector } from '../dirac/dirac.ts';
import type { Job, SectorOutcome } from '../job.ts';
import type { Settings } from '../settings.ts';
import { withFit } from '../wiener/adaptive.ts';
import { type Chosen, chooseParameters } from '../wiener/best-dirac.ts';
import type { Fit } from '../wiener/fit.ts';
import type { SectorFit } from '../wiener/spectra.ts';
import { rowScaleOf } from '../wiener/wiener.ts';

const chosen = new WeakMap<Fit, Chosen>();

function evenParameters(fit: Fit, settings: Settings): Chosen {
  const scale = rowScaleOf(fit);
  const bins = fit.histogram.bins.map((bin) => ({ ...bin, rows: bin.rows / scale ** 2, cross: bin.cross / scale }));
  const even: Fit = { ...fit, histogram: { ...fit.histogram, bins }, noise: [fit.noise[1], fit.noise[1]] };
  const parameters = chosen.get(fit) ?? chooseParameters(even, settings.perSector[0], settings, false);
  chosen.set(fit, parameters);
  return parameters;
}

export function evenDiracGain(fit: Fit, settings: Settings): Gain {
  const { tau, mass = 0 } = evenParameters(fit, settings);
  return gainOf((lambda) => 1 / (1 + tau * (lambda - mass) ** 2));
}

/** On a fully observed signal, whose output starts as its input. */
export function* filterEvenly({ arena, size }: Space, job: Job, sectorFits: SectorFit[]): Steps<SectorOutcome[]> {
  const { combine } = arena.kernels;
  const outcomes: SectorOutcome[] = [];
  for (const [k, one] of sectorFits.entries()) {
    const { sector, signal, fit } = one;
    const { span, matrix } = sector;
    const filtering = borrowing(arena, function* (work) {
      const [scale, rows, change] = [fit ? rowScaleOf(fit) : 1, work.reals(matrix.rowCount), work.zeros(size)];
      combine(rows, 1 / scale, signal.rows, 0, signal.rows, 0, matrix.rowCount);
      const even = measureSpinor(sector, { ...signal, rows }, signal.product, signal.error);
      const parameters = fit ? evenParameters(fit, job.settings) : { tau: 0, mass: 0, initialMass: undefined };
      const outcome = yield* filterSector(sector, { ...job, output: change, truth: 0 }, parameters, even);
      const own = past(change, span.offset + span.ownOffset);
      combine(own, scale, own, 0, own, 0, span.ownCount);
      combine(job.output, 1, job.output, 1, change, 0, size);
      return withFit(outcome, one, job);
    });
    outcomes.push(yield* within(filtering, k / sectorFits.length, (k + 1) / sectorFits.length, sector.number));
  }
  return outcomes;
}
