// Operators, eigenpairs and densities.

import { checkChoice, checkFlag, checkKeys, checkNumber, FINITE, wholeFrom } from '../checks.ts';
import type { SparseMatrix } from '../complex/boundary.ts';
import type { CellComplex } from '../complex/complex.ts';
import { structureOf } from '../complex/complex.ts';
import type { Signal, SignalList } from '../complex/spinor.ts';
import { formOf, inForm, type Spinor, takeSpinor } from '../complex/spinor.ts';
import { checkSector, noEffect } from '../filters/settings.ts';
import { projectSurely } from '../solvers/sector/projection.ts';
import { runOnce } from '../solvers/sector/space.ts';
import { densityOf, type SpectralDensity } from '../spectrum/density.ts';
import { eigenvectorOf, everyMode, findModes, measureMode } from '../spectrum/eigenpairs.ts';
import { histogramOf } from '../spectrum/histogram.ts';
import { listBoundary, OPERATORS, type Operator, operate } from '../spectrum/operators.ts';
import { borrowing } from '../wasm/scope.ts';
import { inSector, readOptions, type SectorOptions } from './arguments.ts';

/**
 * Applies an operator to a fully observed signal. With `sector`, it is that sector's: Dₙ, Dₙ², or the γₙ that is +1 on
 * the lower simplices and −1 on the upper. Without, it is the whole complex's, and γ is −1 on the odd dimensions.
 */
export function applyOperator(
  complex: CellComplex,
  operator: Operator,
  signal: SignalList,
  options?: SectorOptions,
): Promise<Float64Array[]>;
export function applyOperator(
  complex: CellComplex,
  operator: Operator,
  signal: Signal,
  options?: SectorOptions,
): Promise<Spinor>;
export async function applyOperator(
  complex: CellComplex,
  operator: Operator,
  signal: Signal,
  options?: SectorOptions,
): Promise<Spinor | Float64Array[]> {
  const { number, normalized, watch } = readOptions(complex, options, []);
  checkChoice('operator', operator, OPERATORS);
  const [input, form] = [takeSpinor(complex, signal), formOf(complex, signal)];
  return runOnce(
    complex,
    function* (space) {
      yield;
      return inForm(form, operate(space, operator, input, number, normalized));
    },
    watch,
  );
}

/** B₁ (nodes × links) for sector 1, or Bₖ (cells of dimension k − 1 × those of k) for sector k. */
export async function boundaryMatrix(
  complex: CellComplex,
  sector: number,
  options: { normalized?: boolean } = {},
): Promise<SparseMatrix> {
  structureOf(complex);
  const number = checkSector(complex, sector);
  const normalized = checkFlag('normalized', checkKeys(options, ['normalized'], 'options').normalized);
  return runOnce(complex, function* (space) {
    yield;
    return listBoundary(space, number, normalized);
  });
}

/** Give at most one of `smallest`, `largest` and `near`. With none, every eigenpair is found, up to 2,500 rows. */
export interface EigenOptions extends SectorOptions {
  /** Find this many of the smallest positive eigenvalues, up to 200 on a large complex. */
  smallest?: number;
  /** Find this many of the largest. */
  largest?: number;
  /** Find the eigenvalues nearest this one. */
  near?: number;
  /** How many to find with `near`. Default 1. */
  count?: number;
}

/** Non-zero eigenvalues of Dₙ in rising order, each as often as it is repeated. */
export interface Eigenpairs {
  values: Float64Array;
  /** Orthonormal, and the same in every run. That of −λ is γₙ times that of λ. */
  vectors: Spinor[];
  /** The largest ‖Dψ − λψ‖. */
  residual: number;
  /** False if the search gave up, so that some of those asked for may be missing or inexact. */
  converged: boolean;
}

/** The eigenvalues and eigenvectors of one sector. */
export async function eigenpairs(complex: CellComplex, options?: EigenOptions): Promise<Eigenpairs> {
  const opened = readOptions(complex, options, ['smallest', 'largest', 'near', 'count']);
  const { given } = opened;
  const [kind, other] = (['smallest', 'largest', 'near'] as const).filter((key) => given[key] !== undefined);
  if (other) throw noEffect(other, `beside ${kind}`);
  if (given.count !== undefined && kind !== 'near') throw noEffect('count', 'without near');
  const near = kind === 'near' ? checkNumber('near', given.near, FINITE) : 0;
  const count =
    kind === 'near'
      ? checkNumber('count', given.count ?? 1, wholeFrom(1))
      : kind && checkNumber(kind, given[kind], wholeFrom(1));
  return inSector(complex, opened, (space, sector) =>
    borrowing(space.arena, function* (scope) {
      const { modes, complete } = kind
        ? yield* findModes(sector, kind === 'near' ? Math.abs(near) : kind, count, scope)
        : { modes: yield* everyMode(sector), complete: true };
      const signed = modes.flatMap((mode) =>
        (kind && kind !== 'near' ? [1] : [1, -1]).map((sign) => ({ mode, sign, value: sign * mode.sigma })),
      );
      const chosen = signed
        .sort((a, b) => Math.abs(a.value - near) - Math.abs(b.value - near))
        .slice(0, count)
        .sort((a, b) => a.value - b.value);
      const residual = Math.max(0, ...modes.map(({ vector }) => measureMode(sector, vector).residual));
      return {
        values: Float64Array.from(chosen, ({ value }) => value),
        vectors: chosen.map(({ mode, sign }) => eigenvectorOf(space, sector, mode, sign)),
        residual,
        converged: complete && residual <= 1e-7 * Math.sqrt(sector.matrix.bound),
      };
    }),
  );
}

/** What to count along λ, and how finely. */
export interface DensityOptions extends SectorOptions {
  /** A signal whose energy is wanted. A dimension that it leaves out adds none. */
  signal?: Signal;
  /** The number of bins, up to 10,000. Default 101. */
  bins?: number;
}

/** The density of states of one sector, and a signal's energy against λ, at any size. */
export async function spectralDensity(complex: CellComplex, options?: DensityOptions): Promise<SpectralDensity> {
  const opened = readOptions(complex, options, ['signal', 'bins']);
  const bins = checkNumber('bins', opened.given.bins ?? 101, wholeFrom(1, 10_000));
  const signal = opened.given.signal === undefined ? undefined : takeSpinor(complex, opened.given.signal);
  return inSector(complex, opened, (space, sector) =>
    borrowing(space.arena, function* (scope) {
      const { address, scale } =
        signal === undefined ? { address: scope.zeros(space.size), scale: 1 } : space.loadWhole(signal, scope);
      return densityOf(yield* histogramOf(sector, yield* projectSurely(sector, address, 1e-6, scope)), bins, scale);
    }),
  );
}
