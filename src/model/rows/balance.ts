// What flows into a face flows out again, or is its demand: Bx − μa ≈ 0. A source is an exception to this law.
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import type { Scope } from '../../wasm/scope.ts';
import { type Cells, weightsTo } from '../data.ts';
import { PRIORS } from '../priors.ts';
import { parallelLinks } from './parallel.ts';
import type { Group, Plan, Term } from './plan.ts';

/** Σx over the faces of each cell, or with `down` over the cells on each face. x: 0 stands for ones. */
export function sumIncident(cells: Cells, count: number, x: Address, down: boolean, scope: Scope): Address {
  const sums = scope.zeros(count);
  if (cells.boundary) fitKernels(scope.arena).sumIncident(cells.boundary.at, sums, x, down);
  return sums;
}

/** How many cells lie on each of `count` faces. Parallel links count once, so that the end of a two-way road is a leaf. */
export const degreesOf = (cells: Cells, count: number, scope: Scope): Address =>
  sumIncident(cells, count, parallelLinks(cells, false, scope)?.firsts ?? 0, true, scope);

export interface Balance {
  name: string;
  /** The first of the cells' variables. */
  values: number;
  demand?: Term;
  /** Whether the demands have readings, so that a leaf is a face like any other. */
  metered?: boolean;
  /** Whether the user stated it, so that it has no variance and no exceptions. */
  stated?: boolean;
  /** Whether it is a law that may hold exactly, with sources for exceptions. */
  sources?: boolean;
}

/** A face under one cell is a leaf. Flow on that cell starts or ends there, so leaves and terminals have a variance of their own. */
export function addBalance(plan: Plan, faces: Cells, cells: Cells, balance: Balance): void {
  const { name, values, demand, metered, stated, sources } = balance;
  const { work } = plan;
  const degrees = degreesOf(cells, faces.count, work);
  // Where strong links meet, a row's terms are large, and so is what it may miss by.
  const relative = cells.weights && sumIncident(cells, faces.count, cells.weights, true, work);
  if (relative) work.arena.kernels.divideEntries(relative, relative, degrees, 0, faces.count);
  const columnScale = weightsTo(cells, cells.flows ? 0 : 1, work);
  const open: Group = { name: `leaf ${name}`, role: 'law', exceptions: sources, freeRows: PRIORS.freeLeaves };
  plan.add({
    group: { name, role: 'law', ...(stated ? { variance: 0 } : { exceptions: sources, mayBeExact: sources }) },
    count: faces.count,
    terms: [{ shape: 'Cofaces', first: values, boundary: cells.boundary, columnScale }, ...(demand ? [demand] : [])],
    relative,
    apart: [
      { marks: metered ? 0 : degrees, mark: 1, group: open },
      { marks: faces.terminals, mark: 1, group: open },
      { marks: metered ? 0 : degrees, mark: 0 },
      { marks: faces.cut, mark: 1 },
    ],
  });
}
