// Seeded test signals. Each lies in one sector.

import { checkChoice, checkNumber, FINITE, NOT_NEGATIVE, POSITIVE, refuse, wholeFrom } from '../checks.ts';
import type { CellComplex } from '../complex/complex.ts';
import type { Signal, SignalList } from '../complex/spinor.ts';
import { formOf, inForm, type Spinor, takeSpinor } from '../complex/spinor.ts';
import { DiracError } from '../errors.ts';
import { rankOf } from '../spectrum/dense.ts';
import { eigenvectorOf, findModes } from '../spectrum/eigenpairs.ts';
import { bandSteps, liftSteps, noiseSteps } from '../spectrum/signals.ts';
import { borrowing } from '../wasm/scope.ts';
import { inSector, readOptions, type SectorOptions } from './arguments.ts';

/** Which eigenvector to make. */
export interface EigenvectorOptions extends SectorOptions {
  /** Which positive eigenvalue: 1 (the default) is the smallest, 2 the next; −1 is the largest, −2 the next. */
  mode?: number;
  /** 1 (the default) for that eigenvalue, or −1 for its negative. */
  chirality?: 1 | -1;
}

/** One eigenvector of Dₙ, of norm 1. */
export async function generateEigenvector(complex: CellComplex, options?: EigenvectorOptions): Promise<Spinor> {
  const opened = readOptions(complex, options, ['mode', 'chirality']);
  const mode = checkNumber('mode', opened.given.mode ?? 1, {
    words: 'a whole number other than 0',
    holds: (value) => wholeFrom(1).holds(Math.abs(value)),
  });
  const chirality = checkChoice('chirality', opened.given.chirality ?? 1, [1, -1]);
  return inSector(complex, opened, (space, sector) =>
    borrowing(space.arena, function* (scope) {
      if (Math.abs(mode) > rankOf(sector))
        refuse('mode', mode, `at most ${rankOf(sector)} in size, the number of positive eigenvalues`);
      const { modes, complete } = yield* findModes(sector, mode > 0 ? 'smallest' : 'largest', Math.abs(mode), scope);
      if (!complete)
        throw new DiracError(
          'not-converged',
          `the search for mode ${mode} of sector ${sector.number} did not converge`,
        );
      return eigenvectorOf(space, sector, modes[modes.length - 1], chirality);
    }),
  );
}

/** The shape of a Gaussian band. */
export interface BandOptions extends SectorOptions {
  /** The eigenvalue λ̄ at the centre. Default 1. */
  center?: number;
  /** The coefficients' standard deviation σ̂ along λ, above 0. Default 0.2. */
  width?: number;
  /** From 0 to 2³² − 1. Default 0. It counts in a sector of over 450 nodes or triangles, where white noise is filtered. */
  seed?: number;
}

/** The Gaussian band, with coefficients exp(−(λ − λ̄)²/2σ̂²) and norm 1. */
export async function generateBand(complex: CellComplex, options?: BandOptions): Promise<Spinor> {
  const opened = readOptions(complex, options, ['center', 'width', 'seed']);
  const { center = 1, width = 0.2, seed = 0 } = opened.given;
  const shape = [checkNumber('center', center, FINITE), checkNumber('width', width, POSITIVE)] as const;
  return inSector(complex, opened, (space, sector) => bandSteps(space, sector, ...shape, seed));
}

/** The size and the seed of a noise draw. */
export interface NoiseOptions extends SectorOptions {
  /** The noise's expected norm α, at least 0. */
  alpha: number;
  /** From 0 to 2³² − 1. Default 0. */
  seed?: number;
}

/** The paper's noise: white within the sector, with an expected squared norm of α². */
export async function generateNoise(complex: CellComplex, options: NoiseOptions): Promise<Spinor> {
  const opened = readOptions(complex, options, ['alpha', 'seed']);
  const alpha = checkNumber('alpha', opened.given.alpha, NOT_NEGATIVE);
  const seed = opened.given.seed ?? 0;
  return inSector(complex, opened, (space, sector) => noiseSteps(space, sector, alpha, seed));
}

/**
 * The paper's lift of clean data σ: the part of σ + Dσ in the sector, with norm 1. A dimension left out counts as zero.
 * It lifts noise too, so it is no way to fill in a noisy signal.
 */
export function liftSignal(complex: CellComplex, signal: SignalList, options?: SectorOptions): Promise<Float64Array[]>;
export function liftSignal(complex: CellComplex, signal: Signal, options?: SectorOptions): Promise<Spinor>;
export async function liftSignal(
  complex: CellComplex,
  signal: Signal,
  options?: SectorOptions,
): Promise<Spinor | Float64Array[]> {
  const [opened, input, form] = [
    readOptions(complex, options, []),
    takeSpinor(complex, signal),
    formOf(complex, signal),
  ];
  return inForm(form, await inSector(complex, opened, (space, sector) => liftSteps(space, sector, input)));
}
