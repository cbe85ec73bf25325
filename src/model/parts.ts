// The last resort for a model that does not fit in memory: overlapping parts, each estimated from the readings near it.

import { type Steps, within } from '../steps.ts';
import type { Arena } from '../wasm/arena.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { applyFit, type Estimate, type EstimateOptions, type Part } from './apply.ts';
import { type Data, observedIn, type Readings } from './data.ts';
import type { Fitted } from './fit/fitted.ts';
import { EFFORT } from './priors.ts';
import { cellCount, closeUpwards, halfLinks, Sample } from './sample.ts';
import type { ResidualSums } from './settle.ts';

/** The part that each cell takes its estimate from. Nodes are gathered in balls, and any other cell goes with its first face. */
function ownersOf(arena: Arena, data: Data, partCount: number): Int32Array[] {
  const { inheritOwners, partitionNodes } = fitKernels(arena);
  return borrow(arena, (work) => {
    const [owners, face] = [data.map(({ count }) => work.ints(count)), data[1]?.boundary?.face ?? 0];
    partitionNodes(halfLinks(data, work).at, face, partCount, owners[0], work.ints(data[0].count));
    for (const [k, { boundary }] of data.entries()) if (boundary) inheritOwners(boundary.at, owners[k - 1], owners[k]);
    return owners.map((list, k) => arena.ints(list, data[k].count).slice());
  });
}

/** A part's nodes, those within the margin of them, and every cell among these. */
function withMargin(arena: Arena, data: Data, owners: Int32Array, part: number): Uint8Array[] {
  const [{ length }, face, halves] = [owners, data[1]?.boundary?.face ?? 0, 2 * (data[1]?.count ?? 0)];
  const nodes = borrow(arena, (work) => {
    const out = work.bytes(length);
    fitKernels(arena).chooseWithMargin(work.intsFrom(owners), length, part, face, halves, EFFORT.margin, out);
    return arena.bytes(out, length).slice();
  });
  return closeUpwards(arena, data, [nodes]);
}

const NO_RESIDUALS: ResidualSums = {
  count: 0,
  squares: 0,
  chiSquare: 0,
  freedom: 0,
  misses: 0,
  sizes: 0,
  irregular: 0,
};

/** Adds to one dimension's `whole` what a part found for the cells that it owns. Its sums count by its share of the readings. */
function gather(
  arena: Arena,
  readings: Readings,
  chosen: Uint8Array,
  owns: (cell: number) => boolean,
  found: Part,
  whole: Part,
): void {
  const cellOf = arena.ints(readings.cell, readings.count);
  const [cells, indices]: number[][] = [[], []];
  for (let cell = 0; cell < chosen.length; cell++) if (chosen[cell]) cells.push(cell);
  for (let at = 0; at < cellOf.length; at++) if (chosen[cellOf[at]]) indices.push(at);
  for (const key of ['mean', 'variance'] as const) {
    const [from, to] = [arena.reals(found[key], cells.length), arena.reals(whole[key], chosen.length)];
    for (const [at, cell] of cells.entries()) if (owns(cell)) to[cell] = from[at];
  }
  for (const at of found.outliers) if (owns(cellOf[indices[at]])) whole.outliers.push(indices[at]);
  for (const at of found.undetermined) if (owns(cells[at])) whole.undetermined.push(cells[at]);
  const owned = indices.filter((at) => owns(cellOf[at])).length;
  for (const key of Object.keys(NO_RESIDUALS) as (keyof ResidualSums)[])
    whole.residuals[key] += (found.residuals[key] * owned) / indices.length;
  whole.noise = Math.hypot(whole.noise, found.noise * Math.sqrt(owned / readings.count));
}

/** `size` is about the number of cells that a part owns. The cells of a part with no reading keep their dimension's mean and spread. */
export function* applyInParts(
  data: Data,
  fitted: Fitted,
  options: EstimateOptions,
  size: number,
  scope: Scope,
): Steps<Estimate> {
  const { arena } = scope;
  const partCount = Math.ceil(cellCount(data) / size);
  const owners = ownersOf(arena, data, partCount);
  const parts: Part[] = [];
  for (const k of observedIn(data)) {
    const { center, unit } = fitted.hypothesis.units[k];
    const [mean, variance] = [center, unit ** 2].map((value) => scope.filled(data[k].count, value));
    parts[k] = { mean, variance, noise: 0, residuals: { ...NO_RESIDUALS }, outliers: [], undetermined: [] };
  }
  let converged = true;
  for (let part = 0; part < partCount; part++) {
    const chosen = withMargin(arena, data, owners[0], part);
    const steps = borrowing(arena, function* (work) {
      const own = new Sample().addChosen(arena, data, chosen).build(work);
      const observed = observedIn(own);
      const relations = fitted.hypothesis.relations.map((one, k) => (observed.includes(k - 1) ? one : 'unrelated'));
      if (observed.length === 0) return;
      const hypothesis = { ...fitted.hypothesis, relations };
      const found = yield* applyFit(own, { ...fitted, hypothesis, rows: undefined }, options, work);
      converged &&= found.converged;
      for (const k of observed) {
        const owns = (cell: number): boolean => owners[k][cell] === part;
        gather(arena, data[k].readings as Readings, chosen[k], owns, found.parts[k], parts[k]);
      }
    });
    yield* within(steps, part / partCount, (part + 1) / partCount);
  }
  for (const k of observedIn(data))
    for (const list of [parts[k].outliers, parts[k].undetermined]) list.sort((a, b) => a - b);
  return { parts, converged, contradictions: [], inParts: true };
}
