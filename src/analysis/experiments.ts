// Sweeps over the filter's parameters, and filters with other regularisers.

import { checkChoice, checkNumber, FINITE, isList, type Range, refuse } from '../checks.ts';
import type { CellComplex } from '../complex/complex.ts';
import type { Signal, SignalList } from '../complex/spinor.ts';
import { formOf, inForm, type Spinor, takeSpinor } from '../complex/spinor.ts';
import { checkRegularizer, solveRegularized } from '../filters/dirac/regularizer.ts';
import { sweepSteps } from '../filters/dirac/sweep.ts';
import type { CommonOptions } from '../filters/options.ts';
import { MASS, TAU } from '../filters/settings.ts';
import { projectSurely } from '../solvers/sector/projection.ts';
import { runOnce, sectorsOf } from '../solvers/sector/space.ts';
import { borrowing } from '../wasm/scope.ts';
import { inSector, readOptions, type SectorOptions } from './arguments.ts';

function readList(name: string, value: unknown, range: Range, most: number): number[] {
  const list = typeof value === 'number' ? [value] : value;
  if (!isList(list) || list.length === 0 || list.length > most)
    refuse(name, value, `a number, or a list of 1 to ${most} numbers`);
  return Array.from(list, (entry, at) => checkNumber(`${name}[${at}]`, entry, range));
}

/** The grid of a sweep, and the truth that it is measured against. */
export interface SweepOptions extends SectorOptions, CommonOptions {
  /** The true signal, fully observed. */
  truth: Signal;
  /** The masses to try. */
  mass: number | ArrayLike<number>;
  /** The values of τ to try. */
  tau: number | ArrayLike<number>;
}

/**
 * The error Δs of one sector's filtered part against the truth's: `errors[i][j]` is for τ number i and mass number j.
 * `tolerance` bounds the error of Δs², relative to the signals' squared norms.
 */
export async function sweep(complex: CellComplex, signal: Signal, options: SweepOptions): Promise<Float64Array[]> {
  const opened = readOptions(complex, options, ['truth', 'mass', 'tau', 'tolerance']);
  const { truth, mass, tau } = opened.given;
  const [masses, taus] = [readList('mass', mass, MASS, 100_000), readList('tau', tau, TAU, 1000)];
  const signals = [takeSpinor(complex, signal), takeSpinor(complex, truth, 'truth')];
  return inSector(complex, opened, (space, sector) =>
    sweepSteps(space, sector, signals, masses, taus, opened.tolerance),
  );
}

/** A polynomial regulariser and its weight. */
export interface RegularizeOptions extends CommonOptions {
  /** a₀, a₁, … of Q = Σ aⱼDʲ, up to degree 16. The cubic D̂² − zD̂³ is `[0, 0, 1, -z]`, with `normalized`. */
  coefficients: ArrayLike<number>;
  /** The regularisation parameter τ, from 0 to 10¹². */
  tau: number;
  /** Filter only this sector, and let the others' parts through unchanged. Default: all. */
  sector?: number;
  /** What becomes of the harmonic part. Default `keep`. */
  harmonic?: 'keep' | 'drop';
}

/** A signal filtered with a polynomial regulariser. */
export interface RegularizeResult {
  signal: Spinor;
  /** A bound on the error, relative to the input's norm. */
  residual: number;
  /** Whether that is within the tolerance. */
  converged: boolean;
}

/** Solves (I + τQ)x = s̃ₙ in each sector, for a fully observed signal. It refuses a Q that is negative at an eigenvalue. */
export function regularize(
  complex: CellComplex,
  signal: SignalList,
  options: RegularizeOptions,
): Promise<Omit<RegularizeResult, 'signal'> & { signal: Float64Array[] }>;
export function regularize(complex: CellComplex, signal: Signal, options: RegularizeOptions): Promise<RegularizeResult>;
export async function regularize(complex: CellComplex, signal: Signal, options: RegularizeOptions): Promise<object> {
  const {
    given,
    number: only,
    normalized,
    tolerance,
    watch,
  } = readOptions(complex, options, ['coefficients', 'tau', 'harmonic', 'tolerance']);
  const coefficients = readList('coefficients', given.coefficients, FINITE, 17);
  const tau = checkNumber('tau', given.tau, TAU);
  const keep = checkChoice('harmonic', given.harmonic ?? 'keep', ['keep', 'drop']) === 'keep';
  const polynomial = coefficients.map((a, j) => tau * a + Number(j === 0));
  const [input, form] = [takeSpinor(complex, signal), formOf(complex, signal)];
  return runOnce(
    complex,
    (space) =>
      borrowing(space.arena, function* (scope) {
        const { address, scale } = space.load(input, scope);
        const out = keep ? scope.copyOf(address, space.size) : scope.zeros(space.size);
        let residual = 0;
        for (const number of sectorsOf(complex)) {
          yield { stage: 'filtering', fraction: (number - 1) / complex.dimension, sector: number };
          const sector = yield* space.sector(number, normalized);
          const filtered = number === (only ?? number);
          if (filtered) yield* checkRegularizer(sector, coefficients);
          const part = yield* projectSurely(sector, address, tolerance, scope);
          const solved = yield* solveRegularized(sector, part, filtered ? polynomial : [1], tolerance, scope);
          for (const key of keep ? (['rows', 'potential'] as const) : []) {
            space.arena.kernels.combine(solved.x[key], 1, solved.x[key], -1, part[key], 0, sector.matrix.rowCount);
          }
          sector.add(out, solved.x);
          residual = Math.max(residual, solved.residual);
        }
        yield { stage: 'done', fraction: 1 };
        return { signal: inForm(form, space.unload(out, scale)), residual, converged: residual <= tolerance };
      }),
    watch,
  );
}
