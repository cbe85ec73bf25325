// The operators of a complex, for a user's own work.

import type { SparseMatrix } from '../complex/boundary.ts';
import { firstFace } from '../complex/boundary.ts';
import { boundaryOf } from '../complex/complex.ts';
import { offsetsOf, type Spinor } from '../complex/spinor.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import { type Space, sectorsOf } from '../solvers/sector/space.ts';
import { type Address, past } from '../wasm/address.ts';
import { borrow, type Scope } from '../wasm/scope.ts';

export const OPERATORS = ['dirac', 'laplacian', 'laplacianUp', 'laplacianDown', 'chirality'] as const;

/** D; the Hodge Laplacian D²; its parts BBᵀ (up) and BᵀB (down); or γ, which turns λ into −λ. */
export type Operator = (typeof OPERATORS)[number];

/** The S with which a scaled sector is S·Dₙ·S, over the sector's span. */
function scalingOf(space: Space, sector: SectorNumber, scope: Scope): Address {
  const { count } = space.span(sector);
  const scaling = scope.reals(count);
  space.writeWeights(sector, scaling);
  space.arena.kernels.squareRoots(scaling, scaling, false, 0, count);
  return scaling;
}

/** Dₙx, for whole spinors, in `scope`. */
export function diracProduct(
  space: Space,
  sector: SectorNumber,
  normalized: boolean,
  x: Address,
  scope: Scope,
): Address {
  const { multiplyEntries } = space.arena.kernels;
  const { offset, count, lowerCount } = space.span(sector);
  const out = scope.zeros(space.size);
  borrow(space.arena, (work) => {
    const scaling = space.isScaled(normalized) ? scalingOf(space, sector, work) : 0;
    const source = work.copyOf(past(x, offset), count);
    if (scaling) multiplyEntries(source, source, scaling, 0, count);
    space.addBoundary(sector, past(out, offset), past(source, 8 * lowerCount));
    space.addCoboundary(sector, past(out, offset + 8 * lowerCount), source);
    if (scaling) multiplyEntries(past(out, offset), past(out, offset), scaling, 0, count);
  });
  return out;
}

export function operate(
  space: Space,
  operator: Operator,
  spinor: unknown,
  only: SectorNumber | undefined,
  normalized: boolean,
): Spinor {
  const { combine } = space.arena.kernels;
  const offsets = offsetsOf(space.complex);
  return borrow(space.arena, (work) => {
    const { address: x, scale } = space.load(spinor, work);
    const out = work.zeros(space.size);
    if (operator === 'chirality') {
      const signs = space.complex.counts.map((_, k) =>
        only ? Number(k === only - 1) - Number(k === only) : (-1) ** k,
      );
      for (const [k, sign] of signs.entries()) combine(out, 1, out, sign, x, offsets[k], offsets[k + 1]);
      return space.unload(out, scale);
    }
    for (const sector of only ? [only] : sectorsOf(space.complex)) {
      const once = diracProduct(space, sector, normalized, x, work);
      const product = operator === 'dirac' ? once : diracProduct(space, sector, normalized, once, work);
      const [begin, end] = [
        operator === 'laplacianDown' ? sector : sector - 1,
        operator === 'laplacianUp' ? sector : sector + 1,
      ];
      combine(out, 1, out, 1, product, offsets[begin], offsets[end]);
    }
    return space.unload(out, scale);
  });
}

export function listBoundary(space: Space, sector: SectorNumber, normalized: boolean): SparseMatrix {
  const { lowerCount, upperCount, count } = space.span(sector);
  const cells = boundaryOf(space.complex, sector);
  const codes = cells.faces;
  const scaling = space.isScaled(normalized)
    ? borrow(space.arena, (work) => space.arena.reals(scalingOf(space, sector, work), count).slice())
    : undefined;
  const rows = codes.map((code) => code >> 1);
  const columns = new Int32Array(codes.length);
  for (let cell = 0; cell < upperCount; cell++) columns.fill(cell, firstFace(cells, cell), firstFace(cells, cell + 1));
  const values = new Float64Array(codes.length).map(
    (_, at) => (codes[at] & 1 ? -1 : 1) * (scaling ? scaling[rows[at]] * scaling[lowerCount + columns[at]] : 1),
  );
  return { rowCount: lowerCount, columnCount: upperCount, rows, columns, values };
}
