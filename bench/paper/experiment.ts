// What the paper's figures share: true signals, noise draws and their statistics.

import { parseHTML } from 'linkedom';
import {
  addSignals,
  applyOperator,
  generateBand,
  generateEigenvector,
  generateNoise,
  liftSignal,
} from '../../src/analysis/index.ts';
import { DIMENSIONS } from '../../src/complex/dimensions.ts';
import { type DenoiseOptions, denoise, type SectorResult, type Spinor } from '../../src/index.ts';
import type { Dataset } from '../../src/io/index.ts';
import type { Frame } from '../../src/view/charts/charts.ts';

export const FRAME: Frame = { document: parseHTML('<html></html>').document, width: 340, height: 250 };
export const SHAPES = ['lowest mode', 'highest mode', 'band at 1'] as const;

/** A true signal of norm 1 in one sector. `mass` is its Rayleigh quotient. */
export interface Subject {
  dataset: Dataset;
  sector: 1 | 2;
  truth: Spinor;
  mass: number;
}

export async function subjectOf(
  dataset: Dataset,
  sector: 1 | 2,
  shape: (typeof SHAPES)[number] | 'lift',
): Promise<Subject> {
  const { complex } = dataset;
  const truth = await (shape === 'lift'
    ? liftSignal(complex, dataset.signals[0].signal, { sector })
    : shape === 'band at 1'
      ? generateBand(complex, { sector })
      : generateEigenvector(complex, { sector, mode: shape === 'lowest mode' ? 1 : -1 }));
  const image = await applyOperator(complex, 'dirac', truth);
  const mass = DIMENSIONS.reduce(
    (sum, key) => truth[key].reduce((part, value, at) => part + value * image[key][at], sum),
    0,
  );
  return { dataset, sector, truth, mass };
}

export async function noisyDraw({ dataset, sector, truth }: Subject, alpha: number, seed: number): Promise<Spinor> {
  return addSignals(truth, await generateNoise(dataset.complex, { sector, alpha, seed }));
}

/** Filters one draw, with the error after each step. */
export async function filterDraw(
  { dataset, sector, truth }: Subject,
  noisy: Spinor,
  options: DenoiseOptions,
): Promise<SectorResult & { signal: Spinor; errors: number[]; error: number }> {
  const { signal, sectors } = await denoise(dataset.complex, noisy, { ...options, sector, truth });
  const { errors = [] } = sectors[0];
  return { ...sectors[0], signal, errors, error: errors[errors.length - 1] };
}

/** The mean and the standard deviation of each entry of what `measure` returns, over seeded draws. */
export async function overDraws(
  subject: Subject,
  alpha: number,
  draws: number,
  measure: (noisy: Spinor) => Promise<ArrayLike<number>>,
): Promise<{ y: number[]; spread: number[] }> {
  const rows: ArrayLike<number>[] = [];
  for (let seed = 1; seed <= draws; seed++) rows.push(await measure(await noisyDraw(subject, alpha, seed)));
  const y = Array.from(rows[0], (_, k) => rows.reduce((sum, row) => sum + row[k], 0) / draws);
  return { y, spread: y.map((mean, k) => Math.sqrt(rows.reduce((sum, row) => sum + (row[k] - mean) ** 2, 0) / draws)) };
}

export const evenly = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => Number((from + ((to - from) * k) / (count - 1)).toPrecision(12)));
