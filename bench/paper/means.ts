// The cases for which the paper quotes a number, as means over many draws.
import { signalError } from '../../src/analysis/index.ts';
import { createEngine } from '../../src/index.ts';
import type { Dataset } from '../../src/io/index.ts';
import { overDraws, subjectOf } from './experiment.ts';

export const QUOTED = [
  {
    data: 'Florentine',
    sector: 1,
    shape: 'lowest mode',
    alpha: 0.5,
    tau: 7,
    initialMass: 1.5,
    eta: 0.3,
    says: 'up to 90% less error',
  },
  {
    data: 'Florentine',
    sector: 1,
    shape: 'highest mode',
    alpha: 0.5,
    tau: 7,
    initialMass: 3,
    eta: 0.3,
    says: 'up to 90% less error',
  },
  {
    data: 'Florentine',
    sector: 1,
    shape: 'band at 1',
    alpha: 0.5,
    tau: 2,
    initialMass: 3,
    eta: 0.3,
    says: 'about 65% less error',
  },
  {
    data: 'Florentine',
    sector: 1,
    shape: 'lowest mode',
    alpha: 0.6,
    tau: 10,
    initialMass: 0.5,
    eta: 0.1,
    says: 'Δs = 0.14',
  },
  { data: 'drifters', sector: 1, shape: 'lift', alpha: 0.6, tau: 1, initialMass: 1.1, eta: 0.3, says: 'ratio 0.85' },
  { data: 'drifters', sector: 2, shape: 'lift', alpha: 0.6, tau: 1.5, initialMass: 3.5, eta: 0.3, says: 'ratio 0.65' },
  { data: 'drifters', sector: 1, shape: 'lift', alpha: 1, tau: 0.5, initialMass: 1.1, eta: 0.3, says: 'Δs = 0.50' },
  { data: 'drifters', sector: 2, shape: 'lift', alpha: 1, tau: 1, initialMass: 1.6, eta: 0.3, says: 'Δs = 0.64' },
  {
    data: 'NGF 20',
    sector: 1,
    shape: 'lowest mode',
    alpha: 0.7,
    tau: 10,
    initialMass: 1.1,
    eta: 0.1,
    says: 'Δs = 0.06',
  },
  {
    data: 'NGF 20',
    sector: 2,
    shape: 'lowest mode',
    alpha: 0.7,
    tau: 10,
    initialMass: 1.6,
    eta: 0.1,
    says: 'Δs = 0.1',
  },
] as const;

export type Quoted = (typeof QUOTED)[number];

/** The mean error over 400 draws, one draw's deviation, and the mean error over that of the Hodge filter. */
export async function meansOf(
  dataset: Dataset,
  { sector, shape, alpha, tau, initialMass, eta }: Quoted,
): Promise<{ error: number; deviation: number; ratio: number }> {
  const subject = await subjectOf(dataset, sector, shape);
  const engine = await createEngine(dataset.complex);
  const { y, spread } = await overDraws(subject, alpha, 400, async (noisy) =>
    [{ initialMass, eta }, { mass: 0 }].map((options) =>
      signalError(engine.denoise(noisy, { ...options, tau, sector }).signal, subject.truth),
    ),
  );
  engine.dispose();
  return { error: y[0], deviation: spread[0], ratio: y[0] / y[1] };
}
