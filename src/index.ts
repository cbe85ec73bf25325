// The public interface.
import { checkKeys } from './checks.ts';
import type { SimplicialComplex } from './complex/complex.ts';
import type { SpinorLike } from './complex/spinor.ts';
import { type Engine, LocalEngine } from './engine.ts';
import { decomposeSteps, denoiseSteps } from './filters/denoise.ts';
import { COMMON_KEYS, type CommonOptions, type DenoiseOptions, readCommon, readSettings } from './filters/options.ts';
import type { Decomposition, DenoiseResult } from './filters/result.ts';
import { Space } from './solvers/space.ts';
import { runPolitely, type Steps, type Watch } from './steps.ts';

export { bettiNumbers } from './complex/betti.ts';
export { type ComplexDescription, SimplicialComplex } from './complex/complex.ts';
export { generateNgf, type NgfOptions } from './complex/ngf.ts';
export type { Spinor, SpinorLike } from './complex/spinor.ts';
export { DiracError, type ErrorCode } from './errors.ts';
export type { SectorResult } from './filters/result.ts';
export type { Progress } from './steps.ts';
export type { CommonOptions, Decomposition, DenoiseOptions, DenoiseResult, Engine };

async function runOnce<Result>(
  complex: SimplicialComplex,
  work: (space: Space) => Steps<Result>,
  watch?: Watch,
): Promise<Result> {
  const space = await Space.open(complex);
  try {
    return await runPolitely(work(space), watch);
  } finally {
    space.arena.close();
  }
}

/** Filters one signal. For many on one complex, use an engine. */
export async function denoise(
  complex: SimplicialComplex,
  signal: SpinorLike,
  options?: DenoiseOptions,
): Promise<DenoiseResult> {
  const settings = readSettings(options);
  return runOnce(complex, (space) => denoiseSteps(space, signal, settings), options);
}

/** Splits a signal into its two sectors and its harmonic part. */
export async function decompose(
  complex: SimplicialComplex,
  signal: SpinorLike,
  options: CommonOptions = {},
): Promise<Decomposition> {
  const settings = readCommon(checkKeys(options, COMMON_KEYS, 'options'));
  return runOnce(complex, (space) => decomposeSteps(space, signal, settings), options);
}

/** Makes an engine for one complex. Dispose of it when done. */
export async function createEngine(complex: SimplicialComplex): Promise<Engine> {
  return new LocalEngine(await Space.open(complex));
}
